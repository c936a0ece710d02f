// The right-hand side of Explore: run controls, notices, figures and readouts.

import { loadingSign } from '../controls/loading';
import { type Row, seedRow } from '../controls/row';
import { paceMenu, pinButton, runButtons, runProgress } from '../controls/transport';
import { viewTabs } from '../controls/views';
import { isLoaded } from '../engine/module';
import type { RunningLab } from '../lab/running-lab';
import { announcement } from '../results/announcement';
import { noticeList, obstacle } from '../results/notices';
import { pinNote } from '../results/pin-note';
import { readoutStrip } from '../results/readouts';
import { fetchLesson } from '../teaching/lesson';
import { h, setText, wholeAddress } from '../ui/dom';

/** Leads from a frame or a handout to the lab itself. */
function sourceLink(
  { settings, status }: Pick<RunningLab, 'settings' | 'status'>,
  lifetime: AbortSignal,
): HTMLElement {
  const link = h('a', { class: 'source', target: '_blank', rel: 'noopener' });
  status.watch(({ state }) => {
    if (state === 'running') return;
    link.href = wholeAddress(settings.fragment());
    setText(link, `${settings.lab.title} · Monte Carlo Lab`);
  }, lifetime);
  return link;
}

/** On a phone the lesson lies below the first screen, so its idea stands in for the figures until they come. */
function foretaste(lab: string): HTMLElement {
  const idea = h('div');
  fetchLesson(lab).then(
    (lesson) => (idea.innerHTML = lesson?.idea ?? ''),
    // The column says so.
    () => undefined,
  );
  return h(
    'div',
    { class: 'foretaste', 'aria-hidden': 'true', inert: true },
    idea,
    h('small', {}, 'The controls and the lesson are below.'),
  );
}

/** `rows` are those elsewhere on the page, to which a refusal can point. */
export function stage(
  running: RunningLab,
  figures: HTMLElement,
  rows: Row[],
  lifetime: AbortSignal,
): HTMLElement {
  const { settings, player, status } = running;
  const trialName = settings.lab.trial_name;
  const seed = seedRow(running, lifetime);
  return h(
    'section',
    { class: 'stage', 'aria-label': 'Simulation' },
    h(
      'div',
      { class: 'transport' },
      runButtons(running, lifetime),
      paceMenu(player),
      pinButton(running, lifetime),
      runProgress(status, trialName, lifetime),
      seed.element,
    ),
    h('div', { class: 'above-figures' }, viewTabs(settings, lifetime), pinNote(running, lifetime)),
    noticeList(running, lifetime),
    h(
      'div',
      { class: 'figure-space' },
      figures,
      obstacle(running, [...rows, seed], lifetime),
      loadingSign(lifetime, isLoaded() ? undefined : foretaste(settings.lab.id)),
    ),
    readoutStrip(running, ({ minor }) => !minor, lifetime),
    sourceLink(running, lifetime),
    announcement(running, trialName, lifetime),
  );
}
