// The presets, and a row for each of a lab's declared parameters.

import { presetChips } from '../controls/presets';
import { type ParamSource, type Row, paramRow } from '../controls/row';
import { h } from '../ui/dom';

export function panel(source: ParamSource, lifetime: AbortSignal): { element: HTMLElement; rows: Row[] } {
  // The views stand with the figures.
  const params = source.settings.lab.params.filter(({ control }) => control.kind !== 'view');
  const rowsOf = (areFolded: boolean): Row[] =>
    params.filter(({ more }) => more === areFolded).map((param) => paramRow(source, param, lifetime));
  const fields = (rows: Row[]): HTMLElement =>
    h('div', { class: 'fields' }, ...rows.map(({ element }) => element));
  const [main, folded] = [rowsOf(false), rowsOf(true)];
  const fold = h('details', { class: 'more' }, h('summary', {}, 'More'), fields(folded));
  source.refusals.watch((refusals) => {
    if (refusals.some(({ field }) => folded.some(({ id }) => id === field))) fold.open = true;
  }, lifetime);
  return {
    element: h('div', { class: 'panel' }, presetChips(source.settings, lifetime), fields(main), fold),
    rows: [...main, ...folded],
  };
}
