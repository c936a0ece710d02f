// How a figure should look, read from the styles so that there is one set of colour tokens.

import type { Look, Picture } from '../wasm/lab';

/** In the order that `Look.colours` expects. */
const TOKENS = [
  'exact',
  'sample',
  'contrast',
  'guide',
  'second',
  'third',
  'fourth',
  'muted',
  'grid',
  'paper',
];

function rgb(hex: string): number {
  const digits = hex.trim().slice(1);
  return parseInt(digits.length === 3 ? digits.replace(/./g, '$&$&') : digits, 16);
}

export function lookOf(element: Element, width: number, height: number): Look {
  const style = getComputedStyle(element);
  return {
    width,
    height,
    font_size: parseFloat(style.fontSize) || 13,
    weight: parseFloat(style.getPropertyValue('--weight')) || 1,
    standalone: false,
    colours: TOKENS.map((token) => rgb(style.getPropertyValue(`--${token}`)) || 0),
  };
}

/** Draws with one canvas pixel for each device pixel, or `scale` for each CSS pixel. */
export function draw(
  picture: Picture,
  canvas: HTMLCanvasElement,
  look: Look,
  phase = 1,
  scale = devicePixelRatio,
): void {
  const [width, height] = [Math.round(look.width * scale), Math.round(look.height * scale)];
  if (width === 0 || height === 0) return;
  if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
  picture.draw(canvas, look, phase);
}
