// Loading the one module that the page and all its workers share.

import { moduleBytes } from '#host';

import init from '../wasm/lab';
import { Pool } from './pool';

/** A module whose one function returns `i8x16.splat(0)`. */
const SIMD_PROBE = [0, 97, 115, 109, 1, 0, 0, 0, 1, 5, 1, 96, 0, 1, 123, 3, 2, 1, 0, 10, 8, 1, 6, 0, 65, 0, 253, 15, 11];

export function browserIsAble(): boolean {
  return typeof WebAssembly === 'object' && WebAssembly.validate(new Uint8Array(SIMD_PROBE));
}

export async function startEngine(): Promise<Pool> {
  // Compiled from bytes, so it does not matter what type a plain server gives the file.
  const module = await WebAssembly.compile(await moduleBytes());
  await init({ module_or_path: module });
  return new Pool(module);
}
