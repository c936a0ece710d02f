// The one to three figures of a frame, laid out.

import type { RunningLab } from '../lab/running-lab';
import { h, setAttributes } from '../ui/dom';
import { Peek } from './peek';
import { FigureView, type OnDrag } from './view';

const MOST_FIGURES = 3;

export class FigureGrid {
  readonly element = h('div', { class: 'figures' });
  private readonly views: FigureView[];
  private readonly peek: Peek;

  constructor(
    private readonly source: Pick<RunningLab, 'latest' | 'pinned'>,
    onDrag: OnDrag,
    lifetime: AbortSignal,
  ) {
    this.peek = new Peek(lifetime);
    this.views = Array.from({ length: MOST_FIGURES }, () => new FigureView(lifetime, onDrag));
    source.latest.subscribe((latest) => this.show(latest?.animate ?? false), lifetime);
    source.pinned.watch(() => this.show(false), lifetime);
  }

  /** Keeps the effect of a slider in sight when the main figure has scrolled away. */
  followSlider(slider: HTMLElement): void {
    const main = this.element.firstElementChild?.getBoundingClientRect();
    if (main && main.top + main.height / 3 < 0) this.peek.open(slider);
  }

  private show(animate: boolean): void {
    const { latest, pinned } = this.source;
    if (!latest.value) return;
    const { layout, figures } = latest.value.frame;
    setAttributes(this.element, { 'data-layout': layout, 'data-count': figures.length });
    if (this.element.childElementCount !== figures.length)
      this.element.replaceChildren(...this.views.slice(0, figures.length).map((view) => view.element));
    figures.forEach((figure, index) => {
      const ghost = pinned.value?.frame.figures.find(({ id }) => id === figure.id);
      this.views[index]?.show(figure, ghost, animate);
      if (index === 0) this.peek.show(figure, ghost);
    });
  }
}
