// What the page and its workers say to each other.

import type { FigureInfo, Frame, Link, Refusal } from '../wasm/lab';

export interface Plan {
  trials: number;
  chunkTrials: number;
  fitted: Uint8Array;
}

/** A worker holds one run at a time: `open` or `adopt` replaces it, and the others act on it. */
export interface Calls {
  open(link: Link): Plan;
  adopt(link: Link, fitted: Uint8Array): void;
  redisplay(link: Link): void;
  simulate(index: number, count: number): Uint8Array;
  absorb(tally: Uint8Array, count: number): void;
  report(): Frame;
  readoutsCsv(address: string): string;
  trialsCsv(trials: number, address: string): string;
  /** These two leave the worker's run alone. */
  check(link: Link): void;
  sketch(link: Link): FigureInfo | undefined;
}

export type Request = { module: WebAssembly.Module } | { id: number; call: keyof Calls; args: unknown[] };

export type Reply =
  | { id: number; result: unknown }
  | { id: number; progress: number }
  | { id: number; refusals: Refusal[] }
  | { id: number; crash: string };
