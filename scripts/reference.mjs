// npm run reference: rewrites docs/parameters.md.

import fs from 'node:fs';

import { REFERENCE, reference } from './lib/reference.mjs';
import { buildChapterModules, readCatalog } from './lib/wasm.mjs';

await buildChapterModules();
fs.writeFileSync(REFERENCE, reference(await readCatalog()));
