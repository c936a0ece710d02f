// The one to three figures of a frame, laid out.

import { h, setAttributes } from '../page/dom';
import type { LabPage } from '../page/lab-page';
import type { Frame } from '../wasm/lab';
import { Peek } from './peek';
import { FigureView } from './view';

const MOST_FIGURES = 3;

export class FigureGrid {
  readonly element = h('div', { class: 'figures' });
  private readonly views: FigureView[];
  private readonly peek: Peek;
  private frame: Frame | undefined;
  private ghost: Frame | undefined;

  constructor(page: LabPage, lifetime: AbortSignal) {
    this.peek = new Peek(lifetime);
    this.views = Array.from(
      { length: MOST_FIGURES },
      () => new FigureView(lifetime, (drag, amount) => page.panel.drag(drag, amount)),
    );
  }

  get shown(): FigureView[] {
    return this.views.slice(0, this.frame?.figures.length ?? 0);
  }

  show(frame: Frame, animate: boolean): void {
    this.frame = frame;
    setAttributes(this.element, { 'data-layout': frame.layout, 'data-count': frame.figures.length });
    if (this.element.childElementCount !== frame.figures.length)
      this.element.replaceChildren(...this.shown.map((view) => view.element));
    frame.figures.forEach((figure, index) => {
      const ghost = this.ghost?.figures.find(({ id }) => id === figure.id);
      this.views[index]?.show(figure, ghost, animate);
      if (index === 0) this.peek.show(figure, ghost);
    });
  }

  /** Keeps the effect of a slider in sight when the main figure has scrolled away. */
  followSlider(slider: HTMLElement): void {
    const main = this.shown[0]?.element.getBoundingClientRect();
    if (main && main.top + main.height / 3 < 0) this.peek.open(slider);
  }

  pin(ghost: Frame | undefined): void {
    this.ghost = ghost;
    if (this.frame) this.show(this.frame, false);
  }
}
