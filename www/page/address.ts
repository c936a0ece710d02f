// The address bar follows the settings, and each gesture is one step of Back.

import type { RunningLab } from '../lab/running-lab';
import { wholeAddress } from '../ui/dom';

/** Changes to one key that follow each other this closely, in milliseconds, are one gesture. */
const ONE_GESTURE = 800;
/** Browsers limit how often the address may change. */
const ADDRESS_INTERVAL = 350;

export function keepAddress(
  { settings, status }: Pick<RunningLab, 'settings' | 'status'>,
  lifetime: AbortSignal,
): void {
  let lastChange = { keys: '', at: -Infinity };
  let lastWrite = -Infinity;
  let pendingWrite: number | undefined;

  const cancel = (): void => {
    clearTimeout(pendingWrite);
    pendingWrite = undefined;
  };
  const write = (replace: boolean): void => {
    cancel();
    lastWrite = performance.now();
    const address = wholeAddress(settings.fragment(settings.pageKeys));
    try {
      if (replace) history.replaceState(null, '', address);
      else if (address !== location.href) history.pushState(null, '', address);
    } catch {
      // A sandboxed frame may not change its address, and the lab works without.
    }
  };
  const record = (keys: string[]): void => {
    const change = { keys: keys.join(), at: performance.now() };
    const continues =
      keys.length === 1 && change.keys === lastChange.keys && change.at - lastChange.at < ONE_GESTURE;
    lastChange = change;
    cancel();
    const wait = continues ? lastWrite + ADDRESS_INTERVAL - change.at : 0;
    if (wait > 0) pendingWrite = window.setTimeout(() => write(true), wait);
    else write(continues);
  };

  settings.changes.subscribe((change) => {
    if ('keys' in change) {
      record(change.keys);
    } else if (change.kind === 'link') {
      cancel();
      lastChange.keys = '';
    } else if (change.kind === 'read' && change.amended && settings.remarks.refusals.length === 0) {
      // Only the module can name every parameter.
      write(true);
    }
  }, lifetime);
  // A run that has come to rest is one that the address replays.
  status.subscribe(({ state }) => {
    if (state !== 'running' && pendingWrite !== undefined) write(true);
  }, lifetime);
  lifetime.addEventListener('abort', cancel);
}
