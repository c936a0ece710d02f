// How the time and memory of a run, from a new address to its last figure, grow with trials and shrink with workers.

import { median, openLab, printHeader, printRow } from './measure.mjs';
import { showMemory, workerMemory } from './memory.mjs';

const ROUNDS = 5;
const RUNS = [
  [1e5, 2],
  [1e6, 1],
  [1e6, 2],
  [1e7, 1],
  [1e7, 2],
];

/**
 * @param {import('./measure.mjs').Setting} setting
 * @returns {Promise<void>}
 */
export async function benchScaling(setting) {
  const runs = [];
  for (const [trials = 0, workers = 0] of RUNS) {
    const link = `hedging?run=finish&workers=${workers}`;
    runs.push({
      trials,
      workers,
      link,
      times: /** @type {number[]} */ ([]),
      ...(await openLab(setting, link, showMemory)),
    });
  }
  const bare = await openLab(setting, 'hedging?run=finish&workers=1');
  const ceilings = [];
  for (let seed = 0; seed < ROUNDS; seed++) {
    for (const { probe, link, trials, times } of runs)
      times.push(
        await probe.evaluate(
          (inPage, hash) => inPage.follow(hash),
          `#/${link}&trials=${trials}&seed=${seed}`,
        ),
      );
    ceilings.push(
      await bare.probe.evaluate(async (inPage) => {
        /** @type {import('./probe.mjs').Link} */
        const link = { lab: 'hedging', keys: [['trials', '1000000']] };
        return (2 * (await inPage.kernel(link, 1)).ms) / (await inPage.kernel(link, 2)).ms;
      }),
    );
  }
  await bare.page.close();

  printHeader(['hedging paths', 'workers', 'ms, address to done', 'memory of all workers, MB']);
  for (const { page, trials, workers, times } of runs) {
    const bytes = (await workerMemory(page)).reduce((sum, size) => sum + size);
    printRow([trials.toLocaleString('en'), String(workers), median(times), bytes / 1e6]);
    await page.close();
  }
  console.log(
    `\nTwo workers that share nothing and draw nothing do ${median(ceilings).toFixed(2)} times the work of one.`,
  );
}
