// One worker against each peer on one core.

import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';

import { ROOT, SCRATCH, fail, output, run } from '../scripts/lib/shell.mjs';
import { median, openLab, printHeader, printRow } from './measure.mjs';
import { plainHedging } from './plain-hedging.mjs';

const REPEATS = 7;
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

/** @returns {string} a Python that has the peers */
function python() {
  const folder = path.join(SCRATCH, 'bench-python');
  const program = path.join(folder, process.platform === 'win32' ? 'Scripts/python.exe' : 'bin/python');
  if (!fs.existsSync(program)) {
    const system =
      ['python3', 'python'].find((name) => output([name, '--version'])) ??
      fail('The benchmark needs Python 3.10 or later.');
    run([system, '-m', 'venv', folder]);
  }
  run([
    program,
    '-m',
    'pip',
    'install',
    '--quiet',
    '--disable-pip-version-check',
    '-r',
    'benches/requirements.txt',
  ]);
  return program;
}

/**
 * @param {string} program
 * @param {string} lab
 * @param {number} trials
 * @returns {{ peers: Record<string, Timing>, versions: string }}
 */
function pythonPeers(program, lab, trials) {
  // One thread, and OpenBLAS left to choose its own best kernels.
  const env = {
    ...process.env,
    OMP_NUM_THREADS: '1',
    OPENBLAS_NUM_THREADS: '1',
    OPENBLAS_CORETYPE: undefined,
    OPENBLAS_L2_SIZE: undefined,
  };
  /** @type {unknown} */
  const parsed = JSON.parse(
    execFileSync(program, ['benches/peers.py', lab, String(trials), String(REPEATS)], {
      cwd: ROOT,
      env,
      encoding: 'utf8',
    }),
  );
  return /** @type {ReturnType<typeof pythonPeers>} */ (parsed);
}

/**
 * @param {import('./measure.mjs').Setting} setting
 * @returns {Promise<void>}
 */
export async function benchKernels(setting) {
  const program = python();
  let tools = '';
  printHeader(['work', 'trials', 'ours, ms', 'peer', 'peer, ms', 'ratio', 'target', 'met']);
  for (const { lab, keys, trials, readout, targets } of WORK) {
    const { page, probe } = await openLab(setting, `${lab}?trials=1000&run=finish&workers=1`);
    const link = { lab, keys: [...new URLSearchParams(`${keys}&trials=${trials}`)] };
    const { times, frame } = await probe.evaluate(
      (inPage, { link, repeats }) => inPage.kernel(link, repeats),
      { link, repeats: REPEATS },
    );
    const plain = [];
    while ('JavaScript' in targets && plain.length < REPEATS)
      plain.push(await page.evaluate(plainHedging, trials));
    await page.close();
    const { peers, versions } = pythonPeers(program, lab, trials);
    if (plain[0]) peers.JavaScript = { ms: median(plain.map(({ ms }) => ms)), value: plain[0].value };
    tools = versions;

    const { value = NaN, se = NaN } = frame.readouts.find(([{ id }]) => id === readout)?.[0] ?? {};
    for (const [name, target] of /** @type {[string, number][]} */ (Object.entries(targets))) {
      const peer = peers[name] ?? fail(`No timing from ${name}.`);
      // A peer that did other work would make the ratio meaningless.
      if (!(Math.abs(peer.value - value) < 4 * Math.SQRT2 * se))
        fail(`${lab}: ${name} gives ${peer.value}, and the lab ${value} ± ${se}.`);
      const ratio = peer.ms / median(times);
      printRow([
        lab,
        trials.toLocaleString('en'),
        median(times),
        name,
        peer.ms,
        ratio,
        String(target),
        ratio >= target ? 'yes' : 'no',
      ]);
    }
  }
  console.log(`\n${tools}`);
}
