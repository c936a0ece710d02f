// npm run bench [-- kernels scaling page]: measures the built site in Chromium, and prints Markdown tables.

import { spawn } from 'node:child_process';
import { once } from 'node:events';
import os from 'node:os';

import { findChromium } from '../scripts/lib/browsers.mjs';
import { ROOT, fail } from '../scripts/lib/shell.mjs';

await import('../scripts/build.mjs');
const { chromium } = await import('@playwright/test');
const { benchKernels } = await import('./kernels.mjs');
const { benchPage } = await import('./page.mjs');
const { benchScaling } = await import('./scaling.mjs');

const parts = new Map([
  ['kernels', benchKernels],
  ['scaling', benchScaling],
  ['page', benchPage],
]);
const names = process.argv.length > 2 ? process.argv.slice(2) : [...parts.keys()];
const chosen = names.map((name) => parts.get(name) ?? fail(`The parts are: ${[...parts.keys()].join(', ')}`));

const server = spawn(process.execPath, ['bin/monte-carlo-lab.mjs', '--port', '0'], { cwd: ROOT });
process.on('exit', () => server.kill());
const [site = ''] = /http\S+/.exec(String(await once(server.stdout, 'data'))) ?? [];
const browser = await chromium.launch({ executablePath: await findChromium() });
console.log(
  `${os.cpus()[0]?.model ?? 'Unknown processor'}, ${os.availableParallelism()} cores; Chromium ${browser.version()}`,
);
for (const part of chosen) await part({ browser, site });
await browser.close();
server.kill();
