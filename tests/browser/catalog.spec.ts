// Walks the catalog, so every lab and preset, present and future, is opened, stepped and finished.

import { catalog, chosenLabs, expect, follow, labTest, test } from './lab';
import { pins, stepAndFinish } from './walk';

for (const { id, presets, params } of chosenLabs()) {
  labTest(`${id} runs in every preset and view`, async ({ page }) => {
    const views = params.find((param) => param.id === 'view')?.options.slice(1) ?? [];
    for (const keys of [
      ...presets.map((preset) => `preset=${preset}`),
      ...views.map((view) => `view=${view}`),
    ]) {
      await follow(page, `${id}?${keys}&run=pause`, 'paused');
      const link = (await page.locator('.source').getAttribute('href')).split('#/')[1];
      if (link !== pins[`${id}?${keys}`]?.link) await stepAndFinish(page, keys);
    }
    await page.locator('.exercise').first().waitFor();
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
