// Builds www/wasm: the modules, their JavaScript bindings and their TypeScript types.

import { createHash } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';

import { ROOT, SCRATCH, fail, run } from './shell.mjs';
import { cargoForBrowser } from './toolchain.mjs';

const OUTPUT = path.join(ROOT, 'www', 'wasm');
const SOURCES = [
  'src',
  'Cargo.toml',
  'Cargo.lock',
  'scripts/bindgen',
  'scripts/lib/wasm.mjs',
  'scripts/lib/toolchain.mjs',
];

/** @typedef {import('../../www/wasm/lab').Catalog} Catalog */

/**
 * @param {'quick' | 'release'} profile
 * @param {string} folder
 * @param {NodeJS.ProcessEnv} [env]
 * @returns {void}
 */
function compile(profile, folder, env = {}) {
  const built = path.join(
    cargoForBrowser('build', ['--profile', profile], env),
    profile,
    'monte_carlo_lab.wasm',
  );
  run(['cargo', 'run', '--quiet', '--package', 'bindgen', '--', built, folder]);
}

/**
 * One module with every lab.
 * @param {'quick' | 'release'} profile
 * @returns {void}
 */
export function buildWasm(profile) {
  fs.rmSync(OUTPUT, { recursive: true, force: true });
  compile(profile, OUTPUT);
}

/**
 * Asks a built module for its catalog.
 * @param {string} [folder]
 * @returns {Promise<Catalog>}
 */
export async function readCatalog(folder = OUTPUT) {
  const source = fs.readFileSync(path.join(folder, 'lab.js'));
  // As a data address it is a module wherever the folder is.
  /** @type {unknown} */
  const imported = await import(
    `data:text/javascript;base64,${source.toString('base64')}#${pathToFileURL(folder).pathname}`
  );
  const bindings = /** @type {typeof import('../../www/wasm/lab')} */ (imported);
  const [module = ''] = fs.readdirSync(folder).filter((name) => name.endsWith('.wasm'));
  bindings.initSync({ module: fs.readFileSync(path.join(folder, module)) });
  return bindings.catalog();
}

/** @returns {string} */
function sourceDigest() {
  const hash = createHash('sha256');
  /** @type {(name: string) => void} */
  const add = (name) => {
    const place = path.join(ROOT, name);
    if (fs.statSync(place).isDirectory())
      for (const child of fs.readdirSync(place).sort()) add(`${name}/${child}`);
    else hash.update(name).update(fs.readFileSync(place));
  };
  SOURCES.forEach(add);
  return hash.digest('hex');
}

/**
 * @param {string} folder
 * @returns {Promise<void>}
 */
async function compileChapters(folder) {
  const registry = fs.readFileSync(path.join(ROOT, 'src', 'labs', 'registry.rs'), 'utf8');
  const chapters = [...registry.matchAll(/in_chapter\(\s*"(\w+)"/g)].map(([, id = '']) => id);
  /** @type {string | undefined} */
  let shared;
  for (const chapter of chapters) {
    compile('release', folder, { CHAPTER: chapter, LABS: undefined });
    fs.renameSync(path.join(folder, 'lab_bg.wasm'), path.join(folder, `${chapter}.wasm`));
    const bindings = fs.readFileSync(path.join(folder, 'lab.js'), 'utf8');
    if (bindings !== (shared ??= bindings))
      fail(`The module of ${chapter} needs other bindings than the rest.`);
  }
  const labs = (await readCatalog(folder)).chapters.flatMap(({ id, labs }) =>
    labs.map((lab) => [lab.id, id]),
  );
  fs.writeFileSync(path.join(folder, 'chapters.json'), JSON.stringify(Object.fromEntries(labs)));
}

/**
 * One module for each chapter. Cargo would compile them all again each time, so they are kept by their source.
 * @returns {Promise<void>}
 */
export async function buildChapterModules() {
  const folder = path.join(SCRATCH, 'chapters');
  const [stamp, digest] = [path.join(folder, 'source.sha256'), sourceDigest()];
  if (!fs.existsSync(stamp) || fs.readFileSync(stamp, 'utf8') !== digest) {
    fs.rmSync(folder, { recursive: true, force: true });
    await compileChapters(folder);
    fs.writeFileSync(stamp, digest);
  }
  fs.rmSync(OUTPUT, { recursive: true, force: true });
  fs.cpSync(folder, OUTPUT, { recursive: true });
}
