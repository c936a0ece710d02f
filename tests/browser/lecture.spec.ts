import fs from 'node:fs';

import jsQR from 'jsqr';

import { digits, expect, field, ink, open, press, reaches, readout, test, type } from './lab';
import { serve } from './server';

test('Present is large, and is driven by keys and a clicker', async ({ page }) => {
  await open(page, 'acceptance-rejection?run=pause', 'paused');
  const typeSize = () =>
    page
      .locator('.plot')
      .first()
      .evaluate((plot) => parseFloat(getComputedStyle(plot).fontSize));
  const ordinary = await typeSize();
  await press(page, 'Present');
  await expect(page).toHaveURL(/present=1/);
  await expect(page.locator('.lesson')).toBeHidden();
  expect(await typeSize()).toBeGreaterThan(1.3 * ordinary);

  await page.keyboard.press('ArrowRight');
  await reaches(page, 'paused', 1);
  await page.keyboard.press('Space');
  await reaches(page, 'running');
  await page.keyboard.press('ArrowLeft');
  await reaches(page, 'paused', 0);
  await page.keyboard.press('PageDown');
  await expect(field(page, 'a')).toHaveValue('2.0736');
  await page.keyboard.press('PageUp');
  await expect(field(page, 'a')).toHaveValue('3');
  await page.keyboard.press('?');
  await expect(page.getByRole('dialog')).toContainText('Next preset');
  await press(page, 'Close');
  await page.keyboard.press(']');
  await expect(page).toHaveURL(/transformations\?present=1/);
  await expect(page.locator('html')).toHaveAttribute('data-mode', 'present');
  await page.keyboard.press('p');
  await expect(page.locator('.lesson')).toBeVisible();
});

async function download(page, name) {
  const [file] = await Promise.all([
    page.waitForEvent('download'),
    page.getByRole('button', { name }).click(),
  ]);
  return fs.readFileSync(await file.path());
}

test('a pinned run stays on the same axes as the next', async ({ page }) => {
  await open(page, 'acceptance-rejection?a=6&run=finish');
  await press(page, 'Pin');
  await type(page, 'a', '2.5');
  await reaches(page, 'done');
  await expect(page.locator('.pin-note')).toHaveText('Pinned in grey: Constant 6');
  await expect(page.locator('[data-readout=acceptance]')).toContainText(/pinned 16\.\d+%/);
  const drawing = async () => {
    await press(page, 'Export');
    const svg = String(await download(page, 'Darts under the envelope as SVG'));
    await press(page, 'Close');
    return { reachesSix: />\s*6\s*</.test(svg), dots: svg.split('<circle').length };
  };
  const both = await drawing();
  await press(page, 'Pin');
  const alone = await drawing();
  expect([both.reachesSix, alone.reachesSix]).toEqual([true, false]);
  expect(both.dots).toBeGreaterThan(alone.dots);
});

test('Share gives the link, the same link as a QR code, and a frame that works on another site', async ({
  page,
  context,
}) => {
  await context.grantPermissions(['clipboard-read', 'clipboard-write']);
  await open(page, 'acceptance-rejection?preset=normal&seed=9&run=finish');
  const expected = await digits(page);
  await press(page, 'Share');
  await press(page, 'Copy link');
  await expect(page.getByRole('dialog')).toContainText('Copied.');
  const link = await page.evaluate(() => navigator.clipboard.readText());
  expect(link).toMatch(/#\/acceptance-rejection\?v=1&seed=9&trials=100000&target=/);
  const { size, pixels } = await page.locator('.qr').evaluate((code) => {
    const size = 4 * code.width;
    const context = new OffscreenCanvas(size, size).getContext('2d');
    context.imageSmoothingEnabled = false;
    context.drawImage(code, 0, 0, size, size);
    return { size, pixels: context.getImageData(0, 0, size, size).data };
  });
  expect(jsQR(new Uint8ClampedArray(pixels), size, size).data).toBe(link);

  const snippet = await page.getByLabel('Embed code').inputValue();
  const folder = test.info().outputPath();
  fs.mkdirSync(folder, { recursive: true });
  fs.writeFileSync(`${folder}/index.html`, `<link rel="icon" href="data:,">${snippet}`);
  const course = await serve(() => folder);
  await page.addInitScript(() =>
    Object.defineProperty(window, 'localStorage', {
      get() {
        throw new DOMException('Storage is blocked', 'SecurityError');
      },
    }),
  );
  await page.goto(course.address.replace('127.0.0.1', 'localhost'));
  const frame = await (await page.waitForSelector('iframe')).contentFrame();
  await reaches(frame, 'done');
  expect(await digits(frame)).toEqual(expected);
  await expect(frame.locator('.column')).toBeHidden();
  expect(Math.min(...(await ink(frame)))).toBeGreaterThan(0);
  course.close();
});

test('every export holds what is on the screen', async ({ page }) => {
  await open(page, 'acceptance-rejection?trials=150000&run=pause', 'paused');
  await press(page, '+100');
  await reaches(page, 'paused', 100);
  const { value } = await readout(page, 'acceptance');
  await press(page, 'Export');
  const rows = async (name) => {
    const text = String(await download(page, name));
    expect(text[0]).toBe('\ufeff');
    return text
      .slice(1)
      .trimEnd()
      .split('\r\n')
      .map((line) => line.split(','));
  };

  const png = await download(page, 'Accepted values as PNG');
  expect([png.toString('latin1', 1, 4), png.readUInt32BE(16), png.readUInt32BE(20)]).toEqual([
    'PNG',
    1800,
    1120,
  ]);
  const svg = String(await download(page, 'Accepted values as SVG'));
  const words = await page.evaluate(
    (text) =>
      new DOMParser().parseFromString(text, 'image/svg+xml').querySelector('svg:not(:has(parsererror))')
        .textContent,
    svg,
  );
  expect(words).toContain('Accepted values');

  const bars = (await rows('Accepted values as CSV')).filter(([series]) => series === 'accepted');
  expect(bars.reduce((area, [, from, height, to]) => area + height * (to - from), 0)).toBeCloseTo(1, 12);

  const [names, acceptance] = await rows('Readouts as CSV');
  expect(names).toEqual(['readout', 'label', 'value', 'standard_error', 'exact', 'link']);
  expect(Number(acceptance[2])).toBe(value);

  const raw = await rows(/Raw trials/);
  expect(raw.length).toBe(101);
  expect(raw.slice(1).filter((row) => row[5] !== '').length / 100).toBe(value);

  await press(page, 'Close');
  await press(page, 'Finish');
  await reaches(page, 'done');
  await press(page, 'Export');
  expect((await rows(/Raw trials/)).length).toBe(100_001);

  await open(page, `${acceptance[5].split('#/')[1]}&run=finish`);
  expect((await readout(page, 'acceptance')).value).toBe(value);
});

test('a handout has the figures and the lesson, and no buttons', async ({ page }) => {
  await open(page, 'acceptance-rejection?run=finish');
  await page.emulateMedia({ media: 'print' });
  await expect(page.getByRole('button')).toHaveCount(0);
  await expect(page.getByRole('img')).toHaveCount(3);
  await expect(page.getByText('Where it fails')).toBeVisible();
  await expect(page.locator('.source')).toHaveAttribute('href', /seed=42/);
});
