// Controls with a few values to choose from.

import { fillOnChange, h } from '../page/dom';
import type { LabPage } from '../page/lab-page';
import type { Control } from './control';

export type Options = [value: string, label: string][];

export function choiceControl(page: LabPage, id: string, options: () => Options): Control {
  const select = h('select');
  select.addEventListener('change', () => page.change([[id, select.value]]));
  const show = (value: string): void => {
    // A link may hold a value that is not on offer. It stays in sight, beside its error.
    const offered: Options = options().some(([key]) => key === value)
      ? options()
      : [...options(), [value, value.slice(0, 40)]];
    fillOnChange(select, offered, () => offered.map(([key, label]) => h('option', { value: key }, label)));
    select.value = value;
  };
  return { input: select, elements: [select], show };
}

export function switchControl(page: LabPage, id: string): Control {
  const box = h('input', { type: 'checkbox' });
  box.addEventListener('change', () => page.change([[id, box.checked ? '1' : '0']]));
  return { input: box, elements: [box], show: (value) => (box.checked = value === '1') };
}
