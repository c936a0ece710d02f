// From the address to a page.

import type { Pool } from '../engine/pool';
import { readLink } from '../wasm/lab';
import { h } from './dom';
import { showHome } from './home';
import { LabPage } from './lab-page';
import { allLabs } from './labs';
import { showMessage } from './message';

export function startRouter(pool: Pool): void {
  let lifetime = new AbortController();
  let page: LabPage | undefined;

  const route = (event?: Event): void => {
    const link = readLink(location.hash);
    if (page?.lab.id === link.lab) {
      page.open(link, true);
      return;
    }
    lifetime.abort();
    lifetime = new AbortController();
    page = undefined;
    const lab = allLabs().find(({ id }) => id === link.lab);
    if (lab) {
      page = new LabPage(lab, pool, lifetime.signal);
      page.open(link, false);
    } else if (link.lab === '') {
      showHome(pool, lifetime.signal);
    } else {
      const contents = h('a', { href: '#/' }, 'See all the labs');
      showMessage('No such lab', `There is no lab called “${link.lab.slice(0, 60)}”.`, contents);
    }
    if (event) {
      scrollTo(0, 0);
      // A screen reader then says where the link has led.
      document.querySelector<HTMLElement>('h1')?.focus({ preventScroll: true });
    }
  };

  addEventListener('hashchange', route);
  route();
}
