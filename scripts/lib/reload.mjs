// Under `vite`, the page reloads once when www/wasm has been built again.

import fs from 'node:fs';
import path from 'node:path';

import { ROOT } from './shell.mjs';

const FILES = ['lab.js', 'lab_bg.wasm'].map((name) => path.join(ROOT, 'www', 'wasm', name));
/** Milliseconds between looks. A build is whole when two looks agree. */
const INTERVAL = 300;

/** @returns {string | undefined} undefined while a file is missing */
function stamp() {
  const stats = FILES.map((file) => fs.statSync(file, { throwIfNoEntry: false }));
  return stats.every((stat) => stat !== undefined)
    ? stats.map(({ mtimeMs, size }) => `${mtimeMs} ${size}`).join()
    : undefined;
}

/** @returns {import('vite').Plugin} */
export function reloadOnRebuild() {
  return {
    name: 'reload-on-rebuild',
    // Vite's own watcher would act on each file, while the others are missing or old.
    config: ({ server }) =>
      server?.watch === null ? null : { server: { watch: { ignored: ['**/www/wasm/**'] } } },
    configureServer({ config, environments: { client }, httpServer }) {
      if (config.server.watch === null) return;
      let served = stamp();
      let seen = served;
      const timer = setInterval(() => {
        const now = stamp();
        if (now !== undefined && now === seen && now !== served) {
          served = now;
          client.moduleGraph.invalidateAll();
          client.hot.send({ type: 'full-reload' });
        }
        seen = now;
      }, INTERVAL).unref();
      httpServer?.on('close', () => clearInterval(timer));
    },
  };
}
