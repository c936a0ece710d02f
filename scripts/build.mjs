// npm run build: the site, in dist/.

import { installPackages } from './lib/packages.mjs';
import { buildWasm } from './lib/wasm.mjs';

installPackages();
buildWasm('release');
await (await import('./lib/site.mjs')).buildSite();
// Not on standard output, where `npm pack` prints the name of its file.
console.error('Built dist/');
