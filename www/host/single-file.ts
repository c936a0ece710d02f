// What differs when the whole app is one file, opened from a disk.

import LabWorker from '../engine/worker?worker&inline';
import moduleAddress from '../wasm/lab_bg.wasm?url';

export const singleFileAddress: string | undefined = undefined;

export function newWorker(): Worker {
  return new LabWorker();
}

export async function moduleBytes(): Promise<ArrayBuffer> {
  return (await fetch(moduleAddress)).arrayBuffer();
}

export function keepOffline(): Promise<void> {
  return Promise.resolve();
}
