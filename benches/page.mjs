// The whole page: how soon it answers a slider, and what a first visit downloads.

import fs from 'node:fs';
import path from 'node:path';
import { gzipSync } from 'node:zlib';

import { DIST } from '../scripts/lib/site.mjs';
import { readCatalog } from '../scripts/lib/wasm.mjs';
import { median, openLab, printHeader, printRow } from './measure.mjs';

/** @typedef {import('@playwright/test').Request} Request */

const SLIDES = 7;

/**
 * The gzipped size of the files asked for, without those that keep the site for offline use.
 * @param {Request[]} requests
 * @param {string} site
 * @returns {number}
 */
function kilobytes(requests, site) {
  const files = requests.map((request) => request.url().replace(/#.*/, '').replace(site, '') || 'index.html');
  return [...new Set(files)]
    .filter((file) => !/^(data:|sw\.js|assets\/offline)/.test(file))
    .reduce((sum, file) => sum + gzipSync(fs.readFileSync(path.join(DIST, file))).length / 1e3, 0);
}

/**
 * @param {import('./measure.mjs').Setting} setting
 * @returns {Promise<void>}
 */
export async function benchPage(setting) {
  printHeader([
    'lab',
    'before the first figure, kB',
    'with the lesson, kB',
    'slider to figure, ms',
    'typical frame, ms',
    'tasks over 50 ms',
    'messages when done',
  ]);
  for (const { id } of (await readCatalog()).chapters.flatMap(({ labs }) => labs)) {
    /** @type {Request[]} */
    const requests = [];
    const { page, probe } = await openLab(setting, `${id}?run=finish`, (page) =>
      page.on('request', (request) => requests.push(request)),
    );
    await page.waitForSelector('.exercise');
    await page.evaluate(() => document.fonts.ready);
    const firstFrame = await probe.evaluate((inPage) => inPage.firstFrame);
    const early = requests.filter((request) => request.timing().startTime < firstFrame);
    const sizes = [early, requests].map((some) => kilobytes(some, setting.site));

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
    printRow([id, ...sizes, median(slides), median(frames), String(longTasks.length), String(idle)]);
    await page.close();
  }
}
