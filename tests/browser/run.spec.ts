import fs from 'node:fs';

import { showMemory, workerMemory } from '../../benches/memory.mjs';
import {
  digits,
  expect,
  field,
  follow,
  ink,
  open,
  press,
  reaches,
  readout,
  slider,
  test,
  trials,
  type,
  watchWorkers,
} from './lab';

const HEADLINE = [
  { lab: 'acceptance-rejection', id: 'acceptance', exact: 1 / 3, dragged: 'a' },
  { lab: 'box-muller', id: 'variance_x', exact: 1, dragged: 'grid' },
  { lab: 'hedging', id: 'mean_pnl', exact: -2.8096, dragged: 'implied_vol' },
];

const picture = (page) =>
  page
    .locator('figure canvas')
    .first()
    .evaluate((canvas) => canvas.toDataURL());

for (const { lab, id, exact, dragged } of HEADLINE) {
  test(`${lab} steps, plays, pauses, finishes and follows a slider`, async ({ page }) => {
    await open(page, `${lab}?v=1&seed=7&trials=100000&run=pause`, 'paused');
    expect(await trials(page)).toBe(0);
    const [before] = await ink(page);

    await press(page, 'Step');
    await reaches(page, 'paused', 1);
    await expect(page.locator('.narration .numbers').first()).toHaveText(/\d/);
    await press(page, '+100');
    await reaches(page, 'paused', 101);

    await field(page, 'pace').selectOption('steady');
    await press(page, 'Run');
    await expect.poll(() => trials(page)).toBeGreaterThan(101);
    await press(page, 'Pause');
    await reaches(page, 'paused');

    await press(page, 'Finish');
    await reaches(page, 'done', 100000);
    const { value, se } = await readout(page, id);
    expect(Math.abs(value - exact)).toBeLessThan(4 * se);
    expect((await ink(page))[0]).toBeGreaterThan(before + 1000);

    const [old, was] = [await picture(page), await field(page, dragged).inputValue()];
    const box = await slider(page, dragged).boundingBox();
    await page.mouse.move(box.x + 0.4 * box.width, box.y + box.height / 2);
    await page.mouse.down();
    await page.mouse.move(box.x + 0.8 * box.width, box.y + box.height / 2, { steps: 12 });
    await page.mouse.up();
    await reaches(page, 'done', 100000);
    await expect(field(page, dragged)).not.toHaveValue(was);
    expect(await picture(page)).not.toBe(old);

    // The address has followed, and replays what is on the screen.
    const shown = await digits(page);
    await open(page, page.url().split('#/')[1].replace('run=pause', 'run=finish'));
    expect(await digits(page)).toEqual(shown);

    await press(page, 'Reset');
    await reaches(page, 'paused', 0);
  });

  test(`${lab} gives the same digits with one worker or two, stepped, played or finished`, async ({
    page,
  }) => {
    const link = `${lab}?seed=18446744073709551615&trials=300001`;
    await open(page, `${link}&workers=1&run=finish`);
    const expected = await digits(page);
    await open(page, `${link}&workers=2&run=pause`, 'paused');
    for (const name of ['Step', '+100', 'Step', 'Finish']) await press(page, name);
    await reaches(page, 'done', 300001);
    expect(await digits(page)).toEqual(expected);
    await open(page, `${link}&workers=3`);
    expect(await digits(page)).toEqual(expected);
  });
}

test('hedging matches every reference case', async ({ page }) => {
  const { cases } = JSON.parse(fs.readFileSync('tests/reference/reference.json', 'utf8')).hedging_pnl;
  await open(page, 'hedging?run=pause', 'paused');
  for (const {
    inputs: { n, ...inputs },
    ...reference
  } of cases) {
    await follow(page, `hedging?${new URLSearchParams({ ...inputs, steps: n, run: 'finish' })}`);
    const [mean, deviation] = [await readout(page, 'mean_pnl'), await readout(page, 'sd_pnl')];
    expect(Math.abs(mean.value - reference.value)).toBeLessThan(4 * Math.hypot(mean.se, reference.std_error));
    expect(Math.abs(deviation.value - reference.sd)).toBeLessThan(
      4 * Math.hypot(deviation.se, reference.sd_std_error),
    );
  }
});

