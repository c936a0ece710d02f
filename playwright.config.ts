import { defineConfig } from '@playwright/test';

import { findChromium } from './scripts/lib/browsers.mjs';

export default defineConfig({
  testDir: 'tests/browser',
  globalSetup: './tests/browser/setup.ts',
  fullyParallel: true,
  workers: 2,
  forbidOnly: true,
  reporter: 'dot',
  // These only end a hang. Speed is measured by the benchmark.
  timeout: 300_000,
  expect: { timeout: 60_000 },
  use: {
    baseURL: process.env.SITE,
    viewport: { width: 1280, height: 720 },
    serviceWorkers: 'block',
    actionTimeout: 60_000,
    launchOptions: { executablePath: await findChromium() },
  },
});
