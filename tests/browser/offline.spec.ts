import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import { pathToFileURL } from 'node:url';

import { catalog, digits, expect, follow, isolatedTest as test, open, press, reaches } from './lab';
import { serve } from './server';

test.use({ serviceWorkers: 'allow' });

const isCached = (page) => page.waitForFunction(() => navigator.serviceWorker.controller);

async function runEveryLab(page) {
  for (const { id } of catalog()) {
    await follow(page, `${id}?trials=64&run=finish`);
    await page.locator('.exercise').first().waitFor();
  }
  await press(page, 'Share');
  await page.locator('.qr').waitFor();
}

test('after one visit every lab works with the server gone', async ({ page }) => {
  const site = await serve(() => 'dist');
  await page.goto(`${site.address}#/box-muller?run=finish`);
  await isCached(page);
  site.close();
  await page.reload();
  await reaches(page, 'done');
  await runEveryLab(page);
});

test('a new release waits, then replaces the cached one whole', async ({ page }) => {
  const next = test.info().outputPath('next');
  fs.cpSync('dist', next, { recursive: true });
  const lesson = fs.readdirSync(`${next}/assets`).find((name) => name.startsWith('box-muller-'));
  fs.writeFileSync(
    `${next}/assets/new-${lesson}`,
    fs.readFileSync(`${next}/assets/${lesson}`, 'utf8').replace('Why it works', 'Second edition'),
  );
  fs.rmSync(`${next}/assets/${lesson}`);
  // As in a real build, whatever names a changed file is itself renamed.
  const scripts = fs
    .readdirSync(`${next}/assets`)
    .filter((name) => name.endsWith('.js') && !name.startsWith('new-'));
  const renamed = (text) =>
    [lesson, ...scripts].reduce((whole, name) => whole.replaceAll(name, `new-${name}`), text);
  for (const name of scripts) {
    fs.writeFileSync(
      `${next}/assets/new-${name}`,
      renamed(fs.readFileSync(`${next}/assets/${name}`, 'utf8')),
    );
    fs.rmSync(`${next}/assets/${name}`);
  }
  fs.writeFileSync(`${next}/index.html`, renamed(fs.readFileSync(`${next}/index.html`, 'utf8')));
  // Imported here, since it brings the whole bundler with it.
  await (await import('../../scripts/lib/site.mjs')).writeServiceWorker(next);

  let release = 'dist';
  const site = await serve(() => release);
  await page.goto(`${site.address}#/acceptance-rejection?run=finish`);
  await isCached(page);
  release = next;
  await page.reload();
  await page.getByText('A new version is ready.').waitFor();
  await follow(page, 'box-muller?run=finish');
  await expect(page.locator('.prose')).toContainText('Why it works');
  await press(page, 'Reload');
  await expect(page.locator('.prose')).toContainText('Second edition');
  const oldScripts = () =>
    page.evaluate(async () => {
      const requests = await Promise.all(
        (await caches.keys()).map(async (name) => (await caches.open(name)).keys()),
      );
      return requests.flat().filter(({ url }) => /assets\/(?!new-).*\.js/.test(url)).length;
    });
  await expect.poll(oldScripts).toBe(0);
  site.close();
});

test('the single file is offered, and runs every lab from a disk with the same digits', async ({ page }) => {
  await open(page, 'hedging?run=finish');
  const expected = await digits(page);
  await press(page, 'Export');
  const [download] = await Promise.all([
    page.waitForEvent('download'),
    page.getByRole('link', { name: 'Download' }).click(),
  ]);
  const file = test.info().outputPath('usb stick', 'monte-carlo-lab.html');
  await download.saveAs(file);

  const requests = [];
  page.on(
    'request',
    (request) =>
      /^(http|file)/.test(request.url()) && !request.isNavigationRequest() && requests.push(request.url()),
  );
  await page.goto(`${pathToFileURL(file)}#/hedging?run=finish`);
  await reaches(page, 'done');
  expect(await digits(page)).toEqual(expected);
  await runEveryLab(page);
  expect(requests).toEqual([]);
});

test('the command serves the site on loopback, or copies it', async ({ page }) => {
  const command = 'bin/monte-carlo-lab.mjs';
  const server = spawn(process.execPath, [command, '--port', '0']);
  try {
    const [address] = /http:\/\/127\.0\.0\.1:\d+\//.exec(String(await once(server.stdout, 'data')));
    await page.goto(`${address}#/box-muller?run=finish`);
    await reaches(page, 'done');
    expect(() =>
      execFileSync(process.execPath, [command, '--port', new URL(address).port], { stdio: 'pipe' }),
    ).toThrow(/is in use/);
  } finally {
    await page.goto('about:blank');
    server.kill();
  }
  expect(() => execFileSync(process.execPath, [command, '--port', 'x'], { stdio: 'pipe' })).toThrow(
    /whole number/,
  );
  const copy = test.info().outputPath('copy');
  execFileSync(process.execPath, [command, '--out', copy]);
  expect(fs.readdirSync(copy, { recursive: true })).toEqual(fs.readdirSync('dist', { recursive: true }));
  expect(fs.readFileSync(`${copy}/third-party-notices.txt`, 'utf8')).toMatch(/^plotters 0\.3[^]*^katex /m);
});
