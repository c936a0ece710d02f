// Present and embed modes.

import type { Settings } from '../lab/settings';
import { button, setAttributes } from '../ui/dom';
import { REPAINT } from '../ui/theme';

export class Presenter {
  readonly button = button('Present', () => this.toggle(), {
    class: 'quiet present-toggle',
    title: 'Press P; ? lists the keys',
  });

  constructor(
    private readonly settings: Pick<Settings, 'get' | 'changes' | 'setPageKey'>,
    lifetime: AbortSignal,
  ) {
    const options = { signal: lifetime };
    settings.changes.watch(() => this.follow(), lifetime);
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

  get isOn(): boolean {
    return this.settings.get('present') === '1';
  }

  toggle(): void {
    this.present(!this.isOn);
  }

  private follow(): void {
    const mode = this.settings.get('embed') === '1' ? 'embed' : this.isOn ? 'present' : undefined;
    this.button.setAttribute('aria-pressed', String(this.isOn));
    if (mode === document.documentElement.dataset.mode) return;
    setAttributes(document.documentElement, { 'data-mode': mode });
    dispatchEvent(new Event(REPAINT));
  }

  private present(on: boolean): void {
    this.settings.setPageKey('present', on ? '1' : undefined);
    // Full screen may be refused, as in a frame or on a phone; the large type is still worth having.
    if (on && document.fullscreenEnabled) document.documentElement.requestFullscreen().catch(() => undefined);
    else if (!on && document.fullscreenElement) void document.exitFullscreen();
  }
}
