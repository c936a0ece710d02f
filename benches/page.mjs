// The whole page: how it scales, how soon it answers a slider, and what a first visit downloads.

import fs from 'node:fs';
import path from 'node:path';
import { gzipSync } from 'node:zlib';

import { DIST } from '../scripts/lib/site.mjs';
import { readCatalog } from '../scripts/lib/wasm.mjs';
import { median, openLab, printHeader, printRow } from './measure.mjs';

const SLIDES = 7;

/**
 * @param {import('./measure.mjs').Setting} setting
 * @returns {Promise<void>}
 */
export async function benchScaling(setting) {
  const spy =
    '{ const I = WebAssembly.Instance; WebAssembly.Instance = function (...a) { return (self.instance = new I(...a)); }; }';
  /** @type {(page: import('@playwright/test').Page) => unknown} */
  const showMemory = (page) =>
    page.route('**/worker*', async (route) =>
      route.fulfill({ contentType: 'text/javascript', body: spy + (await (await route.fetch()).text()) }),
    );
  printHeader(['hedging paths', 'workers', 'ms, address to done', 'memory of all workers, MB']);
  for (const [trials = 0, workers = 0] of [
    [1e5, 1],
    [1e5, 2],
    [1e6, 1],
    [1e6, 2],
    [1e7, 2],
  ]) {
    const keys = `run=finish&workers=${workers}`;
    const { page, probe } = await openLab(setting, `hedging?${keys}`, showMemory);
    const times = [];
    for (let seed = 0; seed < 5; seed++)
      times.push(
        await probe.evaluate(
          (inPage, hash) => inPage.follow(hash),
          `#/hedging?${keys}&trials=${trials}&seed=${seed}`,
        ),
      );
    const memories = await Promise.all(
      page.workers().map((worker) => worker.evaluate('instance.exports.memory.buffer.byteLength')),
    );
    printRow([
      trials.toLocaleString('en'),
      String(workers),
      median(times),
      memories.map(Number).reduce((sum, bytes) => sum + bytes) / 1e6,
    ]);
    await page.close();
  }
}

/**
 * @param {import('./measure.mjs').Setting} setting
 * @returns {Promise<void>}
 */
export async function benchPage(setting) {
  printHeader([
    'lab',
    'first visit, kB',
    'slider to figure, ms',
    'typical frame, ms',
    'tasks over 50 ms',
    'messages when done',
  ]);
  for (const { id } of (await readCatalog()).chapters.flatMap(({ labs }) => labs)) {
    /** @type {Set<string>} */
    const files = new Set();
    const { page, probe } = await openLab(setting, `${id}?run=finish`, (page) =>
      page.on('request', (request) =>
        files.add(request.url().replace(/#.*/, '').replace(setting.site, '') || 'index.html'),
      ),
    );
    await page.waitForSelector('.exercise');
    await page.evaluate(() => document.fonts.ready);
    const bytes = [...files]
      .filter((file) => !/^(data:|sw\.js|assets\/offline)/.test(file))
      .map((file) => gzipSync(fs.readFileSync(path.join(DIST, file))).length);

    await probe.evaluate((inPage) => (inPage.frames.length = inPage.longTasks.length = 0));
    await probe.evaluate((inPage, hash) => inPage.follow(hash), `#/${id}?run=play`);
    const frames = await probe.evaluate((inPage) => [...inPage.frames]);
    const slides = [];
    while (slides.length < SLIDES) slides.push((await probe.evaluate((inPage) => inPage.slide())) ?? NaN);
    const { longTasks, messages } = await probe.evaluate(({ longTasks, messages }) => ({
      longTasks,
      messages,
    }));
    await page.waitForTimeout(300);
    const idle = (await probe.evaluate((inPage) => inPage.messages)) - messages;
    printRow([
      id,
      bytes.reduce((sum, size) => sum + size) / 1e3,
      median(slides),
      median(frames),
      String(longTasks.length),
      String(idle),
    ]);
    await page.close();
  }
}
