// Builds dist/ from the shell and the module in www/wasm.

import fs from 'node:fs';
import path from 'node:path';

import { build } from 'vite';
import { generateSW } from 'workbox-build';

import { publicCatalog } from './catalog.mjs';
import { thirdPartyNotices } from './notices.mjs';
import { withPolicy } from './policy.mjs';
import { ROOT, fail } from './shell.mjs';
import { singleFile } from './single-file.mjs';
import { readCatalog } from './wasm.mjs';

export const DIST = path.join(ROOT, 'dist');
const SINGLE_FILE = 'monte-carlo-lab.html';

/**
 * Writes the service worker that caches a site as one release.
 * @param {string} site
 * @returns {Promise<void>}
 */
export async function writeServiceWorker(site) {
  const { warnings } = await generateSW({
    globDirectory: site,
    globPatterns: ['**/*'],
    globIgnores: [SINGLE_FILE],
    swDest: path.join(site, 'sw.js'),
    cacheId: 'monte-carlo-lab',
    dontCacheBustURLsMatching: /^assets\//,
    // Course sites add parameters of their own to a link.
    ignoreURLParametersMatching: [/./],
    maximumFileSizeToCacheInBytes: 20e6,
    clientsClaim: true,
    inlineWorkboxRuntime: true,
    sourcemap: false,
    mode: 'production',
  });
  if (warnings.length > 0) fail(warnings.join('\n'));
}

/** @returns {Promise<void>} */
export async function buildSite() {
  /** @type {(name: string, text: string) => void} */
  const write = (name, text) => fs.writeFileSync(path.join(DIST, name), text);
  await build({ root: ROOT, logLevel: 'warn' });
  write(
    'index.html',
    withPolicy(fs.readFileSync(path.join(DIST, 'index.html'), 'utf8'), {
      scripts: "'self'",
      files: "'self'",
      workers: "'self'",
    }),
  );
  write('catalog.json', JSON.stringify(publicCatalog(await readCatalog()), null, 1));
  const notices = thirdPartyNotices();
  write('third-party-notices.txt', notices);
  write(SINGLE_FILE, await singleFile(notices));
  await writeServiceWorker(DIST);
}
