import { expect, field, open, press, reaches, readout, test, type } from './lab';

test('a number field takes money, time, basis points and formulas, and shows what it read', async ({
  page,
}) => {
  await open(page, 'european?trials=100&run=finish');
  await page.getByText('More', { exact: true }).click();
  for (const [id, typed, shown] of [
    ['spot', '€1.000,50', '1000.5'],
    ['strike', '$1,050', '1050'],
    ['vol', 'sqrt(0.04)', '20%'],
  ]) {
    await type(page, id, typed);
    await expect(field(page, id)).toHaveValue(shown);
  }
  await type(page, 'strike', '6 months');
  await expect(page.getByRole('alert')).toContainText('Type the number alone');

  await open(page, 'european?trials=100&run=finish&maturity=6%20months&rate=50bp');
  await expect(field(page, 'maturity')).toHaveValue('0.5');
  await expect(field(page, 'rate')).toHaveValue('0.5%');
});

test('N(0, 4) runs with a standard deviation of 4, and offers a variance of 4', async ({ page }) => {
  await open(page, 'order-statistics?law=N(0,4)&rank=2&size=2&trials=100&run=finish');
  // The larger of two normal draws has mean σ/√π.
  const deviation = async () => (await readout(page, 'mean')).exact * Math.sqrt(Math.PI);
  expect(await deviation()).toBeCloseTo(4, 6);
  await press(page, 'Use normal(mean=0, var=4)');
  await expect(page.locator('[data-notice=convention]')).toHaveCount(0);
  await reaches(page, 'done');
  expect(await deviation()).toBeCloseTo(2, 6);
});

test('a matrix is pasted from R or from pandas', async ({ page }) => {
  await open(page, 'multivariate-normal?trials=100&run=finish');
  await type(page, 'covariance', 'S <- matrix(c(4, 1, 1, 9), nrow = 2)');
  await expect(field(page, 'covariance')).toHaveValue('4, 1\n1, 9');
  await type(page, 'covariance', '         S&P 500  10Y\nS&P 500      2.0 -0.5\n10Y         -0.5  1.0');
  await expect(field(page, 'covariance')).toHaveValue('2, -0.5\n-0.5, 1');
});
