// The run controls.

import { count } from '../common/text';
import { PACES, type Pace } from '../engine/pace';
import type { Player } from '../engine/player';
import type { RunningLab } from '../lab/running-lab';
import { button, h, setAttributes, setText } from '../ui/dom';

export function runButtons(
  { player, status }: Pick<RunningLab, 'player' | 'status'>,
  lifetime: AbortSignal,
): HTMLElement {
  const toggle = button('Run', () => player.toggle(), { class: 'primary toggle' });
  const buttons = [
    toggle,
    button('Step', () => player.step(1), { title: 'One trial, line by line' }),
    button('+100', () => player.step(100)),
    button('Finish', () => player.finish()),
    button('Reset', () => player.reset()),
  ];
  status.watch(({ state, mode }) => {
    const isPlaying = state === 'running' && mode !== 'pause';
    setText(toggle, isPlaying ? 'Pause' : 'Run');
    toggle.classList.toggle('playing', isPlaying);
    for (const control of buttons) control.disabled = state === 'error';
  }, lifetime);
  return h('div', { class: 'run-buttons' }, ...buttons);
}

export function paceMenu(player: Pick<Player, 'pace'>): HTMLElement {
  const menu = h(
    'select',
    { name: 'pace' },
    ...Object.entries(PACES).map(([value, label]) => h('option', { value }, label)),
  );
  menu.value = player.pace;
  menu.addEventListener('change', () => (player.pace = menu.value as Pace));
  return h('label', { class: 'pace' }, h('span', {}, 'Pace'), menu);
}

export function pinButton(
  source: Pick<RunningLab, 'status' | 'latest' | 'pinned' | 'togglePin'>,
  lifetime: AbortSignal,
): HTMLElement {
  const { status, latest, pinned } = source;
  const pin = button('Pin', () => source.togglePin(), {
    class: 'quiet pin',
    title: 'Keep these results in grey, to compare with the next',
  });
  const show = (): void => {
    const isPinned = pinned.value !== undefined;
    const hasResults = latest.value !== undefined && status.value.state !== 'error';
    setAttributes(pin, { 'aria-pressed': String(isPinned), disabled: !hasResults && !isPinned });
  };
  status.subscribe(show, lifetime);
  pinned.watch(show, lifetime);
  return pin;
}

export function runProgress(
  status: RunningLab['status'],
  trialName: string,
  lifetime: AbortSignal,
): HTMLElement {
  const text = h('span', { class: 'progress-text' });
  const bar = h('progress', { max: 1, value: 0, 'aria-label': 'Progress' });
  status.watch(({ state, shown, trials, fitting }) => {
    if (fitting !== undefined) {
      setText(text, `Preparing: ${String(Math.round(100 * fitting))}%`);
      bar.value = fitting;
    } else if (trials !== undefined || state === 'error') {
      const part = shown === trials ? '' : `${count(shown)} of `;
      setText(text, trials === undefined ? '' : `${part}${count(trials)} ${trialName}`);
      bar.value = shown / (trials ?? 1) || 0;
    }
  }, lifetime);
  return h('div', { class: 'progress' }, text, bar);
}
