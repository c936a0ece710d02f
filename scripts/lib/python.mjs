// Python's packages, in environments of the project's own.

import fs from 'node:fs';
import path from 'node:path';

import { hasApt, install } from './debian.mjs';
import { SCRATCH, fail, output, run } from './shell.mjs';

/**
 * @param {string} name the environment's folder
 * @param {string} requirements the file that lists its packages
 * @returns {string} a Python that has them
 */
export function pythonWith(name, requirements) {
  const folder = path.join(SCRATCH, name);
  const program = path.join(folder, process.platform === 'win32' ? 'Scripts/python.exe' : 'bin/python');
  if (!fs.existsSync(program)) {
    const find = () =>
      ['python3', 'python'].find((system) => output([system, '-m', 'ensurepip', '--version']));
    if (!find() && hasApt()) install(['python3-venv']);
    run([find() ?? fail('This needs Python 3.10 or later.'), '-m', 'venv', folder]);
  }
  run([program, '-m', 'pip', 'install', '--quiet', '--disable-pip-version-check', '-r', requirements]);
  return program;
}
