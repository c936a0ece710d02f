// The run controls.

import { PACES, type Pace } from '../engine/pace';
import { button, count, h, setAttributes, setText } from './dom';
import type { LabPage } from './lab-page';

export class Transport {
  readonly element: HTMLElement;
  private readonly toggle: HTMLButtonElement;
  private readonly pin: HTMLButtonElement;
  private readonly buttons: HTMLButtonElement[];
  private readonly progress = h('span', { class: 'progress-text' });
  private readonly bar = h('progress', { max: 1, value: 0, 'aria-label': 'Progress' });

  constructor(
    private readonly page: LabPage,
    onPin: () => void,
  ) {
    const { player } = page;
    this.toggle = button('Run', () => player.toggle(), { class: 'primary toggle' });
    this.buttons = [
      this.toggle,
      button('Step', () => player.step(1), { title: 'One trial, line by line' }),
      button('+100', () => player.step(100)),
      button('Finish', () => player.finish()),
      button('Reset', () => player.reset()),
    ];
    this.pin = button('Pin', onPin, {
      class: 'quiet pin',
      title: 'Keep these results in grey, to compare with the next',
    });
    const pace = h(
      'select',
      { name: 'pace' },
      ...Object.entries(PACES).map(([value, label]) => h('option', { value }, label)),
    );
    pace.addEventListener('change', () => (player.pace = pace.value as Pace));
    this.element = h(
      'div',
      { class: 'transport' },
      h('div', { class: 'run-buttons' }, ...this.buttons),
      h('label', { class: 'pace' }, h('span', {}, 'Pace'), pace),
      this.pin,
      h('div', { class: 'progress' }, this.progress, this.bar),
      page.panel.seed,
    );
  }

  follow(isPinned: boolean): void {
    const { state, mode, shown, trials, fitting } = this.page.player;
    const isPlaying = state === 'running' && mode !== 'pause';
    setText(this.toggle, isPlaying ? 'Pause' : 'Run');
    this.toggle.classList.toggle('playing', isPlaying);
    for (const control of this.buttons) control.disabled = state === 'error';
    setAttributes(this.pin, { 'aria-pressed': String(isPinned), disabled: state === 'error' && !isPinned });
    if (fitting !== undefined) {
      setText(this.progress, `Preparing: ${String(Math.round(100 * fitting))}%`);
      this.bar.value = fitting;
    } else if (trials !== undefined || state === 'error') {
      const part = shown === trials ? '' : `${count(shown)} of `;
      setText(
        this.progress,
        trials === undefined ? '' : `${part}${count(trials)} ${this.page.lab.trial_name}`,
      );
      this.bar.value = shown / (trials ?? 1) || 0;
    }
  }
}
