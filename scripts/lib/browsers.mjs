// Finding or installing the browsers that the tests and the benchmark drive.

import fs from 'node:fs';
import path from 'node:path';

import { hasApt, install } from './debian.mjs';
import { attempt, fail, tool } from './shell.mjs';

/**
 * @param {(string | undefined)[]} candidates whole paths, or names to look for on the PATH
 * @returns {string | undefined}
 */
function locate(candidates) {
  const folders = (process.env.PATH ?? '').split(path.delimiter);
  const places = candidates.flatMap((name) =>
    name === undefined ? [] : folders.map((folder) => path.resolve(folder, name)),
  );
  return places.find((place) => fs.existsSync(place));
}

/** @returns {Promise<string>} */
export async function findChromium() {
  const { chromium } = await import('@playwright/test');
  /** @type {() => string | undefined} */
  const found = () =>
    locate([
      process.env.CHROMIUM,
      chromium.executablePath(),
      'google-chrome',
      'chromium',
      '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome',
      'C:\\Program Files\\Google\\Chrome\\Application\\chrome.exe',
    ]);
  const canUseDebians = process.getuid?.() === 0 && hasApt() && fs.existsSync('/etc/debian_version');
  if (!found() && canUseDebians) install(['chromium']);
  if (!found() && !attempt([...tool('@playwright/test/cli.js'), 'install', 'chromium']) && hasApt())
    install(['chromium']);
  return (
    found() ??
    fail('Chromium is missing. Run this, then try again:\n\n  npx playwright install --with-deps chromium')
  );
}

/**
 * Only one test needs it, so outside CI it may be missing.
 * @returns {string | undefined}
 */
export function findFirefox() {
  /** @type {() => string | undefined} */
  const found = () =>
    locate([
      process.env.FIREFOX,
      'firefox-esr',
      'firefox',
      '/Applications/Firefox.app/Contents/MacOS/firefox',
      'C:\\Program Files\\Mozilla Firefox\\firefox.exe',
    ]);
  if (!found() && process.getuid?.() === 0 && hasApt()) install(['firefox-esr']);
  return (
    found() ??
    (process.env.CI ? fail('Firefox is missing. Install it, or set FIREFOX to its program.') : undefined)
  );
}
