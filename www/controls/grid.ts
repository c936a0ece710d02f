// A matrix that is edited cell by cell. Its text, folded below, takes a paste or a change of shape.

import { reasonFor } from '../common/text';
import { isLoaded } from '../engine/module';
import type { Settings } from '../lab/settings';
import { fillOnChange, h } from '../ui/dom';
import { type Param, readNumber } from '../wasm/lab';
import type { Control } from './control';

export function gridControl(
  settings: Pick<Settings, 'set' | 'text' | 'draft' | 'mistype'>,
  param: Param,
  text: Control,
): Control {
  const grid = h('div', { class: 'cells', role: 'group', 'aria-label': param.label });
  const inputs = (): HTMLInputElement[][] =>
    [...grid.children].map((row) => [...row.querySelectorAll('input')]);
  const read = (cell: HTMLInputElement): number => {
    try {
      return readNumber(cell.value);
    } catch (error) {
      throw new Error(`${cell.getAttribute('aria-label') ?? ''}: ${reasonFor(error)}`, { cause: error });
    }
  };
  grid.addEventListener('change', () => {
    try {
      settings.set([
        [
          param.id,
          inputs()
            .map((row) => row.map(read).join(','))
            .join(';'),
        ],
      ]);
    } catch (error) {
      settings.mistype(param.id, settings.draft(param.id) ?? settings.text(param.id) ?? '', reasonFor(error));
    }
  });
  const show = (value: string | undefined): void => {
    text.show(value);
    if (value !== undefined && settings.draft(param.id) !== undefined && grid.hasChildNodes()) return;
    const rows = value?.split(';', 100).map((row) => row.split(',', 100)) ?? [];
    const cell = (row: number, column: number): HTMLElement =>
      h('input', { type: 'text', 'aria-label': `Row ${String(row + 1)}, column ${String(column + 1)}` });
    fillOnChange(
      grid,
      rows.map(({ length }) => length),
      () =>
        rows.map((cells, row) =>
          h(
            'div',
            {},
            h('span', { 'aria-hidden': 'true' }, String(row + 1)),
            ...cells.map((_, column) => cell(row, column)),
          ),
        ),
    );
    inputs().forEach((cells, row) =>
      cells.forEach((input, column) =>
        Object.assign(input, { value: rows[row]?.[column] ?? '', disabled: !isLoaded() }),
      ),
    );
  };
  return {
    input: text.input,
    elements: [grid, h('details', {}, h('summary', {}, 'As text'), text.input)],
    show,
  };
}
