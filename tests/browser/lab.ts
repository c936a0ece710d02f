import { type Page, expect } from '@playwright/test';

export { catalog, chosenLabs, isChosen } from './catalog';
export { isolatedTest, labTest, test } from './fixtures';
export { expect };

export const press = (page: Page, name: string) => page.getByRole('button', { name, exact: true }).click();
export const field = (page: Page, id: string) => page.locator(`[name="${id}"]`);
export const slider = (page: Page, id: string) => page.locator(`[data-param="${id}"] input[type=range]`);
export const trials = async (page: Page) => Number(await page.locator('main').getAttribute('data-trials'));

/** A page says `running` while its module is on the way too, so this also waits for that. */
export async function reaches(page: Page, state: string, count?: number) {
  const trials = count === undefined ? '' : `[data-trials="${count}"]`;
  const selector = `main[data-state=${state}]${trials}:not(:has(.loading progress))`;
  // A locator would look only twice a second, after its first few tries.
  await page.waitForFunction((selector) => document.querySelector(selector) !== null, selector, {
    polling: 20,
  });
}

/** Loads a link afresh, as in `open(page, 'hedging?run=finish')`, and waits for a state. */
export async function open(page: Page, link: string, state = 'done') {
  if (page.url() !== 'about:blank') await page.goto('about:blank');
  await page.goto(`./#/${link}`);
  await reaches(page, state);
}

/** Opens a link with the module held back. The result lets it through, or makes it fail. */
export async function openEarly(page: Page, link: string) {
  const held = new Promise((hold) => page.route(/\.wasm$/, hold, { times: 1 }));
  await page.goto(`./#/${link}`);
  const route = await held;
  await page.locator('.loading progress').waitFor();
  return { release: () => route.continue(), fail: () => route.abort() };
}

/** Follows a link within the page, which is much quicker than loading it. */
export async function follow(page: Page, link: string, state = 'done') {
  await page.evaluate(
    (hash) =>
      new Promise((followed) => {
        addEventListener('hashchange', followed, { once: true });
        location.hash = hash;
      }),
    `#/${link}`,
  );
  await reaches(page, state);
}

export async function type(page: Page, id: string, text: string) {
  await field(page, id).fill(text);
  await field(page, id).blur();
}

export async function readout(page: Page, id: string) {
  const { value, se, exact } = await page
    .locator(`[data-readout="${id}"]`)
    .evaluate((item) => ({ ...item.dataset }));
  return { value: Number(value), se: Number(se), exact: Number(exact) };
}

/** Runs in the page: every readout that a seed decides, to the last digit. */
export function digitsInPage() {
  const items = [...document.querySelectorAll<HTMLElement>('[data-readout]:not([data-measured])')];
  return Object.fromEntries(
    items.map(({ dataset }) => [dataset.readout, [dataset.value, dataset.se].join(' ').trim()]),
  );
}

export const digits = (page: Page) => page.evaluate(digitsInPage);

/** For each figure, its pixels in colour or black (axes and grid are grey), or its table's cells. */
export function ink(page: Page) {
  return page.locator('figure').evaluateAll((figures) =>
    figures.map((figure) => {
      const canvas = figure.querySelector('canvas');
      if (!canvas) return figure.querySelectorAll('tbody td').length;
      const { data } = canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height);
      let count = 0;
      for (let i = 0; i < data.length; i += 4) {
        const most = Math.max(data[i], data[i + 1], data[i + 2]);
        const least = Math.min(data[i], data[i + 1], data[i + 2]);
        if (data[i + 3] > 60 && (most - least > 60 || most < 70)) count++;
      }
      return count;
    }),
  );
}

/** Lets a test see the page's workers and count the calls made to them. Call it before `open`. */
export function watchWorkers(page: Page) {
  return page.addInitScript(() => {
    window.workers = new Set();
    window.calls = 0;
    window.Worker = class extends Worker {
      constructor(...args) {
        super(...args);
        window.workers.add(this);
      }
      postMessage(message) {
        window.calls++;
        this.lastCall = message.call;
        super.postMessage(message);
      }
      terminate() {
        window.workers.delete(this);
        super.terminate();
      }
    };
  });
}
