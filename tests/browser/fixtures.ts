// What a test is given. A new window costs Chromium more than most tests do, so each test worker keeps its own.

import { type BrowserContext, type Page, test as base, expect } from '@playwright/test';

const clearStorage = (page: Page) =>
  // It throws on a blank page, and where a test has blocked it.
  page.evaluate(() => localStorage.clear()).catch(() => undefined);

/** A test has a new tab. It also fails on a console error, an uncaught exception or a request to another origin. */
export const test = base.extend<{ faults: string[] }, { kept: { context?: BrowserContext; page?: Page } }>({
  kept: [
    async ({ browser }, use) => {
      await use({});
      for (const context of browser.contexts()) await context.close();
    },
    { scope: 'worker' },
  ],
  context: async ({ browser, serviceWorkers, kept }, use) => {
    // A service worker and its cache would outlast the tab.
    const context =
      serviceWorkers === 'allow' ? await browser.newContext() : (kept.context ??= await browser.newContext());
    const blank = context.pages()[0] ?? (await context.newPage());
    await use(context);
    if (context !== kept.context) return context.close();
    for (const page of context.pages().filter((page) => page !== blank)) {
      await clearStorage(page);
      await page.close();
    }
    await context.clearPermissions();
  },
  faults: [
    async ({ page }, use) => {
      const faults: string[] = [];
      const listeners = Object.entries({
        console: (message) => message.type() === 'error' && faults.push(message.text()),
        pageerror: (error) => faults.push(error.message),
        request: (request) => {
          const isAway =
            request.url().startsWith('http') &&
            new URL(request.url()).origin !==
              new URL(page.url() === 'about:blank' ? request.url() : page.url()).origin;
          if (isAway && request.frame() === page.mainFrame() && !request.isNavigationRequest())
            faults.push(`request to ${request.url()}`);
        },
      });
      for (const [event, listener] of listeners) page.on(event, listener);
      await use(faults);
      for (const [event, listener] of listeners) page.off(event, listener);
      expect(faults).toEqual([]);
    },
    { auto: true },
  ],
});

/**
 * For the tests that are made for each lab: the app stays loaded from one to the next, with its kernels compiled.
 * Each starts from a page with no lab, and may leave no route or script in the tab.
 */
export const labTest = test.extend({
  page: async ({ browser, kept, viewport }, use) => {
    const page = (kept.page ??= await (await browser.newContext()).newPage());
    await page.setViewportSize(viewport);
    await page.emulateMedia({ colorScheme: 'light' });
    await page.goto('./#/between-tests');
    await page.getByRole('heading', { name: 'No such lab' }).waitFor();
    await use(page);
  },
});
