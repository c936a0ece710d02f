import axe from 'axe-core';

import {
  chosenLabs,
  expect,
  field,
  follow,
  isolatedTest,
  labTest,
  open,
  openEarly,
  press,
  reaches,
  slider,
  test,
  type,
} from './lab';

async function expectAccessible(page) {
  if (!(await page.evaluate(() => 'axe' in window))) await page.evaluate(axe.source);
  for (const theme of ['light', 'dark']) {
    await page.emulateMedia({ colorScheme: theme });
    await expect(page.locator('html')).toHaveAttribute('data-theme', theme);
    const faults = await page.evaluate(async () => {
      const { violations } = await window.axe.run({
        runOnly: ['wcag2a', 'wcag2aa', 'wcag21a', 'wcag21aa', 'wcag22aa'],
        // Every rule still runs on every element, but those that pass are not described.
        resultTypes: ['violations'],
      });
      return violations.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html.slice(0, 200)}`));
    });
    expect(faults, theme).toEqual([]);
  }
}

async function expectNoSidewaysScrolling(page) {
  await page.setViewportSize({ width: 360, height: 740 });
  await expect.poll(() => page.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(360);
}

async function expectStageInView(page) {
  const hidden = await page
    .locator('.run-buttons button, figure, .readouts [data-readout]')
    .evaluateAll((parts) =>
      parts
        .filter((part) => {
          const { top, left, bottom, right, height } = part.getBoundingClientRect();
          return (
            top < 0 ||
            left < 0 ||
            bottom > innerHeight ||
            right > innerWidth ||
            height < (part.matches('figure') ? 120 : 24)
          );
        })
        .map((part) => part.textContent),
    );
  expect(hidden).toEqual([]);
}

for (const { id } of chosenLabs()) {
  labTest(`${id} is accessible, and fits a laptop, a projector and a phone`, async ({ page }) => {
    await follow(page, `${id}?run=finish`);
    await page.locator('.exercise').first().waitFor();
    await expectStageInView(page);
    await page.keyboard.press('p');
    await expectStageInView(page);
    await page.keyboard.press('p');
    await page.locator('details').evaluateAll((folds) => folds.forEach((fold) => (fold.open = true)));
    await expectAccessible(page);
    await page.waitForFunction(() => !document.fullscreenElement);
    await expectNoSidewaysScrolling(page);
  });
}

test('the first page, the dialogs and an error are accessible too', async ({ page }) => {
  await page.goto('./');
  await page.locator('.hero').waitFor();
  await expectAccessible(page);
  await expectNoSidewaysScrolling(page);
  await open(page, 'acceptance-rejection?preset=too-low&run=finish');
  for (const name of ['Share', 'Export', 'Data', /Sampling/]) {
    await page.getByRole('button', { name }).first().click();
    await page.getByRole('dialog').waitFor();
    await expectAccessible(page);
    await expectNoSidewaysScrolling(page);
    await page.keyboard.press('Escape');
  }
  await type(page, 'a', 'x');
  await expectAccessible(page);
});

test('a lab is accessible while its module loads', async ({ page }) => {
  await openEarly(page, 'hedging?vol=0.35');
  await page.locator('.exercise').first().waitFor();
  await expect(page.getByText('Loading the simulation')).toBeVisible();
  await expectAccessible(page);
  await expectNoSidewaysScrolling(page);
});

test('a figure has a summary and a data table, and a finished run is announced once', async ({ page }) => {
  await open(page, 'acceptance-rejection?run=pause', 'paused');
  await page.locator('[data-announcement]').evaluate((region) => {
    window.announced = [];
    new MutationObserver(() => region.textContent && window.announced.push(region.textContent)).observe(
      region,
      { childList: true },
    );
  });
  await press(page, 'Run');
  await reaches(page, 'done');
  await expect(
    page.getByRole('img', {
      name: /^Accepted values\. Across: accepted X from 0 to 1\..*the tallest 2\.\d+ at 0\.[56]/,
    }),
  ).toBeVisible();
  await page.locator('[data-figure=throws]').getByRole('button', { name: 'Data' }).click();
  await expect(page.getByRole('dialog').getByRole('row', { name: 'geometric 1 0.333333' })).toBeVisible();
  expect(await page.evaluate(() => window.announced)).toEqual([
    expect.stringMatching(/^Finished 100,000 darts\. Acceptance rate 33/),
  ]);
});

test('every control is reached by Tab, and shows its focus', async ({ page }) => {
  await open(page, 'acceptance-rejection?run=pause', 'paused');
  await page.locator('.exercise').first().waitFor();
  const controls = await page.locator('a, button, input, select, summary').filter({ visible: true }).count();
  for (let stop = 0; stop < controls; stop++) {
    await page.keyboard.press('Tab');
    expect(await page.evaluate(() => getComputedStyle(document.activeElement).outlineStyle)).toBe('solid');
  }
  await expect(page.getByRole('button', { name: 'Data' }).last()).toBeFocused();
  await page.getByRole('slider', { name: 'Constant' }).press('ArrowRight');
  await expect(field(page, 'a')).toHaveValue('3.05');
});

isolatedTest('on a phone the main figure comes into view while a slider moves', async ({ page }) => {
  await page.setViewportSize({ width: 360, height: 740 });
  await open(page, 'hedging?run=finish');
  await page.clock.install();
  const [copy, vol] = [page.locator('.peek canvas'), slider(page, 'implied_vol')];
  await vol.evaluate((input) => input.scrollIntoView({ block: 'end' }));
  await page.clock.pauseAt(Date.now() + 60_000);
  await vol.fill('0.4');
  await page.clock.runFor(300);
  await reaches(page, 'done');
  await expect(copy).toBeInViewport({ ratio: 1 });
  await expect(copy).toHaveAttribute(
    'aria-label',
    await page.locator('main canvas').first().getAttribute('aria-label'),
  );
  const [above, below] = [await copy.boundingBox(), await vol.boundingBox()];
  expect(above.y + above.height).toBeLessThan(below.y);
  await page.clock.runFor(3000);
  await expect(copy).toHaveCount(0);
});
