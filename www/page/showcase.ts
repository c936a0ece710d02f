// The lab that plays on the first page.

import { prefersStillness } from '../common/motion';
import { count } from '../common/text';
import { loadingSign } from '../controls/loading';
import type { Pool } from '../engine/pool';
import { FigureView } from '../figures/view';
import { findLab } from '../lab/catalog';
import { RunningLab } from '../lab/running-lab';
import { button, h, setText } from '../ui/dom';

const SHOWCASE = { lab: 'acceptance-rejection', trials: 2000 };

export function showcase(pool: Pool, lifetime: AbortSignal): HTMLElement | undefined {
  const lab = findLab(SHOWCASE.lab);
  if (!lab) return undefined;
  const { settings, player, status, latest, refusals } = new RunningLab(lab, pool, lifetime);
  settings.open(`?trials=${SHOWCASE.trials}&run=${prefersStillness() ? 'finish' : 'play'}`);

  const view = new FigureView(lifetime);
  const caption = h('span');
  const toggle = button('Pause', () => player.toggle(), { class: 'quiet' });
  latest.subscribe((now) => {
    if (!now) return;
    const { figures, readouts, trials } = now.frame;
    if (figures[0]) view.show(figures[0], undefined, now.animate);
    if (!readouts[0]) return;
    const [{ label }, { value, footnote }] = readouts[0];
    setText(caption, `${count(trials)} darts · ${label} ${value}, ${footnote}`);
  }, lifetime);
  refusals.subscribe(([first]) => {
    if (first) setText(caption, first.message);
  }, lifetime);
  status.watch(({ state, mode }) => {
    setText(toggle, state === 'running' && mode !== 'pause' ? 'Pause' : 'Run');
    toggle.disabled = state === 'error';
  }, lifetime);
  return h(
    'div',
    { class: 'showcase' },
    view.element,
    loadingSign(lifetime),
    h('p', {}, caption, toggle, h('a', { href: `#/${lab.id}` }, 'Open this lab')),
  );
}
