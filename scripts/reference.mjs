// npm run reference: rewrites docs/parameters.md.

import fs from 'node:fs';

import { REFERENCE, reference } from './lib/reference.mjs';
import { buildWasm, readCatalog } from './lib/wasm.mjs';

buildWasm('quick');
fs.writeFileSync(REFERENCE, reference(await readCatalog()));
