// From the address to a page.

import { moduleFor } from '../engine/modules';
import { Pool } from '../engine/pool';
import { readLink } from '../wasm/lab';
import { button, h, reasonFor, setPage } from './dom';
import { SHOWCASE, showHome } from './home';
import { LabPage } from './lab-page';
import { allLabs } from './labs';
import { showMessage } from './message';

let lifetime = new AbortController();
let page: LabPage | undefined;
let pool: Pool | undefined;

/** Enough of the address to choose a module. The module then reads the rest. */
function labInAddress(): string {
  return /^#\/*([^/?]*)/.exec(location.hash)?.[1] ?? '';
}

function show(module: WebAssembly.Module, signal: AbortSignal): void {
  if (pool?.module !== module) {
    pool?.stop();
    pool = new Pool(module);
  }
  const link = readLink(location.hash);
  const lab = allLabs().find(({ id }) => id === labInAddress());
  if (lab) {
    page = new LabPage(lab, pool, signal);
    page.open({ ...link, lab: lab.id }, false);
  } else if (link.lab === '') {
    showHome(pool, signal);
  } else {
    showMessage(
      'No such lab',
      `There is no lab called “${link.lab.slice(0, 60)}”.`,
      h('a', { href: '#/' }, 'See all the labs'),
    );
  }
}

async function route(): Promise<void> {
  if (page?.lab.id === labInAddress()) {
    page.open({ ...readLink(location.hash), lab: page.lab.id }, true);
    return;
  }
  const isFirst = !pool;
  lifetime.abort();
  lifetime = new AbortController();
  const { signal } = lifetime;
  page = undefined;
  // What is left of the last page must not pass for this one while a module downloads.
  if (!isFirst) setPage(h('main', { class: 'message waiting', 'aria-busy': 'true' }, 'Loading…'));
  try {
    const module = await moduleFor(labInAddress() || SHOWCASE.lab);
    if (signal.aborted) return;
    show(module, signal);
  } catch (error) {
    if (signal.aborted) return;
    const retry = button('Try again', () => void route());
    showMessage(
      'The lab could not be loaded',
      `Check your connection, then try again. (${reasonFor(error)})`,
      retry,
    );
  }
  // A screen reader then says where the link has led.
  if (!isFirst) document.querySelector<HTMLElement>('h1')?.focus({ preventScroll: true });
}

export function startRouter(): Promise<void> {
  addEventListener('hashchange', () => void route());
  return route();
}
