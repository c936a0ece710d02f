// npm runs this when it packs the project or installs it from git, which need the site built,
// and after a plain install in the checkout, which does not.

import fs from 'node:fs';
import path from 'node:path';

import { ROOT } from './lib/shell.mjs';

const here = fs.realpathSync(ROOT);

/**
 * During a global install from git, npm links the package's folder to its temporary clone, unpacks through that
 * link and then deletes the clone, which leaves no command. An empty folder in the link's place receives the files.
 * @returns {void}
 */
function replaceLinkToClone() {
  const { npm_config_global: isGlobal, npm_config_global_prefix: prefix = '' } = process.env;
  // The variable marks the inner install that makes the link, and that still needs it.
  if (isGlobal !== 'true' || process.env._PACOTE_NO_PREPARE_ || !path.basename(here).startsWith('git-clone'))
    return;
  const folder = path.join(
    prefix,
    process.platform === 'win32' ? '' : 'lib',
    'node_modules',
    'monte-carlo-lab',
  );
  if (!fs.existsSync(folder) || !fs.lstatSync(folder).isSymbolicLink() || fs.realpathSync(folder) !== here)
    return;
  fs.unlinkSync(folder);
  fs.mkdirSync(folder);
}

const isInCheckout = fs.realpathSync(process.env.INIT_CWD ?? ROOT).startsWith(here);
if (!isInCheckout || ['pack', 'publish'].includes(process.env.npm_command ?? '')) await import('./build.mjs');
replaceLinkToClone();
