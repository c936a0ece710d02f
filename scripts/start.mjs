// npm start: builds the site and serves it. Arguments go to the monte-carlo-lab command.

import { installPackages } from './lib/packages.mjs';
import { buildWasm } from './lib/wasm.mjs';

installPackages();
// On one's own computer the size of the download does not matter, and one module is built sooner than many.
buildWasm('release');
await (await import('./lib/site.mjs')).buildSite();
await import('../bin/monte-carlo-lab.mjs');
