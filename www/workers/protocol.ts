// What the page and its workers say to each other.

import type { FigureInfo, Frame, Link, Refusal } from '../wasm/lab';

export interface Plan {
  trials: number;
  chunkTrials: number;
  fitted: Uint8Array;
}

/** A chunk of `count` trials, simulated. */
export interface Tallied {
  count: number;
  tally: Uint8Array;
}

/** A worker holds one run at a time: `open` or `adopt` replaces it, and the others act on it. */
export interface Calls {
  open(link: Link): Plan;
  adopt(link: Link, fitted: Uint8Array): void;
  redisplay(link: Link): void;
  /** Consecutive chunks of these sizes, and how long they took. */
  simulate(first: number, counts: number[]): { chunks: Tallied[]; ms: number };
  absorb(chunks: Tallied[]): void;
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
