// A contract's dates and a model's steps: the offers that change them, and what they lead to.

import type { Page } from '@playwright/test';

import { expect, field, follow, labTest, reaches, readout } from './lab';

const FAST_REVERSION =
  'model=heston&spot=100&strike=100&rate=0&dividend=0&v0=0.04&theta=0.04&xi=0.5&rho=-0.9&kappa=10' +
  '&maturity=5&steps=5&trials=10000&run=finish';

const notice = (page: Page, id: string) => page.locator(`[data-notice=${id}]`);

async function errorsFrom(page: Page, id: string, expected: number) {
  const { value, se } = await readout(page, id);
  return Math.abs(value - expected) / se;
}

// The values are QuantLib's. A hedge's mean is the premium less the option's value.
for (const [link, id, value] of [
  ['asian?average=geometric', 'price', 10.8024],
  ['payoff-builder?payoff=max(geo-K,0)', 'price', 10.8024],
  ['barrier?barrier=150', 'vanilla_price', 17.4591],
  ['hedging?implied_vol=0.2', 'mean_pnl', 17.6937 - 17.4591],
] as const) {
  labTest(`one click on the offer of substeps removes the bias of ${link}`, async ({ page }) => {
    await follow(page, `${link}&${FAST_REVERSION}`);
    expect(await errorsFrom(page, id, value)).toBeGreaterThan(4);
    await notice(page, 'step-bias')
      .getByRole('button', { name: /^Use \d+ substeps$/ })
      .click();
    await expect(notice(page, 'step-bias')).toHaveCount(0);
    await reaches(page, 'done', 10000);
    expect(await errorsFrom(page, id, value)).toBeLessThan(4);
    await expect(field(page, 'steps')).toHaveValue('5');
  });
}

labTest('substeps are shown only for a stepped model, and too many are refused', async ({ page }) => {
  await follow(page, 'asian?model=heston&steps=1000&substeps=50&trials=10&run=finish', 'error');
  const row = page.locator('[data-param=substeps]');
  await expect(row.getByRole('alert')).toContainText('at most 20,000 steps');
  await row.getByRole('button', { name: 'Use 20', exact: true }).click();
  await reaches(page, 'done');
  await expect(field(page, 'substeps')).toHaveValue('20');
  await field(page, 'model').selectOption('gbm');
  await expect(field(page, 'substeps')).toBeHidden();
});

labTest('a date between the even ones is priced, and one click makes it one of them', async ({ page }) => {
  await follow(page, 'payoff-builder?payoff=high-S(T/4)&trials=10000&run=finish');
  await notice(page, 'added-date').getByRole('button', { name: 'Use 52 dates' }).click();
  await expect(notice(page, 'added-date')).toHaveCount(0);
  await expect(field(page, 'steps')).toHaveValue('52');

  await follow(page, 'payoff-builder?payoff=max(S(T/4)-K,0)&trials=10000&run=finish');
  // The three-month call, paid nine months late.
  expect(await errorsFrom(page, 'price', 2.7847 * Math.exp(-0.06))).toBeLessThan(4);
});

labTest('a digital struck at a price that cannot move pays', async ({ page }) => {
  await follow(page, 'payoff-builder?payoff=if(S>=K,1,0)&vol=0&rate=0&trials=100&run=finish');
  expect(await readout(page, 'price')).toMatchObject({ value: 1, exact: 1 });
});
