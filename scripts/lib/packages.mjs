// Installs the npm packages if they are missing or out of date. It may import nothing from them.

import fs from 'node:fs';
import path from 'node:path';

import { ROOT, fail, run } from './shell.mjs';

/** @returns {void} */
export function installPackages() {
  /** @type {(name: string) => number} */
  const changed = (name) => fs.statSync(path.join(ROOT, name), { throwIfNoEntry: false })?.mtimeMs ?? 0;
  if (
    changed('node_modules/vite') > 0 &&
    changed('node_modules/.package-lock.json') >= changed('package-lock.json')
  )
    return;
  const npm = process.env.npm_execpath ?? fail('Run this through npm, as the README shows.');
  // The flags undo what an enclosing `npm install --global` or `npm pack --dry-run` would pass down.
  run([
    process.execPath,
    npm,
    'ci',
    '--ignore-scripts',
    '--include=dev',
    '--global=false',
    '--dry-run=false',
    '--prefix',
    ROOT,
  ]);
}
