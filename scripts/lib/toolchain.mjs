// Finds a Rust that can build for the browser: rustup's with its wasm target or, where that target
// cannot be downloaded, Debian's, which compiles the wasm standard library from source.

import { existsSync } from 'node:fs';
import os from 'node:os';
import path from 'node:path';

import { hasApt, install } from './debian.mjs';
import { SCRATCH, attempt, fail, output, run } from './shell.mjs';

export const TARGET = 'wasm32-unknown-unknown';

const DEBIAN_PACKAGES = [
  'rustc-web',
  'cargo-web',
  'rust-web-src',
  'rust-web-llvm',
  'rust-web-clippy',
  'lld-22',
];

/** @returns {boolean} */
function hasTarget() {
  const libraries = output(['rustc', '--print', 'target-libdir', '--target', TARGET]);
  return libraries !== undefined && existsSync(libraries);
}

/** @returns {boolean} whether Debian's Rust is the one to use */
function prepare() {
  if (output(['cargo', '--version']) === undefined)
    fail('Rust is missing. Install it from https://rustup.rs, then try again.');
  if (hasTarget()) return false;
  const hasDebians =
    hasApt() && output(['dpkg-query', '-W', '-f=${db:Status-Status}', 'rust-web-src']) === 'installed';
  if (!hasDebians && attempt(['rustup', 'target', 'add', TARGET]) && hasTarget()) return false;
  if (
    hasApt() &&
    output(['grep', '-qx', 'ID=debian', '/etc/os-release']) !== undefined &&
    install(DEBIAN_PACKAGES)
  )
    return true;
  return fail(
    `Rust cannot build for the browser yet. Run this, then try again:\n\n  rustup target add ${TARGET}`,
  );
}

/**
 * Runs `cargo rustc` or `cargo clippy` on the library, for the browser.
 * @param {'rustc' | 'clippy'} action
 * @param {string[]} args
 * @param {NodeJS.ProcessEnv} [env]
 * @returns {string} the folder that holds a folder for each profile
 */
export function cargoForBrowser(action, args, env = {}) {
  const debian = prepare();
  // Two compilers that share a folder would keep rebuilding each other's work.
  const folder = path.join(SCRATCH, debian ? 'debian' : 'browser');
  const common = ['--lib', '--target', TARGET, '--target-dir', folder];
  // The messages of panics name source files, and the site should not tell where the builder keeps them.
  const crates = path.join(process.env.CARGO_HOME ?? path.join(os.homedir(), '.cargo'), 'registry', 'src');
  const options = ['-Ctarget-feature=+simd128', `--remap-path-prefix=${crates}=`];
  const flags = { CARGO_ENCODED_RUSTFLAGS: options.join('\x1f'), ...env };
  if (debian) {
    const cargo = action === 'clippy' ? ['/usr/bin/cargo-clippy', 'clippy'] : ['/usr/bin/cargo', 'rustc'];
    const system = { PATH: `/usr/bin:${process.env.PATH ?? ''}`, RUSTC_BOOTSTRAP: '1' };
    run([...cargo, ...common, '-Zbuild-std=std,panic_abort', ...args], { ...flags, ...system });
  } else {
    run(['cargo', action, ...common, ...args], flags);
  }
  return path.join(folder, TARGET);
}
