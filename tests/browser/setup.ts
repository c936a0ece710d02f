import fs from 'node:fs';
import path from 'node:path';

import { publicCatalog } from '../../scripts/lib/catalog.mjs';
import { SCRATCH } from '../../scripts/lib/shell.mjs';
import { readCatalog } from '../../scripts/lib/wasm.mjs';
import { checkChosenLabs } from './catalog';
import { serve } from './server';

/** Serves dist/ or, with DEV=1, the sources and whatever module `npm run dev` last built. */
export default async function setUp() {
  if (process.env.DEV) {
    process.env.CATALOG = path.join(SCRATCH, 'catalog.json');
    fs.mkdirSync(SCRATCH, { recursive: true });
    fs.writeFileSync(process.env.CATALOG, JSON.stringify(publicCatalog(await readCatalog())));
  }
  checkChosenLabs();
  if (process.env.DEV) {
    const { createServer } = await import('vite');
    const server = await createServer({
      logLevel: 'error',
      server: { hmr: false, watch: null, fs: { strict: false } },
    });
    await server.listen();
    process.env.SITE = server.resolvedUrls.local[0];
    return () => server.close();
  }
  const site = await serve(() => 'dist');
  process.env.SITE = site.address;
  return site.close;
}
