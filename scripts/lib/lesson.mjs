// Turns a lesson's Markdown into HTML, with its formulas typeset. docs/architecture.md gives the format.

import katex from 'katex';
import { Marked } from 'marked';

const ROLES = ['exact', 'sample', 'contrast', 'guide', 'second', 'third', 'fourth', 'muted'];

/**
 * @param {string} tex
 * @param {boolean} displayMode
 * @returns {string}
 */
function typeset(tex, displayMode) {
  const macros = Object.fromEntries(ROLES.map((role) => [`\\${role}`, `\\htmlClass{role-${role}}{#1}`]));
  const html = katex.renderToString(tex, {
    displayMode,
    macros,
    trust: ({ command }) => command === '\\htmlClass',
    strict: (code) => (code === 'htmlExtension' ? 'ignore' : 'error'),
  });
  // A wide formula scrolls, which the keyboard must be able to do too.
  return displayMode ? `<span class="formula" tabindex="0">${html}</span>` : html;
}

const markdown = new Marked({
  extensions: [
    {
      name: 'formula',
      level: 'inline',
      start: (source) => source.indexOf('$'),
      tokenizer(source) {
        const match = /^\$\$([^$]+)\$\$|^\$([^$]+)\$([.,;:?]?)/.exec(source);
        if (!match) return undefined;
        const [raw, display, inline = '', stop = ''] = match;
        // Punctuation joins its formula, so that it never starts a line.
        const html = display
          ? typeset(display, true)
          : typeset(stop ? `${inline}\\text{${stop}}` : inline, false);
        return { type: 'formula', raw, html };
      },
      renderer: (token) => String(token.html),
    },
    {
      name: 'role',
      level: 'inline',
      start: (source) => source.indexOf('['),
      tokenizer(source) {
        const [raw, words = '', role = ''] = /^\[([^\]]+)\]\{(\w+)\}/.exec(source) ?? [];
        if (raw === undefined) return undefined;
        if (!ROLES.includes(role)) throw new Error(`${raw}: the role must be one of ${ROLES.join(', ')}`);
        return { type: 'role', raw, role, tokens: this.lexer.inlineTokens(words) };
      },
      renderer(token) {
        return `<b class="role-${String(token.role)}">${this.parser.parseInline(token.tokens ?? [])}</b>`;
      },
    },
  ],
});

/**
 * A line of `:::` opens or closes a fold or an exercise.
 * @param {string} source
 * @returns {string}
 */
function withBlocks(source) {
  /** @type {string[]} */
  let closers = [];
  return source.replace(
    /^:::[ \t]*(\w*)[ \t]*(.*)$/gm,
    (line, /** @type {string} */ kind, /** @type {string} */ rest) => {
      if (kind === 'exercise') {
        closers = ['</section>'];
        const attributes = [...rest.matchAll(/(set|answer|within)="([^"]*)"/g)];
        const data = attributes.map(
          ([, name = '', value = '']) => ` data-${name}="${value.replaceAll('&', '&amp;')}"`,
        );
        return `\n<section class="exercise"${data.join('')}>\n`;
      }
      if (kind === 'proof' || kind === 'answer') {
        closers.unshift('</details>');
        return `\n<details class="${kind}"><summary>${rest || (kind === 'proof' ? 'The proof' : 'Worked answer')}</summary>\n`;
      }
      if (kind !== '') throw new Error(`${line}: expected proof, exercise or answer`);
      return `\n${closers.splice(0).join('')}\n`;
    },
  );
}

/**
 * @param {string} source
 * @returns {{ idea: string, steps: Record<string, string>, body: string }}
 */
export function compileLesson(source) {
  const [, idea, steps = '', body = ''] =
    /^([^]*?)```steps\n([^]*?)```([^]*)$/.exec(source.replaceAll('\r\n', '\n')) ?? [];
  if (idea === undefined) throw new Error('A lesson needs a steps block after its opening paragraph.');
  const lines = [...steps.matchAll(/^([\w-]+): (.*)$/gm)];
  return {
    idea: markdown.parse(idea, { async: false }),
    steps: Object.fromEntries(
      lines.map(([, name = '', text = '']) => [name, markdown.parseInline(text, { async: false })]),
    ),
    body: markdown.parse(withBlocks(body), { async: false }),
  };
}
