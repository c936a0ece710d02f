// The Content-Security-Policy. It is in the page, because a plain static server sets no headers.

/**
 * @param {string} html
 * @param {{ scripts: string, files: string, workers: string }} sources
 * @returns {string}
 */
export function withPolicy(html, { scripts, files, workers }) {
  const policy = [
    "default-src 'none'",
    `script-src ${scripts} 'wasm-unsafe-eval'`,
    // KaTeX places every symbol with a style attribute.
    `style-src ${files} 'unsafe-inline'`,
    `font-src ${files}`,
    `connect-src ${files}`,
    `worker-src ${workers}`,
    'img-src data: blob:',
    "base-uri 'none'",
    "form-action 'none'",
  ];
  return html.replace(
    /<meta charset[^>]*>/,
    (charset) =>
      `${charset}\n    <meta http-equiv="Content-Security-Policy" content="${policy.join('; ')}" />`,
  );
}
