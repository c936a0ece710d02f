// What the page says and exposes when the textbook interval would mislead.

import type { Page } from '@playwright/test';

import { expect, field, follow, labTest, press, reaches, readout } from './lab';

const item = (page: Page, id: string) => page.locator(`[data-readout="${id}"]`);
const exposed = (page: Page, id: string) => item(page, id).evaluate(({ dataset }) => ({ ...dataset }));

labTest('a miss gets a notice, and its offer runs enough trials to end it', async ({ page }) => {
  await follow(page, 'integration?g=if(x<0.0001,10000,0)&lower=0&upper=1&seed=1&trials=1000&run=finish');
  expect(await exposed(page, 'estimate')).toMatchObject({ value: '0' });
  const notice = page.locator('[data-notice=far-from-exact]');
  await expect(notice).toContainText('all the trials agree');
  await notice.getByRole('button', { name: 'Run 100 times as many' }).click();
  await expect(field(page, 'trials')).toHaveValue('100,000');
  await page.locator('main[data-trials="100000"]').waitFor();
  await expect(notice).toHaveCount(0);
});

labTest('an outcome that has not been drawn is inside the interval, and noticed', async ({ page }) => {
  await follow(page, 'composition?components=0.99999 normal(0,1) 0.00001 normal(100000,1)&run=finish');
  const { value, se, exact } = await readout(page, 'mean');
  const { low, high } = await exposed(page, 'mean');
  expect(Math.abs(value - exact)).toBeLessThan(1.96 * se);
  expect((Number(high) - Number(low)) / 2 / se).toBeCloseTo(1.96, 3);
  await expect(page.locator('[data-notice=unseen-outcomes]')).toContainText('true variance');
});

labTest('few hits have two ends and no standard error', async ({ page }) => {
  await follow(page, 'european?strike=200&trials=1000&run=finish');
  const { se, low, high } = await exposed(page, 'chance_paid');
  expect([se, low]).toEqual([undefined, '0']);
  expect(Number(high)).toBeCloseTo(1 - 0.025 ** (1 / 1000), 10);
  await expect(item(page, 'chance_paid')).toContainText('0% (0 to 0.37%)');
  await expect(page.locator('.margin-key')).toHaveText('( ) is a 95% interval');
});

labTest('an infinite variance and the first few trials have no interval, and say why', async ({ page }) => {
  await follow(page, 'transformations?inputs=t(2)&g=Y1&run=finish');
  await expect(item(page, 'variance')).toContainText('exact ∞');
  await expect(item(page, 'mean')).toContainText('infinite variance');
  await expect(page.locator('[data-se], [data-low]')).toHaveCount(0);

  await follow(page, 'transformations?run=pause', 'paused');
  for (const count of [1, 2]) {
    await press(page, 'Step');
    await reaches(page, 'paused', count);
  }
  await expect(page.locator('.margin-key')).toHaveText('too few trials for an interval');
  await press(page, 'Finish');
  await expect(page.locator('.margin-key')).toHaveText('± is a 95% interval');
});
