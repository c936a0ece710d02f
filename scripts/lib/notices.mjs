// The licences of everything that the built site contains, gathered from the packages themselves.

import fs from 'node:fs';
import path from 'node:path';

import { ROOT, fail, output } from './shell.mjs';
import { TARGET } from './toolchain.mjs';

/** The npm packages whose code or fonts reach the browser; what they depend on is found from them. */
const SHIPPED = [
  '@fontsource-variable/inter',
  'read-excel-file',
  'uqr',
  'workbox-precaching',
  'workbox-window',
];
/** Only its styles and fonts are shipped, so not what it depends on. */
const KATEX = 'katex';

/** @typedef {{ name: string, version: string, license?: string | null, folder: string }} Package */

/** @returns {Package[]} */
function crates() {
  const tree = output([
    'cargo',
    'tree',
    '--package',
    'monte-carlo-lab',
    '--target',
    TARGET,
    '--edges',
    'normal,no-proc-macro',
    '--prefix',
    'none',
  ]);
  const metadata = output(['cargo', 'metadata', '--format-version', '1', '--filter-platform', TARGET]);
  if (tree === undefined || metadata === undefined) return fail('Cargo could not list the crates.');
  /** @type {unknown} */
  const parsed = JSON.parse(metadata);
  const { packages } = /** @type {{ packages: (Package & { manifest_path: string, source: unknown })[] }} */ (
    parsed
  );
  const linked = new Set(tree.split(/\r?\n/).map((line) => line.split(' ', 2).join(' ')));
  return packages
    .filter(({ name, version, source }) => source && linked.has(`${name} v${version}`))
    .map((crate) => ({ ...crate, folder: path.dirname(crate.manifest_path) }));
}

/** @returns {Package[]} */
function npmPackages() {
  const names = new Set([KATEX, ...SHIPPED]);
  const found = [];
  for (const name of names) {
    const folder = path.join(ROOT, 'node_modules', name);
    /** @type {unknown} */
    const parsed = JSON.parse(fs.readFileSync(path.join(folder, 'package.json'), 'utf8'));
    const manifest = /** @type {Package & { dependencies?: object }} */ (parsed);
    found.push({ ...manifest, folder });
    const needed = name === KATEX ? [] : Object.keys(manifest.dependencies ?? {});
    for (const dependency of needed) if (!dependency.startsWith('@types/')) names.add(dependency);
  }
  return found;
}

/**
 * Where there is a choice of licences, MIT is the one taken.
 * @param {string} folder
 * @param {string} expression such as "MIT OR Apache-2.0"
 * @returns {string}
 */
function licenceText(folder, expression) {
  const offersMit = expression.includes('MIT') && !expression.includes('AND');
  const files = fs
    .readdirSync(folder)
    .filter((name) => /^(licen[cs]e|copying|notice)/i.test(name))
    .map((name) => path.join(folder, name))
    .flatMap((place) =>
      fs.statSync(place).isDirectory()
        ? fs.readdirSync(place).map((name) => path.join(place, name))
        : [place],
    );
  const taken = files.filter(
    (file) => !(offersMit && files.length > 1 && /apache/i.test(path.basename(file))),
  );
  return taken.map((file) => fs.readFileSync(file, 'utf8').trim()).join('\n\n');
}

/** @returns {string} */
export function thirdPartyNotices() {
  /** @type {Map<string, string[]>} */
  const byText = new Map();
  for (const { name, version, license, folder } of [...crates(), ...npmPackages()]) {
    const text = licenceText(folder, license ?? '');
    const key = text || 'These packages name their licence and ship no text of it.';
    byText.set(key, [...(byText.get(key) ?? []), `${name} ${version} (${license ?? 'see below'})`]);
  }
  const own = ['LICENSE', 'NOTICE'].map((name) => fs.readFileSync(path.join(ROOT, name), 'utf8').trim());
  const theirs = [...byText].map(([text, names]) => `${names.join('\n')}\n\n${text}`);
  return `Monte Carlo Lab\n\n${[...own, ...theirs].join(`\n\n${'='.repeat(80)}\n\n`)}\n`;
}
