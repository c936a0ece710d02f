// Thumbnails are the labs themselves: each is run briefly when its card first comes near the screen.

import { whenLoaded } from '../engine/module';
import { Remote } from '../engine/remote';
import { h } from '../ui/dom';
import { REPAINT } from '../ui/theme';
import { Picture } from '../wasm/lab';
import { draw, lookOf } from './look';

const [WIDTH, HEIGHT] = [280, 160];

/** Packed figures by lab, kept for the next visit to the first page. */
const sketches = new Map<string, Uint8Array>();

function paint(canvas: HTMLCanvasElement, lab: string): void {
  const packed = sketches.get(lab);
  if (!packed) return;
  const picture = new Picture(packed, undefined);
  picture.strip();
  draw(
    picture,
    canvas,
    { ...lookOf(canvas, WIDTH, HEIGHT), font_size: 6, weight: 0.7 },
    1,
    Math.max(2, devicePixelRatio),
  );
  picture.free();
  canvas.dataset.drawn = '';
}

export class Thumbnails {
  private readonly remote = new Remote();
  private readonly labs = new Map<Element, string>();
  private readonly nearing: IntersectionObserver;

  constructor(private readonly lifetime: AbortSignal) {
    this.nearing = new IntersectionObserver(
      (entries) => {
        for (const { target } of entries.filter(({ isIntersecting }) => isIntersecting))
          void this.sketch(target as HTMLCanvasElement);
      },
      { rootMargin: '400px' },
    );
    addEventListener(
      REPAINT,
      () => {
        this.labs.forEach((lab, canvas) => paint(canvas as HTMLCanvasElement, lab));
      },
      { signal: lifetime },
    );
    lifetime.addEventListener('abort', () => {
      this.nearing.disconnect();
      this.remote.stop();
    });
  }

  of(lab: string): HTMLCanvasElement {
    const canvas = h('canvas', { 'aria-hidden': 'true' });
    this.labs.set(canvas, lab);
    whenLoaded(() => this.nearing.observe(canvas), this.lifetime);
    return canvas;
  }

  private async sketch(canvas: HTMLCanvasElement): Promise<void> {
    const lab = this.labs.get(canvas) ?? '';
    this.nearing.unobserve(canvas);
    // A card works without its picture.
    if (!sketches.has(lab)) await this.run(lab).catch(() => undefined);
    paint(canvas, lab);
  }

  private async run(lab: string): Promise<void> {
    if (this.lifetime.aborted) return;
    const figure = await this.remote.call('sketch', [{ lab, keys: [] }]);
    if (figure) sketches.set(lab, figure.packed);
  }
}
