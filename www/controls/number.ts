// A number: its field, and a slider over its useful range.

import type { Settings } from '../lab/settings';
import { h, setAttributes } from '../ui/dom';
import type { Param, Range } from '../wasm/lab';
import type { Control } from './control';
import { type TypedSettings, typedControl } from './typed';

const LOG_NOTCHES = 100;

/** A round step that gives between 100 and 250 notches. */
function stepOf({ slider, min, max, whole }: Range): number {
  const [low, high] = slider ?? [min, max];
  const power = 10 ** Math.floor(Math.log10((high - low) / 90));
  const step = [5, 2, 1].map((digit) => digit * power).find((size) => (high - low) / size >= 90) ?? power;
  return whole ? Math.max(1, Math.round(step)) : Number(step.toPrecision(1));
}

/** The nearest value that the slider could give, as a link spells it. */
export function notch(range: Range, value: number): string {
  const [low, high] = range.slider ?? [range.min, range.max];
  const round = range.log ? Number(value.toPrecision(2)) : Math.round(value / stepOf(range)) * stepOf(range);
  return String(
    Math.min(high, Math.max(low, range.whole ? Math.round(round) : Number(round.toPrecision(12)))),
  );
}

export function numberControl(
  settings: TypedSettings & Pick<Settings, 'get' | 'set'>,
  param: Param,
  range: Range,
  lifetime: AbortSignal,
): Control {
  const field = typedControl(settings, param.id, h('input', { type: 'text', class: 'number' }), lifetime);
  if (!range.slider) return field;
  const [low, high] = range.slider;
  const scale = range.log
    ? { min: 0, max: LOG_NOTCHES, step: 1 }
    : { min: low, max: high, step: stepOf(range) };
  const slider = h('input', { type: 'range', ...scale, 'aria-label': `${param.label} slider` });
  const valueAt = (position: number): string =>
    range.log ? notch(range, low * (high / low) ** (position / LOG_NOTCHES)) : String(position);
  let isMoving = false;
  slider.addEventListener('input', () => {
    const value = valueAt(slider.valueAsNumber);
    isMoving = true;
    if (value !== settings.get(param.id) || settings.draft(param.id) !== undefined)
      settings.set([[param.id, value]]);
    isMoving = false;
  });
  const show = (text: string | undefined): void => {
    field.show(text);
    setAttributes(slider, { 'aria-valuetext': settings.text(param.id), disabled: text === undefined });
    // Neighbouring notches of a log slider can hold the same whole number, and the thumb must pass them.
    if (isMoving || text === undefined) return;
    const value = Number(text);
    slider.value = String(
      range.log ? (LOG_NOTCHES * Math.log(Math.max(value, low) / low)) / Math.log(high / low) : value,
    );
  };
  return { input: field.input, elements: [slider, field.input], show };
}
