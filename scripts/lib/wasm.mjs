// Builds www/wasm: the module, its JavaScript bindings and its TypeScript types.

import path from 'node:path';

import { ROOT, run } from './shell.mjs';
import { cargoForBrowser } from './toolchain.mjs';

/**
 * @param {'quick' | 'release'} profile
 * @returns {void}
 */
export function buildWasm(profile) {
  const built = path.join(cargoForBrowser('build', ['--profile', profile]), profile, 'monte_carlo_lab.wasm');
  run(['cargo', 'run', '--quiet', '--package', 'bindgen', '--', built, path.join(ROOT, 'www', 'wasm')]);
}
