// What differs when the app is a site of many files.

import LabWorker from '../engine/worker?worker';
import moduleAddress from '../wasm/lab_bg.wasm?url';

export const singleFileAddress: string | undefined = 'monte-carlo-lab.html';

export function newWorker(): Worker {
  return new LabWorker();
}

export async function moduleBytes(): Promise<ArrayBuffer> {
  const response = await fetch(moduleAddress);
  if (!response.ok) throw new Error(`The server answered ${String(response.status)}.`);
  return response.arrayBuffer();
}

export async function keepOffline(): Promise<void> {
  if (import.meta.env.PROD) (await import('./offline')).register();
}