test('a billion trials run in flat memory, and stop on Pause or a new setting', async ({ page }) => {
  await showMemory(page);
  await watchWorkers(page);
  await open(page, 'hedging?trials=1e9&run=finish&workers=2', 'running');
  await expect.poll(() => trials(page)).toBeGreaterThan(100_000);
  const [early, earlyTrials] = [await workerMemory(page), await trials(page)];
  await expect.poll(() => trials(page)).toBeGreaterThan(earlyTrials + 1_000_000);
  (await workerMemory(page)).forEach((bytes, worker) => expect(bytes - early[worker]).toBeLessThan(2 ** 20));

  await press(page, 'Pause');
  await reaches(page, 'paused');
  const activity = () => page.evaluate(() => [window.calls, document.querySelector('main').dataset.trials]);
  const paused = await activity();
  await page.waitForTimeout(500);
  expect(await activity()).toEqual(paused);

  await press(page, 'Finish');
  await page.getByText('More', { exact: true }).click();
  await type(page, 'trials', '1,000');
  await reaches(page, 'done', 1000);
});

test('a hidden page does no work, and carries on when it is shown', async ({ page }) => {
  await watchWorkers(page);
  await open(page, 'box-muller?trials=1e12&run=finish', 'running');
  const setHidden = (hidden) =>
    page.evaluate((value) => {
      Object.defineProperty(document, 'hidden', { value, configurable: true });
      document.dispatchEvent(new Event('visibilitychange'));
    }, hidden);
  await setHidden(true);
  const isQuiet = async () => {
    const calls = await page.evaluate(() => window.calls);
    await page.waitForTimeout(500);
    return calls === (await page.evaluate(() => window.calls));
  };
  await expect.poll(isQuiet).toBe(true);
  const stopped = await trials(page);
  await setHidden(false);
  await expect.poll(() => trials(page)).toBeGreaterThan(stopped);
});

test('a lab waits under reduced motion', async ({ page }) => {
  await page.emulateMedia({ reducedMotion: 'reduce' });
  await open(page, 'box-muller', 'paused');
  expect(await trials(page)).toBe(0);
});

test('a display-only setting keeps a paused run where it is', async ({ page }) => {
  await open(page, 'box-muller?run=pause', 'paused');
  await press(page, '+100');
  await reaches(page, 'paused', 100);
  await type(page, 'grid', '12');
  await reaches(page, 'paused', 100);
});

test('the pointer reads values off a figure, which is sharp on a dense screen', async ({ browser }) => {
  const page = await browser.newPage({ deviceScaleFactor: 2 });
  await open(page, 'acceptance-rejection?run=finish');
  const canvas = page.locator('[data-figure=accepted] canvas');
  const box = await canvas.boundingBox();
  expect(await canvas.evaluate(({ width }) => width)).toBe(2 * box.width);
  await canvas.hover({ position: { x: 0.6 * box.width, y: 0.65 * box.height } });
  await expect(page.locator('[data-figure=accepted] .tip')).toContainText(
    /accepted X: 0\.5\d* to 0\.\d+density: [12]\./,
  );
  await page.close();
});

test('an exercise checks a prediction and loads its settings', async ({ page }) => {
  await open(page, 'acceptance-rejection?run=finish');
  const exercise = page.locator('.exercise').first();
  for (const [guess, verdict] of [
    ['1/3', 'Not quite'],
    ['1/5', 'Right'],
    ['20', 'Right'],
  ]) {
    await exercise.getByLabel('Your prediction').fill(guess);
    await exercise.getByRole('button', { name: 'Check' }).click();
    await expect(exercise.getByRole('status')).toContainText(verdict);
  }
  await exercise.getByRole('button', { name: 'Try it' }).click();
  await expect(page.locator('[data-readout=acceptance]')).toHaveAttribute('data-exact', '0.2');
  expect(await page.locator('.prose math').count()).toBeGreaterThan(5);
  await follow(page, 'box-muller?run=finish');
  await expect(page.locator('h1')).toHaveText('Box–Muller');
});
