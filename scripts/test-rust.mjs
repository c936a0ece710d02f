// The Rust half of npm test.

import os from 'node:os';

import { run } from './lib/shell.mjs';

// The module is being built meanwhile and takes longer, so it goes first wherever the two want the same core.
os.setPriority(os.constants.priority.PRIORITY_BELOW_NORMAL);

run(['cargo', 'test', '--quiet', '--lib']);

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
