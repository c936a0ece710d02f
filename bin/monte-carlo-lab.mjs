#!/usr/bin/env node
// Serves the built site, or copies it to a folder.

import fs from 'node:fs';
import http from 'node:http';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';

import sirv from 'sirv';

const SITE = fileURLToPath(new URL('../dist', import.meta.url));
const DEFAULT_PORT = 8080;
const USAGE = `Usage: monte-carlo-lab [--host ADDRESS] [--port NUMBER]
       monte-carlo-lab --out FOLDER

  --host   the address to listen on (default 127.0.0.1: this computer only)
  --port   the port (default ${String(DEFAULT_PORT)}, or any free one if that is taken; 0 for any)
  --out    copy the site into this folder, for any static server, and exit`;

/**
 * @param {unknown} error
 * @returns {never}
 */
function fail(error) {
  console.error(`monte-carlo-lab: ${error instanceof Error ? error.message : String(error)}`);
  process.exit(1);
}

/**
 * @param {string} host
 * @param {string | undefined} port
 * @returns {void}
 */
function serve(host, port) {
  if (port !== undefined && !(/^\d{1,5}$/.test(port) && Number(port) <= 65535))
    fail(`--port must be a whole number from 0 to 65535, not "${port}".`);
  if (host === '') fail('--host needs an address.');
  const server = http.createServer(sirv(SITE, { etag: true, maxAge: 0 }));
  server.on('error', (/** @type {NodeJS.ErrnoException} */ error) => {
    if (error.code !== 'EADDRINUSE') fail(`cannot listen on ${host}: ${error.message}`);
    if (port !== undefined) fail(`port ${port} is in use. Choose another with --port.`);
    server.listen(0, host);
  });
  server.on('listening', () => {
    const bound = /** @type {import('node:net').AddressInfo} */ (server.address());
    console.log(
      `Monte Carlo Lab is at http://${host.includes(':') ? `[${host}]` : host}:${String(bound.port)}/`,
    );
  });
  server.listen(Number(port ?? DEFAULT_PORT), host);
}

try {
  const text = /** @type {const} */ ({ type: 'string' });
  const { values } = parseArgs({
    options: { host: text, port: text, out: text, help: { type: 'boolean', short: 'h' } },
  });
  if (values.help) {
    console.log(USAGE);
  } else if (!fs.existsSync(SITE)) {
    fail('the site is not built. Run: npm run build');
  } else if (values.out === undefined) {
    serve(values.host ?? '127.0.0.1', values.port);
  } else if (values.out === '' || values.host !== undefined || values.port !== undefined) {
    fail('--out takes a folder, and no --host or --port.');
  } else {
    fs.cpSync(SITE, values.out, { recursive: true });
    console.log(`Copied the site to ${values.out}`);
  }
} catch (error) {
  fail(`${error instanceof Error ? error.message : String(error)}\n\n${USAGE}`);
}
