// Present and embed modes, and the keys that drive a lab from the lectern.

import { openDialog } from '../dialogs/dialog';
import { button, h, setAttributes } from './dom';
import type { LabPage } from './lab-page';
import { neighbours } from './labs';
import { REPAINT } from './theme';

interface Shortcut {
  keys: string[];
  names: string;
  does: string;
  act: () => void;
  /** These keys scroll the lesson, except while presenting. */
  presentingOnly?: boolean;
}

/** Whether the focused element has its own use for a key. */
function isTaken(target: EventTarget | null, key: string): boolean {
  if (!(target instanceof Element)) return false;
  if (target.closest('dialog, textarea, input[type=text]'))
    return key !== 'Escape' || target.closest('dialog') !== null;
  if (key === ' ') return target.matches('button, summary, select, input:not([type=range])');
  return target.matches('select') || (key.startsWith('Arrow') && target.matches('input, [tabindex="0"]'));
}

export class Presenter {
  readonly button = button('Present', () => this.present(!this.isOn), {
    class: 'quiet present-toggle',
    title: 'Press P; ? lists the keys',
  });

  constructor(
    private readonly page: LabPage,
    lifetime: AbortSignal,
  ) {
    const options = { signal: lifetime };
    addEventListener('keydown', (event) => this.onKey(event), options);
    document.addEventListener(
      'fullscreenchange',
      () => {
        if (!document.fullscreenElement && this.isOn) this.present(false);
      },
      options,
    );
    // After a click, Space should still run and pause, and not press that button again.
    addEventListener(
      'click',
      ({ target, detail }) => {
        if (this.isOn && detail > 0 && target instanceof Element) target.closest('button')?.blur();
      },
      options,
    );
    lifetime.addEventListener('abort', () => {
      setAttributes(document.documentElement, { 'data-mode': undefined });
    });
  }

  private get isOn(): boolean {
    return this.page.settings.get('present') === '1';
  }

  follow(): void {
    const mode = this.page.settings.get('embed') === '1' ? 'embed' : this.isOn ? 'present' : undefined;
    setAttributes(document.documentElement, { 'data-mode': mode });
    this.button.setAttribute('aria-pressed', String(this.isOn));
    dispatchEvent(new Event(REPAINT));
  }

  private present(on: boolean): void {
    this.page.settings.set([['present', on ? '1' : '']]);
    this.follow();
    // Full screen may be refused, as in a frame or on a phone; the large type is still worth having.
    if (on && document.fullscreenEnabled) document.documentElement.requestFullscreen().catch(() => undefined);
    else if (!on && document.fullscreenElement) void document.exitFullscreen();
  }

  private shortcuts(): Shortcut[] {
    const { player, panel, stage, lab } = this.page;
    const go = (to: 'previous' | 'next'): void => {
      const other = neighbours(lab)[to];
      if (other) location.hash = `#/${other.id}${this.isOn ? '?present=1' : ''}`;
    };
    const presentingOnly = true;
    return [
      { keys: [' '], names: 'Space', does: 'Run or pause', act: () => player.toggle() },
      { keys: ['ArrowRight'], names: '→', does: 'Step one trial', act: () => player.step(1) },
      { keys: ['ArrowLeft'], names: '←', does: 'Reset', act: () => player.reset() },
      { keys: ['End'], names: 'End', does: 'Finish', act: () => player.finish(), presentingOnly },
      {
        keys: ['PageDown', 'ArrowDown'],
        names: 'Page Down, ↓',
        does: 'Next preset',
        act: () => panel.presets.move(1),
        presentingOnly,
      },
      {
        keys: ['PageUp', 'ArrowUp'],
        names: 'Page Up, ↑',
        does: 'Previous preset',
        act: () => panel.presets.move(-1),
        presentingOnly,
      },
      {
        keys: ['g', 'G'],
        names: 'G',
        does: 'Pin the results as a ghost',
        act: () => stage.pin(),
        presentingOnly,
      },
      { keys: [']'], names: ']', does: 'Next lab', act: () => go('next'), presentingOnly },
      { keys: ['['], names: '[', does: 'Previous lab', act: () => go('previous'), presentingOnly },
      {
        keys: this.isOn ? ['p', 'P', 'Escape'] : ['p', 'P'],
        names: 'P',
        does: 'Present, or stop presenting',
        act: () => this.present(!this.isOn),
      },
      { keys: ['?'], names: '?', does: 'Show these keys', act: () => this.showKeys() },
    ];
  }

  private onKey(event: KeyboardEvent): void {
    if (event.ctrlKey || event.metaKey || event.altKey || isTaken(event.target, event.key)) return;
    const shortcut = this.shortcuts().find(
      ({ keys, presentingOnly }) => keys.includes(event.key) && (this.isOn || !presentingOnly),
    );
    if (!shortcut) return;
    event.preventDefault();
    shortcut.act();
  }

  private showKeys(): void {
    const rows = this.shortcuts().map(({ names, does, presentingOnly }) =>
      h(
        'tr',
        {},
        h('th', { scope: 'row' }, h('kbd', {}, names)),
        h('td', {}, does, presentingOnly && h('small', {}, ' while presenting')),
      ),
    );
    openDialog('Keys', h('table', { class: 'keys' }, h('tbody', {}, ...rows)));
  }
}
