// A parameter that is set by dragging on a figure.

import { findParam } from '../lab/catalog';
import type { Settings } from '../lab/settings';
import type { Drag } from '../wasm/lab';
import { notch } from './number';

export function dragHandler(
  settings: Pick<Settings, 'lab' | 'get' | 'set'>,
): (drag: Drag, amount: number) => void {
  /** What a turning drag has added that is still less than a notch. */
  let remainder = 0;
  return ({ param: id, per_width: perWidth }, amount) => {
    const range = findParam(settings.lab, id)?.control;
    if (range?.kind !== 'number') return;
    const now = settings.get(id);
    const wanted = perWidth === undefined ? amount : Number(now) + remainder + amount;
    const value = notch(range, wanted);
    remainder = value === now && !range.slider?.includes(Number(value)) ? wanted - Number(value) : 0;
    if (value !== now) settings.set([[id, value]]);
  };
}
