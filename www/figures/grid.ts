// The one to three figures of a frame, laid out.

import { h, setAttributes } from '../page/dom';
import type { LabPage } from '../page/lab-page';
import type { Frame } from '../wasm/lab';
import { FigureView } from './view';

const MOST_FIGURES = 3;

export class FigureGrid {
  readonly element = h('div', { class: 'figures' });
  private readonly views: FigureView[];
  private frame: Frame | undefined;
  private ghost: Frame | undefined;

  constructor(page: LabPage, lifetime: AbortSignal) {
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
      this.views[index]?.show(
        figure,
        this.ghost?.figures.find(({ id }) => id === figure.id),
        animate,
      );
    });
  }

  pin(ghost: Frame | undefined): void {
    this.ghost = ghost;
    if (this.frame) this.show(this.frame, false);
  }
}
