// One figure on the page: its caption, its canvas or table, and what the pointer reads off it.

import { button, fill, fillOnChange, h, roleClass, setAttributes } from '../ui/dom';
import { REPAINT } from '../ui/theme';
import { type Drag, type FigureInfo, type Look, Picture } from '../wasm/lab';
import { showData } from './data';
import { draw, lookOf } from './look';
import { tableElement } from './table';

/** How long one trial's motion lasts, in milliseconds. */
const MOTION = 650;

/** `amount` is the x under the pointer or, for a drag that turns, the change since the last call. */
export type OnDrag = (drag: Drag, amount: number) => void;

export class FigureView {
  readonly element: HTMLElement;
  private info: FigureInfo | undefined;
  private picture: Picture | undefined;
  private readonly caption = h('span', { class: 'caption' });
  private readonly canvas = h('canvas', { role: 'img' });
  private readonly sheet = h('div', { class: 'sheet', tabindex: 0, role: 'group' });
  private readonly tip = h('div', { class: 'tip', hidden: true, 'aria-hidden': 'true' });
  private readonly box = h('div', { class: 'plot' });
  private cachedLook: Look | undefined;
  private motionStart = -Infinity;
  private nextFrame = 0;
  private draggedTo: number | undefined;

  constructor(
    lifetime: AbortSignal,
    private readonly onDrag?: OnDrag,
  ) {
    const data = button(
      'Data',
      () => {
        if (this.info && this.picture) showData(this.info, this.picture.data());
      },
      { class: 'quiet data-button', 'aria-haspopup': 'dialog' },
    );
    this.element = h('figure', {}, h('figcaption', {}, this.caption, data), this.box);
    const repaint = (): void => {
      this.cachedLook = undefined;
      this.paint();
    };
    const resizes = new ResizeObserver(() => {
      const { clientWidth: width, clientHeight: height } = this.box;
      if (width !== this.cachedLook?.width || height !== this.cachedLook.height) repaint();
    });
    resizes.observe(this.box);
    // A move to another screen changes the pixel ratio, which shows as a resize of the window.
    for (const event of [REPAINT, 'resize']) addEventListener(event, repaint, { signal: lifetime });
    lifetime.addEventListener('abort', () => {
      resizes.disconnect();
      this.picture?.free();
      this.picture = undefined;
    });
    this.followPointer();
  }

  private get look(): Look {
    if (!this.cachedLook) {
      const { clientWidth: width, clientHeight: height } = this.box;
      this.cachedLook = lookOf(this.box, width, height);
      // Stretched over a fraction of a pixel, the whole canvas would blur.
      const snapped = (length: number): string =>
        `${String(Math.round(length * devicePixelRatio) / devicePixelRatio)}px`;
      this.canvas.style.setProperty('--width', snapped(width));
      this.canvas.style.setProperty('--height', snapped(height));
    }
    return this.cachedLook;
  }

  show(info: FigureInfo, ghost: FigureInfo | undefined, animate: boolean): void {
    const { id, title, note, keys, table, drag, summary } = info;
    this.info = info;
    this.picture?.free();
    this.picture = new Picture(info.packed, ghost?.packed);
    this.tip.hidden = true;
    setAttributes(this.element, { 'data-figure': id, class: drag && 'draggable' });
    fillOnChange(this.caption, [title, note, keys], () => [
      h('b', {}, title),
      note !== '' && h('span', { class: 'note' }, note),
      ...keys.map(({ name, role, symbol }) =>
        h('span', { class: roleClass(role) }, h('span', { 'aria-hidden': 'true' }, `${symbol} `), name),
      ),
    ]);
    fillOnChange(this.box, table === undefined, () => (table ? [this.sheet] : [this.canvas, this.tip]));
    setAttributes(table ? this.sheet : this.canvas, { 'aria-label': summary });
    if (table) fillOnChange(this.sheet, table, () => [tableElement(table)]);
    this.motionStart = animate && info.moves ? performance.now() : -Infinity;
    this.paint();
  }

  private paint(): void {
    cancelAnimationFrame(this.nextFrame);
    if (!this.picture || this.info?.table) return;
    const phase = Math.min(1, (performance.now() - this.motionStart) / MOTION);
    draw(this.picture, this.canvas, this.look, phase);
    if (phase < 1) this.nextFrame = requestAnimationFrame(() => this.paint());
  }

  private followPointer(): void {
    const { canvas } = this;
    canvas.addEventListener('pointerdown', (event) => {
      if (this.info?.drag) {
        canvas.setPointerCapture(event.pointerId);
        this.draggedTo = event.offsetX;
      }
      this.point(event);
    });
    canvas.addEventListener('pointermove', (event) => this.point(event));
    canvas.addEventListener('lostpointercapture', () => (this.draggedTo = undefined));
    // A finger leaves as soon as it lifts, and its reading should stay.
    canvas.addEventListener(
      'pointerleave',
      ({ pointerType }) => (this.tip.hidden ||= pointerType === 'mouse'),
    );
  }

  private point({ offsetX: x, offsetY: y }: PointerEvent): void {
    const { look, picture, tip, draggedTo } = this;
    const drag = this.info?.drag;
    if (drag && draggedTo !== undefined) {
      const amount =
        drag.per_width === undefined
          ? picture?.xUnder(look, x)
          : (drag.per_width * (x - draggedTo)) / look.width;
      this.draggedTo = x;
      if (amount !== undefined) this.onDrag?.(drag, amount);
      return;
    }
    const reading = picture?.read(look, x, y);
    tip.hidden = !reading;
    if (!reading) return;
    const label = h(
      'div',
      {},
      h('b', { class: roleClass(reading.role) }, reading.name),
      ...reading.lines.map((line) => h('div', {}, line)),
    );
    fill(tip, label);
    const left = Math.max(0, Math.min(reading.x + 10, look.width - label.offsetWidth)) - reading.x;
    const top = reading.y > label.offsetHeight + 10 ? -label.offsetHeight - 10 : 12;
    Object.assign(tip.style, { left: `${reading.x}px`, top: `${reading.y}px` });
    Object.assign(label.style, { left: `${left}px`, top: `${top}px` });
  }
}
