import { catalog, digits, expect, field, open, press, reaches, readout, test, type } from './lab';

const errorOf = (page, id) => page.locator(`[data-param="${id}"] [role=alert]`);
const keysOf = (page) => new URLSearchParams(page.url().split('?')[1]);

test('a wrong formula or number is told beside its field, and the next valid one just works', async ({
  page,
}) => {
  await open(page, 'acceptance-rejection?a=4&run=finish');
  for (const [id, wrong, message, right] of [
    ['target', '60x^(1-x', /\)/, '60 x³ (1−x)²'],
    ['target', 'x - 0.5', /negative/, '6x(1-x)'],
    ['target', `${'('.repeat(200)}x${')'.repeat(200)}`, /32/, '2x'],
    ['a', 'four', /from 0.01 to 1,000,000/, '2,5'],
    ['a', '1,234', /1234|1\.234/, '8/2'],
    ['seed', '-1', /whole number/, '7'],
  ] as const) {
    await type(page, id, wrong);
    await reaches(page, 'error');
    await expect(errorOf(page, id)).toHaveText(message);
    await expect(field(page, id)).toHaveValue(wrong);
    await expect(page.locator('[data-value]')).toHaveCount(0);
    await type(page, id, right);
    await reaches(page, 'done');
    await expect(page.getByRole('alert')).toHaveCount(0);
  }
  expect((await readout(page, 'acceptance')).exact).toBe(0.25);
  expect((await readout(page, 'mean')).exact).toBeCloseTo(2 / 3, 9);
});

test('a rate is shown as a percentage and read in every usual spelling', async ({ page }) => {
  await open(page, 'hedging?trials=100&run=finish');
  for (const [typed, shown, linked] of [
    ['0,25', '25%', '0.25'],
    ['35%', '35%', '0.35'],
    ['45', '45%', '0.45'],
  ]) {
    await type(page, 'vol', typed);
    await expect(field(page, 'vol')).toHaveValue(shown);
    await expect.poll(() => keysOf(page).get('vol')).toBe(linked);
  }
});

test('the address names every parameter, and Back and Forward work', async ({ page }) => {
  await open(page, 'acceptance-rejection?preset=too-low&a=1.5&seed=5&run=finish');
  await expect(field(page, 'target')).toHaveValue('42 x (1-x)^5');
  await expect(page.locator('[data-notice=envelope-too-low]')).toContainText('2.813');
  const first = await digits(page);
  await press(page, 'Raise it');
  await reaches(page, 'done');
  await expect(page.locator('[data-notice]')).toHaveCount(0);
  const { params } = catalog().find(({ id }) => id === 'acceptance-rejection');
  expect([...keysOf(page).keys()]).toEqual(['v', 'seed', 'trials', ...params.map(({ id }) => id), 'run']);
  expect(keysOf(page).get('seed')).toBe('5');
  const second = await digits(page);

  await page.goBack();
  await expect.poll(() => digits(page)).toEqual(first);
  await expect(field(page, 'a')).toHaveValue('1.5');
  await page.goForward();
  await expect.poll(() => digits(page)).toEqual(second);

  await press(page, 'New seed');
  await expect(field(page, 'seed')).not.toHaveValue('5');
});

test('a faulty link names its faults and keeps its other settings', async ({ page }) => {
  await open(page, 'acceptance-rejection?a=5&lower=1e99&colour=red&run=finish', 'error');
  await expect(errorOf(page, 'lower')).toBeVisible();
  await expect(errorOf(page, 'lower')).toContainText('out of range');
  await expect(page.locator('[data-notice]')).toContainText('colour');
  await type(page, 'lower', '0');
  await reaches(page, 'done');
  expect((await readout(page, 'acceptance')).exact).toBe(0.2);

  await open(page, 'european?jump_rate=5&run=finish');
  await expect(page.locator('[data-notice=unused-key]')).toContainText('unless model is merton');

  for (const [link, message] of [
    ['box-muller?v=2', /format 2, from a newer/],
    ['box-muller?preset=nothing', /not one of: box-muller, polar/],
    ['box-muller?method=other', /not one of/],
    ['box-muller?run=fast', /not one of: play, pause, finish/],
    ['box-muller?workers=0', /from 1 to 64/],
    ['box-muller?trials=1e13', /1,000,000,000,000/],
    ['box-muller?seed=18446744073709551616', /18446744073709551615/],
    ['no-such-lab', /no lab called/],
  ] as const) {
    await open(page, link, 'error');
    await expect(page.getByRole('alert')).toHaveText(message);
  }
});

test('markup in a link stays text', async ({ page }) => {
  const markup = '<img src=x id=injected>';
  const text = encodeURIComponent(markup);
  for (const link of [
    text,
    `acceptance-rejection?${text}=1&target=${text}&proposal=${text}&seed=${text}&preset=${text}`,
  ]) {
    await open(page, link, 'error');
    await expect(page.locator('body')).toContainText(markup);
    await expect(page.locator('#injected')).toHaveCount(0);
  }
});

test('the theme is remembered, and preferences in format 1 are read and kept whole', async ({ page }) => {
  await open(page, 'box-muller?run=finish');
  await page.evaluate(() => localStorage.setItem('monte-carlo-lab', '{"v":1,"theme":"dark","later":7}'));
  await page.reload();
  await expect(page.locator('html')).toHaveAttribute('data-theme', 'dark');
  await press(page, 'Switch between light and dark');
  expect(await page.evaluate(() => localStorage.getItem('monte-carlo-lab'))).toBe(
    '{"v":1,"theme":"light","later":7}',
  );
});
