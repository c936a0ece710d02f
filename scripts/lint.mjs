// npm run lint: formatting, lints, imports and types.

import fs from 'node:fs';
import path from 'node:path';

import { installPackages } from './lib/packages.mjs';
import { pythonWith } from './lib/python.mjs';
import { REFERENCE, reference } from './lib/reference.mjs';
import { SCRATCH, fail, run, tool } from './lib/shell.mjs';
import { cargoForBrowser } from './lib/toolchain.mjs';
import { buildWasm, readCatalog } from './lib/wasm.mjs';

installPackages();
run(['cargo', 'fmt', '--all', '--check']);
// The shell's types come from the Rust types.
buildWasm('quick');
cargoForBrowser('clippy', ['--', '-D', 'warnings']);
run(['cargo', 'clippy', '--workspace', '--all-targets', '--', '-D', 'warnings']);
run([...tool('prettier/bin/prettier.cjs'), '--check', '.']);
run([...tool('eslint/bin/eslint.js'), '--max-warnings', '0', '.']);
run([...tool('dependency-cruiser/bin/dependency-cruise.mjs'), 'www']);
run(tool('typescript/bin/tsc'));
const python = pythonWith('lint-python', 'scripts/lint-requirements.txt');
run([python, '-m', 'ruff', 'check', '--no-cache', '.']);
// QuantLib, SciPy and fontTools come without types.
const strictly = ['--disallow-untyped-defs', '--ignore-missing-imports'];
run([python, '-m', 'mypy', ...strictly, '--cache-dir', path.join(SCRATCH, 'mypy'), 'benches', 'www/fonts']);
if (fs.readFileSync(REFERENCE, 'utf8') !== reference(await readCatalog()))
  fail('docs/parameters.md is out of date. Run: npm run reference');
