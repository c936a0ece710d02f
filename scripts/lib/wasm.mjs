// Builds www/wasm: the module, its JavaScript bindings and their TypeScript types.

import fs from 'node:fs';
import path from 'node:path';

import { ROOT, SCRATCH, run } from './shell.mjs';
import { cargoForBrowser } from './toolchain.mjs';

const OUTPUT = path.join(ROOT, 'www', 'wasm');
const MODULE = 'lab_bg.wasm';

/** @typedef {typeof import('../../www/wasm/lab')} Bindings */

/**
 * @param {'quick' | 'release'} profile
 * @returns {void}
 */
export function buildWasm(profile) {
  // Asked for here and not in Cargo.toml: beside an rlib, a cdylib gets no link-time optimisation.
  const target = cargoForBrowser('rustc', ['--crate-type', 'cdylib', '--profile', profile]);
  const built = path.join(target, profile, 'monte_carlo_lab.wasm');
  // Unoptimised, it is built sooner. In its own folder, it never waits for the tests' lock.
  const apart = ['--target-dir', path.join(SCRATCH, 'bindgen'), '--config', 'profile.dev.opt-level=0'];
  const bound = path.join(SCRATCH, 'bound');
  run(['cargo', 'run', '--quiet', '--package', 'bindgen', ...apart, '--', built, bound]);
  publish(bound);
}

/**
 * Copies only the files that have changed, and the module last, since a dev server is watching them.
 * @param {string} folder
 * @returns {void}
 */
function publish(folder) {
  fs.mkdirSync(OUTPUT, { recursive: true });
  for (const name of ['lab.d.ts', 'lab.js', MODULE]) {
    const [bytes, place] = [fs.readFileSync(path.join(folder, name)), path.join(OUTPUT, name)];
    if (!fs.existsSync(place) || !bytes.equals(fs.readFileSync(place))) fs.writeFileSync(place, bytes);
  }
}

let instances = 0;

/**
 * Starts the built module in Node.
 * @returns {Promise<Bindings>}
 */
export async function loadBindings() {
  const source = fs.readFileSync(path.join(OUTPUT, 'lab.js')).toString('base64');
  // Node keeps what it has imported by its address, and the module may have been built again since.
  /** @type {unknown} */
  const imported = await import(`data:text/javascript;base64,${source}#${instances++}`);
  const bindings = /** @type {Bindings} */ (imported);
  bindings.initSync({ module: fs.readFileSync(path.join(OUTPUT, MODULE)) });
  return bindings;
}

/** @returns {Promise<import('../../www/wasm/lab').Catalog>} */
export async function readCatalog() {
  return (await loadBindings()).catalog();
}
