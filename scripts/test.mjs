// npm test: the Rust tests, and the built site in real browsers. Arguments go to Playwright.

import { findChromium, findFirefox } from './lib/browsers.mjs';
import { installPackages } from './lib/packages.mjs';
import { attemptMeanwhile, fail, run, tool } from './lib/shell.mjs';

// Most of the module is compiled on one core, so the Rust tests take another meanwhile.
const rustTests = attemptMeanwhile([process.execPath, 'scripts/test-rust.mjs']);
installPackages();
const browsers = { CHROMIUM: await findChromium(), FIREFOX: findFirefox() };
await import('./build.mjs');
if (!(await rustTests)) fail('The Rust tests failed.');
run([...tool('@playwright/test/cli.js'), 'test', ...process.argv.slice(2)], browsers);
