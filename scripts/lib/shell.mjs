// Running other programs, the same way on Linux, macOS and Windows.

import { spawn, spawnSync } from 'node:child_process';
import path from 'node:path';
import { fileURLToPath } from 'node:url';

export const ROOT = path.resolve(path.dirname(fileURLToPath(import.meta.url)), '..', '..');

/** Where everything that is built on the way goes. */
export const SCRATCH = path.resolve(ROOT, process.env.CARGO_TARGET_DIR ?? 'target');

/**
 * Ends the script with a message and no stack trace.
 * @param {string} message
 * @returns {never}
 */
export function fail(message) {
  console.error(`\n${message}\n`);
  process.exit(1);
}

/**
 * Runs a program in the project's folder and says whether it succeeded.
 * @param {string[]} command
 * @param {NodeJS.ProcessEnv} [env]
 * @returns {boolean}
 */
export function attempt([program = '', ...args], env = {}) {
  return (
    spawnSync(program, args, { cwd: ROOT, stdio: 'inherit', env: { ...process.env, ...env } }).status === 0
  );
}

/**
 * @param {string[]} command
 * @param {NodeJS.ProcessEnv} [env]
 * @returns {void}
 */
export function run(command, env = {}) {
  if (!attempt(command, env)) fail(`This failed: ${command.join(' ')}`);
}

/**
 * `attempt`, while this script goes on. The program ends with the script at the latest.
 * @param {string[]} command
 * @returns {Promise<boolean>}
 */
export function attemptMeanwhile([program = '', ...args]) {
  const child = spawn(program, args, { cwd: ROOT, stdio: 'inherit' });
  const stop = () => void child.kill();
  process.on('exit', stop);
  return new Promise((resolve) => {
    child.on('error', () => resolve(false));
    child.on('close', (status) => {
      process.off('exit', stop);
      resolve(status === 0);
    });
  });
}

/**
 * What a program prints, or undefined if it is missing or fails.
 * @param {string[]} command
 * @returns {string | undefined}
 */
export function output([program = '', ...args]) {
  const result = spawnSync(program, args, { cwd: ROOT, encoding: 'utf8', maxBuffer: 1 << 28 });
  return result.status === 0 ? result.stdout.trim() : undefined;
}

/**
 * A script of an npm package, run by this Node: the `.cmd` wrappers of Windows would need a shell.
 * @param {string} script relative to node_modules
 * @returns {string[]}
 */
export function tool(script) {
  return [process.execPath, path.join(ROOT, 'node_modules', script)];
}
