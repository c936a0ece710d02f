import { h, roleClass } from '../ui/dom';
import type { Table } from '../wasm/lab';

export function tableElement({ columns, rows, marked }: Table): HTMLTableElement {
  const isWords = columns.map((_, column) => rows.every((row) => row[column]?.value === undefined));
  const classes = (column: number, role?: string): string =>
    [isWords[column] && 'words', roleClass(role)].filter(Boolean).join(' ');
  const head = columns.map((name, column) =>
    h(name === '' ? 'td' : 'th', { scope: name !== '' && 'col', class: classes(column) }, name),
  );
  const body = rows.map((row, index) =>
    h(
      'tr',
      { class: index === marked && 'marked' },
      ...row.map(({ text, role }, column) => h('td', { class: classes(column, role) }, text)),
    ),
  );
  return h('table', { class: 'data' }, h('thead', {}, h('tr', {}, ...head)), h('tbody', {}, ...body));
}
