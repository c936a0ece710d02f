// From the address to a page. No page waits for the module.

import { loadModule } from '../engine/module';
import { Pool } from '../engine/pool';
import { findLab } from '../lab/catalog';
import { RunningLab } from '../lab/running-lab';
import { plainlyDecoded } from '../lab/skim';
import { h } from '../ui/dom';
import { showHome } from './home';
import { showLab } from './lab-page';
import { showMessage } from './message';

const pool = new Pool();
let lifetime = new AbortController();
let running: RunningLab | undefined;

/** Says whether the page is a new one. */
function route(): boolean {
  const path = /^#\/*([^?]*)/.exec(location.hash)?.[1] ?? '';
  const lab = findLab(path.replace(/\/.*/s, ''));
  if (lab && lab === running?.settings.lab) {
    running.settings.open(location.hash);
    return false;
  }
  lifetime.abort();
  lifetime = new AbortController();
  running = lab && new RunningLab(lab, pool, lifetime.signal);
  if (running) {
    running.settings.open(location.hash);
    showLab(running, lifetime.signal);
  } else if (path === '') {
    showHome(pool, lifetime.signal);
  } else {
    showMessage(
      'No such lab',
      `There is no lab called “${(plainlyDecoded(path) ?? path).slice(0, 60)}”.`,
      h('a', { href: '#/' }, 'See all the labs'),
    );
  }
  return true;
}

export function startRouter(): void {
  addEventListener('hashchange', () => {
    // A download that has failed gets another try.
    void loadModule();
    // A screen reader then says where the link has led.
    if (route()) document.querySelector<HTMLElement>('h1')?.focus({ preventScroll: true });
  });
  route();
}
