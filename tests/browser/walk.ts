// What every preset and view goes through: catalog.spec.ts leaves to pins.spec.ts those that it will run anyway.

import fs from 'node:fs';

import { expect, ink, press, reaches } from './lab';

export const PINS_FILE = 'tests/pins/format-1.json';
export const pins: Record<string, { link: string; readouts: object }> = JSON.parse(
  fs.readFileSync(PINS_FILE, 'utf8'),
);

async function expectSound(page, where) {
  await expect(page.getByRole('alert'), where).toHaveCount(0);
  const figures = await ink(page);
  expect(figures.length, where).toBeGreaterThan(0);
  for (const amount of figures) expect(amount, `${where}: an empty figure`).toBeGreaterThan(0);
  expect(await page.locator('main').innerText(), where).not.toMatch(
    /\bNaN\b|\bundefined\b(?! at| on| for)|\bInfinity\b/,
  );
  expect(await page.locator('[data-readout][data-value]').count(), where).toBeGreaterThan(0);
}

/** From a run that is paused at its start. */
export async function stepAndFinish(page, where) {
  await press(page, 'Step');
  await page.locator('main[data-trials="1"]').waitFor();
  await expect(page.locator('.narration ol'), where).toHaveText(/\d/);
  await press(page, 'Finish');
  await reaches(page, 'done');
  await expectSound(page, where);
}
