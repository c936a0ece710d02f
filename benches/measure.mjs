// What the parts of the benchmark share.

import { installProbe } from './probe.mjs';

/** @typedef {import('@playwright/test').Page} Page */
/** @typedef {{ browser: import('@playwright/test').Browser, site: string }} Setting */

/**
 * @param {number[]} values
 * @returns {number}
 */
export function median(values) {
  return values.toSorted((a, b) => a - b)[Math.floor(values.length / 2)] ?? NaN;
}

/**
 * A fresh page that has finished `link`, and its probe.
 * @param {Setting} setting
 * @param {string} link
 * @param {(page: Page) => unknown} [prepare]
 * @returns {Promise<{ page: Page, probe: import('@playwright/test').JSHandle<import('./probe.mjs').Probe> }>}
 */
export async function openLab({ browser, site }, link, prepare) {
  const page = await browser.newPage({ viewport: { width: 1280, height: 720 }, serviceWorkers: 'block' });
  await page.addInitScript(installProbe);
  await prepare?.(page);
  await page.goto(`${site}#/${link}`);
  await page.waitForSelector('main[data-state=done]', { timeout: 120_000 });
  return { page, probe: await page.evaluateHandle('probe') };
}

/**
 * @param {(string | number)[]} cells
 * @returns {void}
 */
export function printRow(cells) {
  console.log(
    `| ${cells.map((cell) => (typeof cell === 'number' ? cell.toFixed(cell < 20 ? 1 : 0) : cell)).join(' | ')} |`,
  );
}

/**
 * @param {string[]} names
 * @returns {void}
 */
export function printHeader(names) {
  console.log();
  printRow(names);
  printRow(names.map(() => '---'));
}
