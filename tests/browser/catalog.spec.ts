// Walks the catalog, so every lab and preset, present and future, is opened, stepped and finished.

import { catalog, expect, follow, ink, open, press, reaches, test } from './lab';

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

for (const { id, presets, params } of catalog()) {
  test(`${id} runs in every preset and view`, async ({ page }) => {
    await open(page, `${id}?run=pause`, 'paused');
    const views = params.find((param) => param.id === 'view')?.options.slice(1) ?? [];
    for (const keys of [
      ...presets.map((preset) => `preset=${preset}`),
      ...views.map((view) => `view=${view}`),
    ]) {
      await follow(page, `${id}?${keys}&run=pause`, 'paused');
      await press(page, 'Step');
      await page.locator('main[data-trials="1"]').waitFor();
      await expect(page.locator('.narration ol'), keys).toHaveText(/\d/);
      await press(page, 'Finish');
      await reaches(page, 'done');
      await expectSound(page, keys);
    }
    const targets = await page
      .locator('.column a[href^="#/"]')
      .evaluateAll((links) => links.map(({ hash }) => hash.slice(2).split('?')[0]));
    expect(catalog().map((lab) => lab.id)).toEqual(expect.arrayContaining(targets));
  });
}

test('catalog.json has its public form', () => {
  expect(catalog().length).toBeGreaterThanOrEqual(30);
  for (const { id, chapter, title, presets, params } of catalog()) {
    for (const text of [id, chapter, title, presets[0], ...params.flatMap((param) => [param.id, param.kind])])
      expect(text).toMatch(/\w/);
    for (const param of params.filter((param) => param.kind === 'number')) {
      expect(param.default, `${id} ${param.id}`).toBeGreaterThanOrEqual(param.min);
      expect(param.default, `${id} ${param.id}`).toBeLessThanOrEqual(param.max);
    }
  }
});

test('the first page plays, draws every thumbnail, searches and leads to a lab', async ({ page }) => {
  await page.goto('./');
  await expect(page.locator('.showcase')).toContainText('2,000 darts');
  const cards = page.locator('.chapter-cards li');
  await expect(cards.locator('h3')).toHaveText(catalog().map(({ title }) => title));
  for (const card of await cards.all()) {
    await card.scrollIntoViewIfNeeded();
    await card.locator('canvas[data-drawn]').waitFor();
  }
  await page.getByRole('searchbox').fill('marsaglia muller');
  await cards.filter({ visible: true }).first().click();
  await expect(page.locator('h1')).toHaveText('Box–Muller');
  await page.locator('a[rel=next]').click();
  await expect(page).toHaveURL(/normal-methods/);
});
