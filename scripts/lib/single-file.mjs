// The whole app as one page that runs from a disk.

import { createHash } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';

import { build } from 'vite';

import { withPolicy } from './policy.mjs';
import { ROOT, SCRATCH } from './shell.mjs';

/**
 * @param {string} notices the licences that must travel with it
 * @returns {Promise<string>}
 */
export async function singleFile(notices) {
  const outDir = path.join(SCRATCH, 'single-file');
  await build({ root: ROOT, mode: 'single-file', logLevel: 'warn', build: { outDir, emptyOutDir: true } });
  /** @type {(name: string) => string} */
  const read = (name) => fs.readFileSync(path.join(outDir, name), 'utf8');
  const page = read('index.html');
  const [scriptTag = '', scriptName = ''] = /<script[^>]* src="([^"]+)"[^>]*><\/script>/.exec(page) ?? [];
  const [styleTag = '', styleName = ''] = /<link rel="stylesheet"[^>]* href="([^"]+)"[^>]*>/.exec(page) ?? [];
  // Inside a page, these two would end the script early.
  const script = read(scriptName).replace(/<(\/script|!--)/gi, '\\x3C$1');
  const scripts = `'sha256-${createHash('sha256').update(script).digest('base64')}'`;
  const whole = withPolicy(page, { scripts, files: 'data:', workers: 'blob: data:' })
    .replace(styleTag, () => `<style>${read(styleName)}</style>`)
    .replace(scriptTag, () => `<script type="module">${script}</script>`);
  return `${whole}<!--\n${notices.replaceAll('--', '- -')}\n-->\n`;
}
