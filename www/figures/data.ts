// A figure for a reader who cannot see it, or wants its numbers.

import { count } from '../common/text';
import { openDialog } from '../ui/dialog';
import { button, fill, h, setText } from '../ui/dom';
import type { FigureInfo, Table } from '../wasm/lab';
import { tableElement } from './table';

const ROWS_AT_A_TIME = 400;

export function showData({ title, summary }: FigureInfo, table: Table): void {
  const sheet = h('div', { class: 'sheet', tabindex: 0, role: 'group', 'aria-label': 'Data table' });
  const status = h('span');
  let shown = 0;
  const showMore = (): void => {
    shown = Math.min(table.rows.length, shown + ROWS_AT_A_TIME);
    fill(sheet, tableElement({ ...table, rows: table.rows.slice(0, shown) }));
    setText(status, `${count(shown)} of ${count(table.rows.length)} rows `);
    more.hidden = shown === table.rows.length;
  };
  const more = button('Show more', showMore);
  showMore();
  openDialog(title, h('p', {}, summary), sheet, h('p', {}, status, more));
}
