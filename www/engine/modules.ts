// The compiled kernels. The site has one module for every few labs, so that a first visit downloads
// little. Every module also holds the catalog and the renderer, and the page uses the first that arrives.

import init from '../wasm/lab';

/** A module whose one function returns `i8x16.splat(0)`. */
const SIMD_PROBE = [
  0, 97, 115, 109, 1, 0, 0, 0, 1, 5, 1, 96, 0, 1, 123, 3, 2, 1, 0, 10, 8, 1, 6, 0, 65, 0, 253, 15, 11,
];

const ADDRESSES = import.meta.glob<string>('../wasm/*.wasm', {
  query: '?url',
  import: 'default',
  eager: true,
});
/** A build with all labs in one module has no such list. */
const [MODULE_OF] = Object.values(
  import.meta.glob<Record<string, string>>('../wasm/modules.json', { import: 'default', eager: true }),
);

const modules = new Map<string, Promise<WebAssembly.Module>>();
let pageIsReady: Promise<unknown> | undefined;

export function browserIsAble(): boolean {
  return typeof WebAssembly === 'object' && WebAssembly.validate(new Uint8Array(SIMD_PROBE));
}

async function load(address: string): Promise<WebAssembly.Module> {
  const response = await fetch(address);
  if (!response.ok) throw new Error(`The server answered ${response.status}.`);
  // Compiled from bytes, so it does not matter what type a plain server gives the file.
  const module = await WebAssembly.compile(await response.arrayBuffer());
  await (pageIsReady ??= init({ module_or_path: module }));
  return module;
}

/** The module that can run `lab`, or any module for a lab that does not exist. */
export function moduleFor(lab: string): Promise<WebAssembly.Module> {
  const address = ADDRESSES[`../wasm/${MODULE_OF?.[lab] ?? ''}.wasm`] ?? Object.values(ADDRESSES)[0] ?? '';
  const module = modules.get(address) ?? load(address);
  modules.set(address, module);
  module.catch(() => modules.delete(address));
  return module;
}
