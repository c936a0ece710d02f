// npm test: the Rust tests, then the built site in real browsers. Arguments go to Playwright.

import { findChromium, findFirefox } from './lib/browsers.mjs';
import { installPackages } from './lib/packages.mjs';
import { run, tool } from './lib/shell.mjs';

installPackages();
const browsers = { CHROMIUM: await findChromium(), FIREFOX: findFirefox() };
await import('./build.mjs');
run(['cargo', 'test', '--quiet'], { LABS: undefined });
run([...tool('@playwright/test/cli.js'), 'test', ...process.argv.slice(2)], browsers);
