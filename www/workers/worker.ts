// A worker: it answers calls in order, on the one compiled module that the page sends first.

import { type Link, type Refusal, Simulation, initSync } from '../wasm/lab';
import type { Calls, Reply, Request } from './protocol';

const SKETCH_CHUNKS = 4;
/** The least milliseconds between two reports of progress. */
const PROGRESS_GAP = 30;

let held: Simulation | undefined;
let current = 0;
let lastHeard = 0;

function reply(message: Reply): void {
  postMessage(message);
}

function progress(share: number): void {
  if (performance.now() - lastHeard < PROGRESS_GAP) return;
  lastHeard = performance.now();
  reply({ id: current, progress: share });
}

function run(): Simulation {
  if (!held) throw new Error('no run is open');
  return held;
}

function hold(link: Link): Simulation {
  held?.free();
  held = undefined;
  held = new Simulation(link);
  return held;
}

const calls: Calls = {
  open(link) {
    const simulation = hold(link);
    return {
      trials: simulation.trials,
      chunkTrials: simulation.chunkTrials,
      fitted: simulation.fit(progress),
    };
  },
  adopt(link, fitted) {
    hold(link).adopt(fitted);
  },
  redisplay(link) {
    run().redisplay(link);
  },
  simulate(first, counts) {
    const start = performance.now();
    const chunks = counts.map((count, offset) => ({ count, tally: run().simulate(first + offset, count) }));
    return { chunks, ms: performance.now() - start };
  },
  absorb(chunks) {
    for (const { tally, count } of chunks) run().absorb(tally, count);
  },
  report: () => run().report(),
  readoutsCsv: (address) => run().readoutsCsv(address),
  trialsCsv: (trials, address) => run().trialsCsv(trials, address),
  check(link) {
    new Simulation(link).free();
  },
  sketch(link) {
    const simulation = new Simulation(link);
    try {
      simulation.fit(progress);
      const { trials, chunkTrials } = simulation;
      for (let index = 0; index < SKETCH_CHUNKS && index * chunkTrials < trials; index++) {
        const count = Math.min(chunkTrials, trials - index * chunkTrials);
        simulation.absorb(simulation.simulate(index, count), count);
      }
      return simulation.report().figures.find((figure) => !figure.table);
    } finally {
      simulation.free();
    }
  },
};

onmessage = ({ data: request }: MessageEvent<Request>): void => {
  if ('module' in request) {
    initSync(request);
    return;
  }
  const { id, call, args } = request;
  current = id;
  lastHeard = performance.now();
  try {
    reply({ id, result: (calls[call] as (...args: unknown[]) => unknown)(...args) });
  } catch (error) {
    reply(Array.isArray(error) ? { id, refusals: error as Refusal[] } : { id, crash: String(error) });
  }
};
