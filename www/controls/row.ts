// One parameter on the page: its label, its control and its error.

import { fillOnChange, h, roleClass, setAttributes } from '../page/dom';
import type { LabPage } from '../page/lab-page';
import type { Param, Refusal } from '../wasm/lab';
import { actionButtons } from './actions';
import { type Options, choiceControl, switchControl } from './choice';
import { type Control, typedControl } from './control';
import { fileControl } from './file';
import { gridControl } from './grid';
import { numberControl } from './number';

/** A one-line text that turns into a menu when the lab offers options for it. */
function textOrMenu(text: Control, menu: Control, options: () => Options): Control {
  const show = (value: string): void => {
    const [shown, other] = options().length > 0 ? [menu, text] : [text, menu];
    if (other.input.parentNode) {
      for (const { name, value } of [...other.input.attributes].filter(({ name }) => name !== 'type'))
        shown.input.setAttribute(name, value);
      other.input.replaceWith(shown.input);
    }
    shown.show(value);
  };
  return { ...text, show };
}

export function controlFor(page: LabPage, param: Param, menu: () => Options, lifetime: AbortSignal): Control {
  const { id, control } = param;
  const line = (): Control => typedControl(page, id, h('input', { type: 'text' }), lifetime);
  const lines = (rows: number): Control =>
    typedControl(page, id, h('textarea', { rows, wrap: 'off' }), lifetime);
  switch (control.kind) {
    case 'number':
      return numberControl(page, param, control, lifetime);
    case 'choice':
    case 'view':
      return choiceControl(page, id, () => control.options);
    case 'switch':
      return switchControl(page, id);
    case 'formula':
    case 'list':
      return line();
    case 'matrix':
      return control.grid ? gridControl(page, param, lines(4)) : lines(3);
    case 'text':
      return control.lines > 1
        ? lines(control.lines)
        : textOrMenu(line(), choiceControl(page, id, menu), menu);
    case 'file':
      return fileControl(page, id, control.sets, lifetime);
  }
}

/** The formula font has no subscript characters, and a borrowed italic ₀ reads as an o. */
function symbolElement(symbol: string): HTMLElement {
  const parts = symbol
    .split(/([₀-₉ᵢ]+)/)
    .map((part, index) => (index % 2 === 0 ? part : h('sub', {}, part.normalize('NFKC'))));
  return h('var', {}, ...parts);
}

export class Row {
  readonly element: HTMLElement;
  private readonly error: HTMLElement;

  constructor(
    private readonly page: LabPage,
    readonly id: string,
    readonly control: Control,
    {
      label,
      symbol = '',
      help = '',
      role,
      unit = '',
    }: Pick<Param, 'label'> & Partial<Pick<Param, 'symbol' | 'help' | 'role'>> & { unit?: string },
  ) {
    const name = h(
      'label',
      { for: `field-${id}`, title: help || undefined },
      label,
      symbol !== '' && ' ',
      symbol !== '' && symbolElement(symbol),
      unit !== '' && h('small', {}, ` ${unit}`),
    );
    this.error = h('div', { id: `error-${id}`, class: 'wide' });
    setAttributes(control.input, {
      id: `field-${id}`,
      name: id,
      title: help || undefined,
      'aria-describedby': this.error.id,
    });
    this.element = h(
      'div',
      { class: `field ${roleClass(role) ?? ''}`, 'data-param': id },
      name,
      ...control.elements,
      this.error,
    );
  }

  showRefusal(refusal: Refusal | undefined): void {
    setAttributes(this.control.input, { 'aria-invalid': refusal && 'true' });
    fillOnChange(this.error, refusal ?? null, () => [
      refusal &&
        h(
          'p',
          { class: 'error', role: 'alert' },
          refusal.message,
          ...actionButtons(this.page, refusal.actions),
        ),
    ]);
    if (!refusal) return;
    this.element.hidden = false;
    const fold = this.element.closest('details');
    if (fold) fold.open = true;
  }
}
