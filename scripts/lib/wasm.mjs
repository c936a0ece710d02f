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

/** Fewer would make a first visit smaller, and the build and the offline copy larger: see docs/performance.md. */
const MOST_LABS_IN_A_MODULE = 3;
/** The largest labs stand alone. Their modules' catalog names the others. */
const ALONE = ['hedging', 'payoff-builder'];

/** @typedef {import('../../www/wasm/lab').Catalog} Catalog */

/**
 * @param {'quick' | 'release'} profile
 * @param {string} folder
 * @param {NodeJS.ProcessEnv} [env]
 * @returns {void}
 */
function compile(profile, folder, env = {}) {
  // Asked for here and not in Cargo.toml: beside an rlib, a cdylib gets no link-time optimisation.
  const target = cargoForBrowser('rustc', ['--crate-type', 'cdylib', '--profile', profile], env);
  const built = path.join(target, profile, 'monte_carlo_lab.wasm');
  // Unoptimised, it is built sooner. In its own folder, it never waits for the tests' lock.
  const apart = [
    '--target-dir',
    path.join(SCRATCH, 'bindgen'),
    '--config',
    'profile.dev.package."*".opt-level=0',
  ];
  run(['cargo', 'run', '--quiet', '--package', 'bindgen', ...apart, '--', built, folder]);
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
 * Cuts a chapter into equal groups of neighbours.
 * @param {string[]} labs
 * @returns {string[][]}
 */
function grouped(labs) {
  const size = Math.ceil(labs.length / Math.ceil(labs.length / MOST_LABS_IN_A_MODULE));
  return labs.flatMap((_, index) => (index % size === 0 ? [labs.slice(index, index + size)] : []));
}

/**
 * @param {string} folder
 * @returns {Promise<void>}
 */
async function compileGroups(folder) {
  /** @type {Record<string, string>} */
  const moduleOf = {};
  /** @type {string | undefined} */
  let shared;
  /** @type {(labs: string[]) => void} */
  const compileGroup = (labs) => {
    const [name = ''] = labs;
    compile('release', folder, { LABS: labs.join() });
    fs.renameSync(path.join(folder, 'lab_bg.wasm'), path.join(folder, `${name}.wasm`));
    const bindings = fs.readFileSync(path.join(folder, 'lab.js'), 'utf8');
    if (bindings !== (shared ??= bindings)) fail(`The module of ${name} needs other bindings than the rest.`);
    for (const lab of labs) moduleOf[lab] = name;
  };
  for (const lab of ALONE) compileGroup([lab]);
  for (const { labs } of (await readCatalog(folder)).chapters) {
    grouped(labs.map(({ id }) => id).filter((id) => !(id in moduleOf))).forEach(compileGroup);
  }
  fs.writeFileSync(path.join(folder, 'modules.json'), JSON.stringify(moduleOf));
}

/**
 * One module for every few labs. Cargo would compile them all again each time, so they are kept by their source.
 * @returns {Promise<void>}
 */
export async function buildSmallModules() {
  const folder = path.join(SCRATCH, 'modules');
  const [stamp, digest] = [path.join(folder, 'source.sha256'), sourceDigest()];
  if (!fs.existsSync(stamp) || fs.readFileSync(stamp, 'utf8') !== digest) {
    fs.rmSync(folder, { recursive: true, force: true });
    await compileGroups(folder);
    fs.writeFileSync(stamp, digest);
  }
  fs.rmSync(OUTPUT, { recursive: true, force: true });
  fs.cpSync(folder, OUTPUT, { recursive: true });
}
