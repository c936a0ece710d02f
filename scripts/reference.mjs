// npm run reference: rewrites docs/parameters.md.

import fs from 'node:fs';

import { REFERENCE, reference } from './lib/reference.mjs';
import { buildSmallModules, readCatalog } from './lib/wasm.mjs';

await buildSmallModules();
fs.writeFileSync(REFERENCE, reference(await readCatalog()));
