// A lab's page: the bar, the address and the keys, around a view of the running lab.

import { explore } from '../explore/explore';
import type { RunningLab } from '../lab/running-lab';
import { h, setAttributes, setPage } from '../ui/dom';
import { keepAddress } from './address';
import { header } from './header';
import { Presenter } from './present';
import { listenForShortcuts } from './shortcuts';
import { labTools } from './tools';

export function showLab(running: RunningLab, lifetime: AbortSignal): void {
  const { lab } = running.settings;
  keepAddress(running, lifetime);
  const presenter = new Presenter(running.settings, lifetime);
  listenForShortcuts(running, presenter, lifetime);
  const main = h('main', { class: 'lab' }, ...explore(running, lifetime));
  running.status.watch(
    ({ state, shown }) => setAttributes(main, { 'data-state': state, 'data-trials': shown }),
    lifetime,
  );
  document.title = `${lab.title} · Monte Carlo Lab`;
  setPage(header(lab, [...labTools(running, lifetime), presenter.button]), main);
}
