// npm run dev: serves the sources, and the page follows every edit of the shell, a lesson or the Rust.

import fs from 'node:fs';
import path from 'node:path';

import { installPackages } from './lib/packages.mjs';
import { ROOT, attemptMeanwhile, tool } from './lib/shell.mjs';
import { buildWasm } from './lib/wasm.mjs';

/** An editor may write a file twice, or several files, within this many milliseconds. */
const ONE_SAVE = 100;
/** In a process of its own, so that an error in the Rust is printed and the server goes on. */
const REBUILD = [
  process.execPath,
  '-e',
  "import('./scripts/lib/wasm.mjs').then((m) => m.buildWasm('quick'))",
];

/** @returns {void} */
function rebuildOnEdits() {
  let rebuilt = Promise.resolve(true);
  /** @type {NodeJS.Timeout | undefined} */
  let timer;
  fs.watch(path.join(ROOT, 'src'), { recursive: true }, () => {
    clearTimeout(timer);
    timer = setTimeout(() => {
      rebuilt = rebuilt.then(() => attemptMeanwhile(REBUILD));
    }, ONE_SAVE);
  });
}

installPackages();
buildWasm('quick');
rebuildOnEdits();
process.exit((await attemptMeanwhile([...tool('vite/bin/vite.js'), ...process.argv.slice(2)])) ? 0 : 1);
