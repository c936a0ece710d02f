// docs/parameters.md, from the catalog.

import path from 'node:path';

import { ROOT } from './shell.mjs';

/** @typedef {import('../../www/wasm/lab').Param} Param */

export const REFERENCE = path.join(ROOT, 'docs', 'parameters.md');

/**
 * @param {string} text
 * @returns {string}
 */
function code(text) {
  return text === '' ? '' : `\`${text.replaceAll('\n', ' ')}\``;
}

/**
 * @param {Param} param
 * @returns {string}
 */
function accepted({ control }) {
  /** @type {(value: number) => string} */
  const brief = (value) =>
    Math.abs(value) >= 1e6 && value % 1e6 === 0 ? value.toExponential().replace('+', '') : String(value);
  switch (control.kind) {
    case 'number':
      return `${control.whole ? 'whole, ' : ''}${brief(control.min)} to ${brief(control.max)}${control.infinite ? ', or ±inf' : ''} ${control.unit}`.trim();
    case 'choice':
    case 'view':
      return control.options.map(([value]) => code(value)).join(', ');
    case 'switch':
      return '`0`, `1`';
    case 'formula':
      return `a formula in ${control.variables.map(code).join(', ')}`;
    case 'list':
      return `up to ${control.longest} numbers, ${brief(control.min)} to ${brief(control.max)}`;
    case 'file':
      return 'a file; not in links';
    default:
      return control.kind;
  }
}

/**
 * @param {Param} param
 * @returns {string}
 */
function row(param) {
  const conditions = param.when.flatMap((when) =>
    when ? [`${code(when[0])} is ${when[1].map(code).join(', ')}`] : [],
  );
  const meaning = [
    param.label,
    param.help,
    conditions.length > 0 ? `Used when ${conditions.join(' and ')}` : '',
  ]
    .filter(Boolean)
    .join('. ');
  return `| ${[code(param.id), meaning, code(param.default), accepted(param)].map((cell) => cell.replaceAll('|', '\\|')).join(' | ')} |`;
}

/**
 * @param {import('../../www/wasm/lab').Catalog} catalog
 * @returns {string}
 */
export function reference({ chapters }) {
  const sections = chapters.flatMap(({ title, labs }) => [
    `## ${title}`,
    ...labs.flatMap(({ id, blurb, trials, trial_name: trialName, presets, params }) => [
      `### ${id}`,
      `${blurb} A run is ${trials.toLocaleString('en')} ${trialName} by default.`,
      `Presets: ${presets.map((preset) => `${code(preset.id)} (${preset.title})`).join(', ')}.`,
      [
        '| key | meaning | default | accepts |',
        '| --- | --- | --- | --- |',
        ...params.filter((param) => param.id !== 'trials').map(row),
      ].join('\n'),
    ]),
  ]);
  const opening =
    'The keys that each lab takes in a [link](links.md). `npm run reference` writes this page from the catalog.';
  return `${['# Parameters', opening, ...sections].join('\n\n')}\n`;
}
