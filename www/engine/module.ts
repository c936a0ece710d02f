// The one WebAssembly module: the kernels, the renderer, and all that reads links and typed text.
// Pages are shown while it downloads, so nothing may call into it before `isLoaded()`.

import { moduleBytes } from 'virtual:catalog';

import { Observable, type Watchable } from '../common/observable';
import { reasonFor } from '../common/text';
import init from '../wasm/lab';
import address from '../wasm/lab_bg.wasm?url';

/** A module whose one function returns `i8x16.splat(0)`. */
const SIMD_PROBE = [
  0, 97, 115, 109, 1, 0, 0, 0, 1, 5, 1, 96, 0, 1, 123, 3, 2, 1, 0, 10, 8, 1, 6, 0, 65, 0, 253, 15, 11,
];

type Download =
  | { state: 'loading'; share: number }
  | { state: 'failed'; reason: string }
  | { state: 'loaded'; module: WebAssembly.Module };

const progress = new Observable<Download>({ state: 'loading', share: 0 });
let attempt: Promise<void> | undefined;

export const download: Watchable<Download> = progress;

export function browserIsAble(): boolean {
  return typeof WebAssembly === 'object' && WebAssembly.validate(new Uint8Array(SIMD_PROBE));
}

async function fetchModule(): Promise<WebAssembly.Module> {
  progress.set({ state: 'loading', share: 0 });
  // The lesson and its fonts go first.
  const response = await fetch(address, { priority: 'low' });
  if (!response.ok) throw new Error(`The server answered ${response.status}.`);
  let received = 0;
  const counter = new TransformStream<Uint8Array, Uint8Array>({
    transform(chunk, controller): void {
      controller.enqueue(chunk);
      received += chunk.length;
      // Content-Length would not do: it counts compressed bytes.
      progress.set({ state: 'loading', share: received / moduleBytes });
    },
  });
  // Compiled from bytes, so it does not matter what type a plain server gives the file.
  const bytes = await new Response(response.body?.pipeThrough(counter)).arrayBuffer();
  const module = await WebAssembly.compile(bytes);
  await init({ module_or_path: module });
  return module;
}

/** Starts the download, unless it is under way or done. Resolves when it has succeeded or failed. */
export function loadModule(): Promise<void> {
  return (attempt ??= fetchModule().then(
    (module) => progress.set({ state: 'loaded', module }),
    (error: unknown) => {
      attempt = undefined;
      progress.set({ state: 'failed', reason: reasonFor(error) });
    },
  ));
}

export function isLoaded(): boolean {
  return download.value.state === 'loaded';
}

/** Acts now if the module is here, or else when it arrives. */
export function whenLoaded(act: () => void, lifetime: AbortSignal): void {
  if (isLoaded()) act();
  else
    download.subscribe(() => {
      if (isLoaded()) act();
    }, lifetime);
}

export function compiledModule(): WebAssembly.Module {
  if (download.value.state !== 'loaded') throw new Error('The module has not loaded.');
  return download.value.module;
}
