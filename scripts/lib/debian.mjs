// Installing Debian's packages, where that is the way to get a tool.

import { attempt, fail, output } from './shell.mjs';

/** @returns {boolean} */
export function hasApt() {
  return output(['apt-get', '--version']) !== undefined;
}

/**
 * Installs whichever are missing or, without the right to, prints the command that will.
 * @param {string[]} packages
 * @returns {boolean} whether they are all there now
 */
export function install(packages) {
  const missing = packages.filter(
    (name) => output(['dpkg-query', '-W', '-f=${db:Status-Status}', name]) !== 'installed',
  );
  if (missing.length === 0) return true;
  // Without --no-remove, apt would take away a Debian rustup or rustc that conflicts with these.
  const command = ['apt-get', 'install', '-y', '--no-remove', ...missing];
  if (process.getuid?.() !== 0) {
    fail(
      `Some system packages are missing. Run this, then try again:\n\n  sudo sh -c 'apt-get update && ${command.join(' ')}'`,
    );
  }
  attempt(['apt-get', 'update']);
  return attempt(command, { DEBIAN_FRONTEND: 'noninteractive' });
}
