// npm run dev: the shell and lessons reload as they are edited; Rust is compiled again on the next start.

import { installPackages } from './lib/packages.mjs';
import { run, tool } from './lib/shell.mjs';
import { buildWasm } from './lib/wasm.mjs';

installPackages();
buildWasm('quick');
run([...tool('vite/bin/vite.js'), ...process.argv.slice(2)]);
