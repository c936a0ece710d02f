// Links last: tests/pins/format-1.json holds, for every preset, its full link and the digits that it gave.
// `PIN=1 npx playwright test pins -g "has a pin"` adds pins for new presets, and never changes an old one.

import fs from 'node:fs';

import { catalog, digits, digitsInPage, expect, follow, isChosen, labTest, press, test } from './lab';
import { PINS_FILE, pins, stepAndFinish } from './walk';

const pinsOf = (lab) => Object.values(pins).filter(({ link }) => link.startsWith(`${lab}?`));
const pinnedLabs = [...new Set(Object.keys(pins).map((name) => name.split('?')[0]))].filter(isChosen);

test('every preset has a pin', async ({ page }) => {
  const names = catalog().flatMap(({ id, presets }) => presets.map((preset) => `${id}?preset=${preset}`));
  const missing = names.filter((name) => !(name in pins));
  if (!process.env.PIN) return expect(missing).toEqual([]);
  await page.goto('./');
  for (const name of missing) {
    await follow(page, `${name}&run=finish`);
    await press(page, 'Share');
    pins[name] = {
      link: (await page.getByLabel('Link', { exact: true }).inputValue()).split('#/')[1],
      readouts: await digits(page),
    };
    await press(page, 'Close');
  }
  fs.writeFileSync(PINS_FILE, `${JSON.stringify(pins, null, 1)}\n`);
});

for (const lab of pinnedLabs) {
  labTest(`the pinned links of ${lab} step, finish and give their digits in Chromium`, async ({ page }) => {
    for (const { link, readouts } of pinsOf(lab)) {
      await follow(page, `${link}&run=pause`, 'paused');
      await stepAndFinish(page, link);
      expect(await digits(page), link).toMatchObject(readouts);
      await expect(page.locator('[data-notice=unknown-key]')).toHaveCount(0);
    }
  });
}

test('the pinned links give the same digits in Firefox', async ({ baseURL }) => {
  test.skip(!process.env.FIREFOX, 'Firefox was not found');
  test.slow();
  const { launch } = await import('puppeteer-core');
  const browser = await launch({
    browser: 'firefox',
    executablePath: process.env.FIREFOX,
    timeout: 120_000,
  });
  try {
    const page = await browser.newPage();
    await page.goto(`${baseURL}#/box-muller?run=pause`);
    await page.waitForSelector('main[data-state=paused]');
    for (const { link, readouts } of pinnedLabs.flatMap(pinsOf)) {
      await page.evaluate(async (hash) => {
        const followed = new Promise((done) => addEventListener('hashchange', done, { once: true }));
        location.hash = hash;
        await followed;
        while (!document.querySelector('main:is([data-state=done], [data-state=error])'))
          await new Promise((done) => setTimeout(done, 20));
      }, `#/${link}&run=finish`);
      expect(await page.evaluate(digitsInPage), link).toMatchObject(readouts);
    }
  } finally {
    await browser.close();
  }
});
