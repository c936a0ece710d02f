// The whole page: how soon it answers a slider, and what a first visit downloads.

import fs from 'node:fs';
import path from 'node:path';
import { gzipSync } from 'node:zlib';

import { DIST } from '../scripts/lib/site.mjs';
import { readCatalog } from '../scripts/lib/wasm.mjs';
import { median, openLab, printHeader, printRow } from './measure.mjs';

/** @typedef {import('@playwright/test').Request} Request */

const SLIDES = 7;
/** Gzipped, for the module with all 42 labs of the course. */
const MODULE_BUDGET_KB = 1400;

/**
 * @param {string} file in dist/
 * @returns {number}
 */
function gzippedKilobytes(file) {
  return gzipSync(fs.readFileSync(path.join(DIST, file))).length / 1e3;
}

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
    .reduce((sum, file) => sum + gzippedKilobytes(file), 0);
}

/**
 * What a first visit needs for its words and controls, and for those with their fonts. The module never arrives.
 * @param {import('./measure.mjs').Setting} setting
 * @param {string} lab
 * @returns {Promise<number[]>}
 */
async function kilobytesForWords({ browser, site }, lab) {
  const page = await browser.newPage({ serviceWorkers: 'block' });
  /** @type {Request[]} */
  const requests = [];
  page.on('requestfinished', (request) => requests.push(request));
  await page.route('**/*.wasm', () => undefined);
  await page.goto(`${site}#/${lab}`);
  await page.waitForSelector('.exercise');
  await page.evaluate(() => document.fonts.ready);
  await page.close();
  // Words are shown in a stand-in font until their own has come.
  return [requests.filter((request) => request.resourceType() !== 'font'), requests].map((some) =>
    kilobytes(some, site),
  );
}

/**
 * @param {import('./measure.mjs').Setting} setting
 * @returns {Promise<void>}
 */
export async function benchPage(setting) {
  const labs = (await readCatalog()).chapters.flatMap((chapter) => chapter.labs);
  const module = fs.readdirSync(path.join(DIST, 'assets')).find((name) => name.endsWith('.wasm')) ?? '';
  printHeader(['labs', 'module, kB gzipped', 'budget for 42 labs, kB']);
  printRow([String(labs.length), gzippedKilobytes(`assets/${module}`), MODULE_BUDGET_KB]);

  printHeader([
    'lab',
    'before the words, kB',
    'with their fonts, kB',
    'whole visit, kB',
    'slider to figure, ms',
    'typical frame, ms',
    'tasks over 50 ms',
    'messages when done',
  ]);
  for (const { id } of labs) {
    /** @type {Request[]} */
    const requests = [];
    const { page, probe } = await openLab(setting, `${id}?run=finish`, (page) =>
      page.on('request', (request) => requests.push(request)),
    );
    await page.waitForSelector('.exercise');
    await page.evaluate(() => document.fonts.ready);
    const sizes = [...(await kilobytesForWords(setting, id)), kilobytes(requests, setting.site)];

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
