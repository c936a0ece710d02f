// Controls with a few values to choose from.

import type { Settings } from '../lab/settings';
import { fillOnChange, h } from '../ui/dom';
import { type Control, UNREAD } from './control';

export type Options = [value: string, label: string][];

export function choiceControl(settings: Pick<Settings, 'set'>, id: string, options: () => Options): Control {
  const select = h('select');
  select.addEventListener('change', () => settings.set([[id, select.value]]));
  const show = (value = UNREAD): void => {
    // A link may hold a value that is not on offer. It stays in sight, beside its error.
    const offered: Options = options().some(([key]) => key === value)
      ? options()
      : [...options(), [value, value.slice(0, 40)]];
    fillOnChange(select, offered, () => offered.map(([key, label]) => h('option', { value: key }, label)));
    select.value = value;
  };
  return { input: select, elements: [select], show };
}

export function switchControl(settings: Pick<Settings, 'set'>, id: string): Control {
  const box = h('input', { type: 'checkbox' });
  box.addEventListener('change', () => settings.set([[id, box.checked ? '1' : '0']]));
  const show = (value: string | undefined): void => {
    box.checked = value === '1';
    box.indeterminate = value === undefined;
  };
  return { input: box, elements: [box], show };
}

/** A one-line text that turns into a menu when the lab offers options for it. */
export function textOrMenu(text: Control, menu: Control, options: () => Options): Control {
  const show = (value: string | undefined): void => {
    const [shown, other] = options().length > 0 ? [menu, text] : [text, menu];
    if (other.input.parentNode) {
      const hadFocus = other.input === document.activeElement;
      for (const { name, value } of [...other.input.attributes].filter(({ name }) => name !== 'type'))
        shown.input.setAttribute(name, value);
      other.input.replaceWith(shown.input);
      if (hadFocus) shown.input.focus();
    }
    shown.show(value);
  };
  return { ...text, show };
}
