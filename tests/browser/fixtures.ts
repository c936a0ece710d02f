// What a test is given. A new window costs Chromium more than most tests do, so each test worker keeps its own.

import { type Browser, type BrowserContext, test as base, expect } from '@playwright/test';

/** The one window of a test worker. Between tests its one tab is blank, or holds the app. */
class KeptWindow {
  private context: BrowserContext | undefined;

  constructor(private readonly browser: Browser) {}

  async open() {
    if (this.context) return this.context;
    this.context = await this.browser.newContext();
    await this.context.newPage();
    this.context.clock.install = () =>
      Promise.reject(new Error('A fake clock would outlast this test: use isolatedTest.'));
    return this.context;
  }

  /** The new tab comes first, since a window closes with its last. */
  async replaceTab() {
    const old = this.context.pages();
    const tab = await this.context.newPage();
    for (const page of old) {
      // It throws on a blank page, and where a test has blocked storage.
      await page.evaluate(() => localStorage.clear()).catch(() => undefined);
      await page.close();
    }
    await this.context.clearPermissions();
    return tab;
  }

  async close() {
    await this.context?.close();
    this.context = undefined;
  }
}

/** Every test also fails on a console error, an uncaught exception or a request to another origin. */
const watched = base.extend<{ faults: string[] }, { keptWindow: KeptWindow }>({
  keptWindow: [
    async ({ browser }, use) => {
      const window = new KeptWindow(browser);
      await use(window);
      await window.close();
    },
    { scope: 'worker' },
  ],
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

/** A browser context of its own, for what would outlast a tab: a service worker, or a fake clock. */
export const isolatedTest = watched.extend({
  context: async ({ context, keptWindow }, use) => {
    // Or the report of a failure would show the wrong page.
    await keptWindow.close();
    await use(context);
  },
});

const inKeptWindow = watched.extend({
  context: async ({ keptWindow }, use) => use(await keptWindow.open()),
});

/** A new tab. */
export const test = inKeptWindow.extend({
  page: async ({ context, keptWindow }, use) => {
    const [tab] = context.pages();
    await use(tab.url() === 'about:blank' ? tab : await keptWindow.replaceTab());
    // The report of a failure needs the page, and Playwright then replaces the whole worker.
    if (base.info().status === 'passed') await keptWindow.replaceTab();
  },
});

/**
 * For the tests that are made for each lab: the app stays loaded from one to the next, with its kernels compiled.
 * Each starts from a page with no lab, and may leave no route or script in the tab.
 */
export const labTest = inKeptWindow.extend({
  page: async ({ context, viewport }, use) => {
    const [page] = context.pages();
    await page.setViewportSize(viewport);
    await page.emulateMedia({ colorScheme: 'light' });
    await page.goto('./#/between-tests');
    await page.getByRole('heading', { name: 'No such lab' }).waitFor();
    await use(page);
  },
});
