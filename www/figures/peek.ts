// On a phone the sliders lie below the figures, so a copy of the main figure floats in view while one moves.

import { h } from '../ui/dom';
import type { FigureInfo } from '../wasm/lab';
import { FigureView } from './view';

/** How long the copy outstays the last move, in milliseconds. */
const LINGER = 2500;

export class Peek {
  private readonly element = h('div', { class: 'peek', inert: true });
  private readonly view: FigureView;
  private latest: [FigureInfo, FigureInfo | undefined] | undefined;
  private timer: number | undefined;

  constructor(lifetime: AbortSignal) {
    this.view = new FigureView(lifetime);
    this.element.append(this.view.element);
    lifetime.addEventListener('abort', () => this.close());
    addEventListener('touchstart', (event) => this.closeUnlessSliding(event), { signal: lifetime });
  }

  /** Opens at the edge of the screen that is further from the slider. */
  open(slider: HTMLElement): void {
    if (!this.latest) return;
    this.element.dataset.edge = slider.getBoundingClientRect().top > innerHeight / 2 ? 'top' : 'bottom';
    if (!this.element.isConnected) {
      document.body.append(this.element);
      this.view.show(...this.latest, false);
    }
    clearTimeout(this.timer);
    this.timer = window.setTimeout(() => this.close(), LINGER);
  }

  show(figure: FigureInfo, ghost: FigureInfo | undefined): void {
    this.latest = [figure, ghost];
    if (this.element.isConnected) this.view.show(figure, ghost, false);
  }

  private closeUnlessSliding({ target }: Event): void {
    if (!(target instanceof HTMLInputElement && target.type === 'range')) this.close();
  }

  private close(): void {
    clearTimeout(this.timer);
    this.element.remove();
  }
}
