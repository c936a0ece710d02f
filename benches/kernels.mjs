// One worker against each peer on one core.

import { spawn } from 'node:child_process';
import readline from 'node:readline';

import { pythonWith } from '../scripts/lib/python.mjs';
import { ROOT, fail } from '../scripts/lib/shell.mjs';
import { median, openLab, printHeader, printRow } from './measure.mjs';
import { plainHedging } from './plain-hedging.mjs';

/** Ours and the peers take turns, so that a machine whose speed drifts slows all alike. */
const ROUNDS = 15;
/** QuantLib takes seconds, so it runs in few of them. */
const QUANTLIB_EVERY = 5;
const HESTON =
  'spot=100&strike=100&rate=0&dividend=0&maturity=1&v0=0.04&kappa=0.5&theta=0.04&xi=1&rho=-0.9&steps=52&scheme=qe';

/** Each is a lab, the keys that make it the peers' work, the readout that they estimate, and the ratios to reach. */
const WORK = [
  {
    lab: 'hedging',
    keys: 'steps=126',
    trials: 1e5,
    readout: 'mean_pnl',
    targets: { NumPy: 6, JavaScript: 8 },
  },
  {
    lab: 'asian',
    keys: 'maturity=1&steps=252',
    trials: 1e5,
    readout: 'price',
    targets: { NumPy: 4, QuantLib: 10 },
  },
  { lab: 'barrier', keys: 'steps=252', trials: 1e5, readout: 'price', targets: { NumPy: 4, QuantLib: 10 } },
  { lab: 'heston', keys: HESTON, trials: 1e5, readout: 'price', targets: { NumPy: 4, QuantLib: 10 } },
  { lab: 'longstaff-schwartz', keys: 'paths=100000', trials: 1e5, readout: 'price', targets: { NumPy: 2 } },
  { lab: 'acceptance-rejection', keys: 'a=3', trials: 1e7, readout: 'mean', targets: { NumPy: 2 } },
  { lab: 'box-muller', keys: 'method=box-muller', trials: 1e7, readout: 'mean_x', targets: { NumPy: 2 } },
];

/** @typedef {{ ms: number, value: number }} Timing */

/**
 * @param {string} program
 * @param {string} lab
 * @param {number} trials
 * @returns {Promise<{ versions: string, time: (peer: string) => Promise<Timing>, close: () => void }>}
 */
async function pythonPeers(program, lab, trials) {
  // One thread, and OpenBLAS left to choose its own best kernels.
  const env = {
    ...process.env,
    OMP_NUM_THREADS: '1',
    OPENBLAS_NUM_THREADS: '1',
    OPENBLAS_CORETYPE: undefined,
    OPENBLAS_L2_SIZE: undefined,
  };
  const child = spawn(program, ['benches/peers.py', lab, String(trials)], {
    cwd: ROOT,
    env,
    stdio: ['pipe', 'pipe', 'inherit'],
  });
  const lines = readline.createInterface(child.stdout)[Symbol.asyncIterator]();
  /** @type {() => Promise<string>} */
  const answer = async () => {
    const line = await lines.next();
    return line.done ? fail('The peers stopped.') : line.value;
  };
  return {
    versions: await answer(),
    async time(peer) {
      child.stdin.write(`${peer}\n`);
      const [ms = NaN, value = NaN] = (await answer()).split(' ').map(Number);
      return { ms, value };
    },
    close: () => child.stdin.end(),
  };
}

/**
 * @param {import('./measure.mjs').Setting} setting
 * @returns {Promise<void>}
 */
export async function benchKernels(setting) {
  const program = pythonWith('bench-python', 'benches/requirements.txt');
  let tools = '';
  printHeader(['work', 'trials', 'ours, ms', 'peer', 'peer, ms', 'ratio', 'target', 'met']);
  for (const { lab, keys, trials, readout, targets } of WORK) {
    const { page, probe } = await openLab(setting, `${lab}?trials=1000&run=finish&workers=1`);
    const link = { lab, keys: [...new URLSearchParams(`${keys}&trials=${trials}`)] };
    const inPython = await pythonPeers(program, lab, trials);
    const peers = /** @type {[string, number][]} */ (Object.entries(targets)).map(([name, target]) => ({
      name,
      target,
      times: /** @type {number[]} */ ([]),
    }));
    const times = [];
    for (let round = 0; round < ROUNDS; round++) {
      const { ms, readouts } = await probe.evaluate((inPage, link) => inPage.kernel(link, 1), link);
      times.push(ms);
      const { value = NaN, se = NaN } = readouts.find(([{ id }]) => id === readout)?.[0] ?? {};
      for (const { name, times } of peers) {
        if (name === 'QuantLib' && round % QUANTLIB_EVERY !== 0) continue;
        const peer = await (name === 'JavaScript'
          ? page.evaluate(plainHedging, trials)
          : inPython.time(name));
        // A peer that did other work would make the ratio meaningless.
        if (round === 0 && !(Math.abs(peer.value - value) < 4 * Math.SQRT2 * se))
          fail(`${lab}: ${name} gives ${peer.value}, and the lab ${value} ± ${se}.`);
        times.push(peer.ms);
      }
    }
    inPython.close();
    await page.close();
    tools = inPython.versions;

    for (const peer of peers) {
      const [ours, theirs] = [median(times), median(peer.times)];
      const met = theirs / ours >= peer.target ? 'yes' : 'no';
      printRow([
        lab,
        trials.toLocaleString('en'),
        ours,
        peer.name,
        theirs,
        theirs / ours,
        String(peer.target),
        met,
      ]);
    }
  }
  console.log(`\n${tools}`);
}
