import type { Page } from '@playwright/test';

import { catalog, expect, field, follow, open, openEarly, press, reaches, readout, test, type } from './lab';

const reading = (page: Page, id: string) => page.locator(`[data-param="${id}"] math`);
const doubts = (page: Page) => page.locator('[data-notice=ambiguous-formula]');

test('a formula is typeset as it was read, follows each key, and gives way to an error', async ({ page }) => {
  await open(page, 'integration?g=2e^-2x&lower=0&upper=1&trials=1000&run=finish');
  await expect(reading(page, 'g')).toHaveText('2⋅e−2⋅x');
  await expect(reading(page, 'g').locator('msup')).toHaveText('e−2');
  await expect(field(page, 'g')).toHaveAccessibleDescription(/^Ambiguous, read as/);

  await field(page, 'g').fill(String.raw`\frac{1}{\sqrt{1+x}}`);
  const [above, below] = await Promise.all(
    ['mfrac > mn', 'mfrac > msqrt'].map((part) => reading(page, 'g').locator(part).boundingBox()),
  );
  expect(above.y + above.height).toBeLessThan(below.y);
  await field(page, 'g').blur();
  await expect.poll(async () => (await readout(page, 'estimate')).exact).toBeCloseTo(2 * Math.SQRT2 - 2, 9);

  await type(page, 'g', 'x2');
  await reaches(page, 'error');
  await expect(page.getByRole('alert')).toContainText('type x^2 for a power');
  await expect(reading(page, 'g')).toHaveCount(0);
  await page.locator('.presets button').first().click();
  await expect(reading(page, 'g')).toHaveText('x2+x');
});

test('every formula field has a reading, and none starts in doubt', async ({ page }) => {
  await open(page, 'integration?trials=10&run=pause', 'paused');
  for (const { id, params } of catalog()) {
    const formulas = params.filter(({ kind }) => kind === 'formula');
    if (formulas.length === 0) continue;
    await follow(page, `${id}?trials=10&run=finish`);
    for (const param of formulas) await expect(reading(page, param.id)).toHaveCount(1);
    await expect(doubts(page)).toHaveCount(0);
  }
});

test('a spelling with two readings runs as before, and one click takes the other', async ({ page }) => {
  await open(page, 'integration?g=2e^-2x&lower=0&upper=1&trials=1000&run=finish');
  expect((await readout(page, 'estimate')).exact).toBeCloseTo(Math.exp(-2), 9);
  await expect(doubts(page)).toContainText('the exponent is only “-2”');

  await type(page, 'upper', '2');
  await expect.poll(async () => (await readout(page, 'estimate')).exact).toBeCloseTo(4 * Math.exp(-2), 9);
  await press(page, 'Change it to e^(-2x)');
  await expect(field(page, 'g')).toHaveValue('2e^(-2x)');
  await expect.poll(async () => (await readout(page, 'estimate')).exact).toBeCloseTo(1 - Math.exp(-4), 9);
  await expect(doubts(page)).toHaveCount(0);

  await type(page, 'g', '1/2x');
  await expect(doubts(page)).toContainText('denominator');
  await type(page, 'g', '1/2x+');
  await expect(doubts(page)).toHaveCount(0);

  await follow(page, 'integration?v=1&problem=expectation&g=1/2x&trials=1000&run=finish');
  await expect(doubts(page)).toHaveCount(0);
});

test('a date beyond the contract is refused, and the product is one click away', async ({ page }) => {
  await open(page, 'payoff-builder?payoff=S(1.5)&trials=1000&run=finish', 'error');
  await expect(page.getByRole('alert')).toContainText('S*(1.5)');
  await press(page, 'Change it to S*(1.5)');
  await reaches(page, 'done');
  await expect(reading(page, 'payoff')).toHaveText('S⋅1.5');
});

for (const [what, link, early] of [
  ['a preset', 'thinning?preset=news', 1],
  ['a link', 'thinning?intensity=9/(1%2Bt)', 0],
] as const)
  test(`the reading of ${what} moves nothing when the module arrives`, async ({ page }) => {
    const { release } = await openEarly(page, `${link}&run=pause`);
    await page.locator('.exercise').first().waitFor();
    await page.evaluate(() => document.fonts.ready);
    await expect(reading(page, 'intensity')).toHaveCount(early);
    const before = await field(page, 'bound').boundingBox();
    await release();
    await reaches(page, 'paused', 0);
    await expect(reading(page, 'intensity')).toBeVisible();
    await page.evaluate(() => document.fonts.ready);
    expect(await field(page, 'bound').boundingBox()).toEqual(before);
  });

test('on a phone a long sum wraps, and what cannot wrap scrolls', async ({ page }) => {
  await page.setViewportSize({ width: 390, height: 844 });
  await open(page, 'integration?trials=100&run=finish');
  const box = page.locator('[data-param=g] .typeset');
  const overflow = (element: Element) => element.scrollWidth - element.clientWidth;
  const sum = Array.from({ length: 20 }, (_, power) => `x^${power}`).join(' + ');
  await type(page, 'g', sum);
  expect(await box.evaluate(overflow)).toBe(0);

  await type(page, 'g', `sqrt(${sum})`);
  expect(await box.evaluate(overflow)).toBeGreaterThan(0);
  await expect(box).toHaveAttribute('tabindex', '0');
  expect(await page.locator('html').evaluate(overflow)).toBe(0);
});
