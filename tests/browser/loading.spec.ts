// The page before the module has arrived.

import fs from 'node:fs';

import { catalog, digits, expect, field, follow, openEarly, press, reaches, slider, test, type } from './lab';

const keysOf = (page) => Object.fromEntries(new URLSearchParams(page.url().split('?')[1]));
const button = (page, name) => page.getByRole('button', { name, exact: true });

/** Runs in the page: what each control that is on offer shows, leaving out those that show nothing. */
function valuesInPage() {
  const controls = [
    ...document.querySelectorAll<HTMLInputElement>('.field:not([hidden]) :is(input, select, textarea)'),
  ];
  const known = controls.filter(
    ({ type, value, disabled, placeholder, indeterminate }) =>
      !(type === 'range' && disabled) && !indeterminate && placeholder !== '…' && value !== '…',
  );
  return {
    blank: controls.length - known.length,
    values: Object.fromEntries(
      known.map(({ name, ariaLabel, type, checked, value }) => [
        name || ariaLabel,
        type === 'checkbox' ? checked : value,
      ]),
    ),
  };
}

test('the words and controls come first, and nothing moves when the module arrives', async ({ page }) => {
  const { release } = await openEarly(page, 'hedging?run=pause');
  await expect(page.locator('h1')).toHaveText(catalog().find(({ id }) => id === 'hedging').title);
  await expect(page.locator('.idea')).toContainText(/\w/);
  await expect(page.locator('.presets button').first()).toHaveAttribute('aria-pressed', 'true');
  await expect(field(page, 'vol')).toHaveValue('30%');
  await expect(page.getByText('Loading the simulation')).toBeVisible();
  await expect(page.locator('main')).toHaveAttribute('data-state', 'running');
  for (const name of ['Share', 'Export', 'Pin', 'New seed', 'Check', 'Try it'])
    await expect(button(page, name).first()).toBeDisabled();

  await page.evaluate(() => document.fonts.ready);
  await field(page, 'vol').focus();
  await page.locator('.column').evaluate((column) => column.scrollTo(0, 60));
  const places = () =>
    page
      .locator('h1, .idea, .presets, .field:not([hidden]), .narration, .prose, .run-buttons, .views')
      .evaluateAll((parts) => parts.map((part) => part.getBoundingClientRect()).map(({ x, y }) => [x, y]));
  const before = await places();
  await release();
  await reaches(page, 'paused', 0);
  expect(await places()).toEqual(before);
  await expect(field(page, 'vol')).toBeFocused();
  await expect(page.locator('.loading')).toBeHidden();
  await expect(page.locator(':disabled')).toHaveCount(0);
});

test('on a phone the reader keeps their place when the figures arrive above it', async ({ page }) => {
  await page.setViewportSize({ width: 390, height: 780 });
  const { release } = await openEarly(page, 'acceptance-rejection?run=finish');
  await expect(page.locator('.foretaste')).toBeInViewport({ ratio: 1 });
  await page.locator('.exercise').first().waitFor();
  await page.evaluate(() => document.fonts.ready);
  await page.locator('h1').evaluate((title) => title.scrollIntoView({ block: 'center' }));
  const { y } = await page.locator('h1').boundingBox();
  await release();
  await reaches(page, 'done');
  expect(Math.abs((await page.locator('h1').boundingBox()).y - y)).toBeLessThan(1);
});

test('a control shows the value that will run, or none', async ({ page }) => {
  const pins = Object.values(JSON.parse(fs.readFileSync('tests/pins/format-1.json', 'utf8')));
  const familiar = [
    ...catalog().flatMap(({ id, presets }) => presets.map((preset) => `${id}?preset=${preset}`)),
    ...pins.map(({ link }) => link),
  ];
  const unfamiliar = [
    'hedging?vol=0.35&implied_vol=1/4&trials=1e3&seed=%207',
    'hedging?vol=0.3&%76ol=0.31&kind=PUT',
    'hedging?vol=30%&steps=constructor',
    'acceptance-rejection?preset=Too-Low',
    'acceptance-rejection?target=6x+%281-x%29',
    'box-muller?method=Polar&reuse=false',
    'portfolio?stocks=matrix&correlations=1,0.25;0.25,1',
  ];
  const shownFor = (links) =>
    page.evaluate(
      async ([links, source]) => {
        const shown = [];
        for (const link of links) {
          // A browser ignores a page that sets its address hundreds of times a second, but not this event.
          history.replaceState(null, '', `#/${link}&run=pause`);
          dispatchEvent(new HashChangeEvent('hashchange'));
          shown.push(window[source]());
        }
        return shown;
      },
      [links, valuesInPage.name],
    );
  await page.addInitScript(`window.${valuesInPage.name} = ${valuesInPage}`);
  const { release } = await openEarly(page, 'box-muller?run=pause');
  const links = [...familiar, ...unfamiliar];
  const early = await shownFor(links);
  await release();
  await expect(button(page, 'Share')).toBeEnabled();
  const late = await shownFor(links);
  links.forEach((link, index) => {
    expect(late[index].values, link).toMatchObject(early[index].values);
    if (link.includes('?v=')) return;
    if (familiar.includes(link)) expect(early[index], link).toEqual(late[index]);
    else expect(early[index].blank, link).toBeGreaterThan(0);
  });
});

