// npm runs this when it packs the project or installs it from git, which need the site built,
// and after a plain install in the checkout, which does not.

import fs from 'node:fs';

import { ROOT } from './lib/shell.mjs';

const isInCheckout = fs.realpathSync(process.env.INIT_CWD ?? ROOT).startsWith(fs.realpathSync(ROOT));
if (!isInCheckout || ['pack', 'publish'].includes(process.env.npm_command ?? '')) await import('./build.mjs');
