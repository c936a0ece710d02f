import { fileURLToPath } from 'node:url';

import { type Plugin, defineConfig } from 'vite';

import { bakedCatalog } from './scripts/lib/baked-catalog.mjs';
import { compileLesson } from './scripts/lib/lesson.mjs';
import { reloadOnRebuild } from './scripts/lib/reload.mjs';

const lessons: Plugin = {
  name: 'lessons',
  transform: (source, id) =>
    id.endsWith('.md') ? `export default ${JSON.stringify(compileLesson(source))}` : null,
};

/** Every browser with WebAssembly SIMD reads WOFF2, so KaTeX's older formats stay out of the build. */
const woff2Only: Plugin = {
  name: 'woff2-only',
  enforce: 'pre',
  transform: (source, id) =>
    id.endsWith('katex.min.css') ? source.replace(/,url\([^)]+\.(woff|ttf)\) format\("\w+"\)/g, '') : null,
};

/** The mode `single-file` builds the parts that scripts/lib/single-file.mjs joins into one page. */
export default defineConfig(({ mode }) => {
  const single = mode === 'single-file';
  // Baking the catalog takes most of a short build, which is no cause for a warning.
  const checks = { bundlerTimings: false };
  return {
    base: './',
    cacheDir: 'target/vite',
    publicDir: false,
    plugins: [lessons, woff2Only, bakedCatalog(), reloadOnRebuild()],
    resolve: {
      alias: {
        '#host': fileURLToPath(new URL(`www/host/${single ? 'single-file' : 'site'}.ts`, import.meta.url)),
      },
    },
    server: { host: '127.0.0.1', watch: { ignored: ['**/target/**'] } },
    build: single
      ? {
          assetsInlineLimit: Infinity,
          chunkSizeWarningLimit: Infinity,
          cssCodeSplit: false,
          modulePreload: false,
          rolldownOptions: { checks, output: { codeSplitting: false } },
        }
      : { assetsInlineLimit: 0, modulePreload: { polyfill: false }, rolldownOptions: { checks } },
  };
});
