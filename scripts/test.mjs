// npm test: the Rust tests, then the built site in real browsers. Arguments go to Playwright.

import { findChromium, findFirefox } from './lib/browsers.mjs';
import { installPackages } from './lib/packages.mjs';
import { attemptMeanwhile, fail, run, tool } from './lib/shell.mjs';

// Most of the module is compiled on one core, so the Rust tests take another meanwhile.
const unitTests = attemptMeanwhile(['cargo', 'test', '--quiet', '--lib']);
installPackages();
const browsers = { CHROMIUM: await findChromium(), FIREFOX: findFirefox() };
await import('./build.mjs');
if (!(await unitTests)) fail('The Rust tests failed.');

// These need the crate compiled once more, as a library. They run few trials, so it goes unoptimised.
const unoptimised = [
  'cargo',
  'test',
  '--quiet',
  '--config',
  'profile.dev.package.monte-carlo-lab.opt-level=0',
];
run([...unoptimised, '--test', '*', '--examples']);
run([...unoptimised, '--doc']);
run([...tool('@playwright/test/cli.js'), 'test', ...process.argv.slice(2)], browsers);