test('a preset, a slider, typing and the run controls are all honoured', async ({ page }) => {
  const { release } = await openEarly(page, 'acceptance-rejection?seed=5&trials=777&run=pause');
  await type(page, 'target', '2x');
  await page.locator('[data-preset=too-low]').click();
  await expect(field(page, 'target')).toHaveValue('42 x (1-x)^5');
  await slider(page, 'a').fill('4.35');
  await expect(field(page, 'a')).toHaveValue('');
  await type(page, 'seed', ' 11');
  for (const name of ['Reset', '+100', 'Step']) await press(page, name);
  await expect(page.locator('main')).toHaveAttribute('data-state', 'running');
  await release();
  await reaches(page, 'paused', 101);
  await expect(field(page, 'a')).toHaveValue('4.35');
  expect(keysOf(page)).toMatchObject({
    v: '1',
    seed: '11',
    a: '4.35',
    target: '42 x (1-x)^5',
    trials: '100000',
  });
  const shown = await digits(page);
  await follow(page, 'acceptance-rejection?preset=too-low&a=4.35&seed=11&trials=101&run=finish');
  expect(await digits(page)).toEqual(shown);
});

test('half-typed text keeps its field, and faulty text gets its message', async ({ page }) => {
  const { release } = await openEarly(page, 'hedging?trials=100&run=pause');
  await type(page, 'implied_vol', 'much');
  await field(page, 'vol').fill('4');
  await release();
  await reaches(page, 'error');
  await expect(page.locator('[data-param=implied_vol] [role=alert]')).toBeVisible();
  await expect(field(page, 'implied_vol')).toHaveValue('much');
  await page.keyboard.type('5');
  await type(page, 'implied_vol', '25');
  await reaches(page, 'done', 100);
  await expect(field(page, 'vol')).toHaveValue('45%');
});

test('a change outlasts a visit to another lab, and Back undoes it', async ({ page }) => {
  const { release } = await openEarly(page, 'box-muller?trials=500&run=finish');
  await field(page, 'method').selectOption('polar');
  await page.locator('a[rel=next]').click();
  await expect(page).toHaveTitle(/Normal/i);
  await page.goBack();
  await expect(field(page, 'method')).toHaveValue('polar');
  await release();
  await reaches(page, 'done', 500);
  await expect(field(page, 'method')).toHaveValue('polar');
  await page.goBack();
  await expect(field(page, 'method')).toHaveValue('box-muller');
});

test('a file, a prediction and Present wait for the module', async ({ page }) => {
  const { release } = await openEarly(page, 'backtest?run=pause');
  const prices = 'Date,Close\n2024-01-15,101.5\n2024-01-16,102.25\n2024-01-17,100.75\n';
  await page
    .locator('input[type=file]')
    .setInputFiles({ name: 'mine.csv', mimeType: 'text/csv', buffer: Buffer.from(prices) });
  await expect(page.getByText('mine.csv is waiting')).toBeVisible();
  const exercise = page.locator('.exercise[data-answer]').first();
  await exercise.getByLabel('Your prediction').fill(await exercise.getAttribute('data-answer'));
  await page.keyboard.press('Enter');
  await press(page, 'Present');
  await release();
  await expect(page.locator('[data-readout=last_price]')).toHaveAttribute('data-value', '100.75');
  await expect(exercise.locator('.feedback')).toContainText('Right');
  await expect(page.locator('html')).toHaveAttribute('data-mode', 'present');
  expect(keysOf(page).present).toBe('1');
});

test('a failed download keeps the words and the changes for its second try', async ({ page, faults }) => {
  const { fail } = await openEarly(page, 'box-muller?trials=500&embed=0&run=pause');
  await field(page, 'method').selectOption('polar');
  await fail();
  await reaches(page, 'error');
  await expect(page.getByRole('alert')).toContainText('Check your connection');
  await expect(page.locator('.exercise').first()).toBeVisible();
  await expect(button(page, 'Finish')).toBeDisabled();
  await press(page, 'Try again');
  await reaches(page, 'done', 500);
  await expect(field(page, 'method')).toHaveValue('polar');
  expect(faults.splice(0).filter((fault) => !fault.includes('Failed to load resource'))).toEqual([]);
});

test('a link from a newer release is not run, whatever is done while it loads', async ({ page }) => {
  const { release } = await openEarly(page, 'box-muller?v=2&embed=1');
  await expect(page.locator('.column')).toBeHidden();
  await press(page, 'Finish');
  await release();
  await reaches(page, 'error', 0);
  await expect(page.getByRole('alert')).toContainText('format 2');
});

test('the first page can be read and searched, and then plays', async ({ page }) => {
  const { release } = await openEarly(page, '');
  const cards = page.locator('.chapter-cards li').filter({ visible: true });
  await expect(cards).toHaveCount(catalog().length);
  await page.getByRole('searchbox').fill('marsaglia muller');
  await expect(cards.first()).toContainText('Box–Muller');
  await page.evaluate(() => document.fonts.ready);
  const before = await cards.first().boundingBox();
  await release();
  await cards.first().locator('canvas[data-drawn]').waitFor();
  await expect(page.locator('.showcase')).toContainText(/\d darts/);
  expect(await cards.first().boundingBox()).toEqual(before);
  await expect(page.getByRole('searchbox')).toBeFocused();
});
