// One setting on the page: its label, its control and its error. It follows the settings by itself.

import type { RunningLab } from '../lab/running-lab';
import { button, fillOnChange, h, roleClass, setAttributes } from '../ui/dom';
import { type Param, newSeed } from '../wasm/lab';
import { actionButtons } from './actions';
import { type Options, choiceControl, switchControl, textOrMenu } from './choice';
import type { Control } from './control';
import { fileControl } from './file';
import { formulaControl } from './formula';
import { gridControl } from './grid';
import { onceLoaded } from './loading';
import { numberControl } from './number';
import { typedControl } from './typed';

type RowSource = Pick<RunningLab, 'settings' | 'refusals'>;
export type ParamSource = RowSource & Pick<RunningLab, 'menus' | 'check'>;

export interface Row {
  id: string;
  element: HTMLElement;
  focus(): void;
}

function controlFor(source: ParamSource, param: Param, lifetime: AbortSignal): Control {
  const { settings, menus } = source;
  const { id, control } = param;
  const line = (): Control => typedControl(settings, id, h('input', { type: 'text' }), lifetime);
  const lines = (rows: number): Control =>
    typedControl(settings, id, h('textarea', { rows, wrap: 'off' }), lifetime);
  const menu = (): Options => menus.value.find((offered) => offered.param === id)?.options ?? [];
  switch (control.kind) {
    case 'number':
      return numberControl(settings, param, control, lifetime);
    case 'choice':
    case 'view':
      return choiceControl(settings, id, () => control.options);
    case 'switch':
      return switchControl(settings, id);
    case 'formula':
      return formulaControl(settings, id, lifetime);
    case 'list':
      return line();
    case 'matrix':
      return control.grid ? gridControl(settings, param, lines(4)) : lines(3);
    case 'text':
      return control.lines > 1
        ? lines(control.lines)
        : textOrMenu(line(), choiceControl(settings, id, menu), menu);
    case 'file':
      return fileControl(source, id, control.sets, lifetime);
  }
}

/** The formula font has no subscript characters, and a borrowed italic ₀ reads as an o. */
function symbolElement(symbol: string): HTMLElement {
  const parts = symbol
    .split(/([₀-₉ᵢ]+)/)
    .map((part, index) => (index % 2 === 0 ? part : h('sub', {}, part.normalize('NFKC'))));
  return h('var', {}, ...parts);
}

/** The seed is the one setting that is no parameter. */
function row(
  { settings, refusals }: RowSource,
  param: Param | undefined,
  control: Control,
  lifetime: AbortSignal,
): Row {
  const { id = 'seed', label = 'Seed', symbol = '', help = '', role } = param ?? {};
  const unit = param?.control.kind === 'number' ? param.control.unit : '';
  const name = h(
    'label',
    { for: `field-${id}`, title: help || undefined },
    label,
    symbol !== '' && ' ',
    symbol !== '' && symbolElement(symbol),
    unit !== '' && h('small', {}, ` ${unit}`),
  );
  const error = h('div', { id: `error-${id}`, class: 'wide' });
  setAttributes(control.input, {
    id: `field-${id}`,
    name: id,
    title: help || undefined,
    'aria-describedby': control.description ? `${control.description.id} ${error.id}` : error.id,
  });
  const element = h(
    'div',
    { class: `field ${roleClass(role) ?? ''}`, 'data-param': id, 'data-kind': param?.control.kind },
    name,
    ...control.elements,
    error,
  );
  const showStanding = (): void => {
    const refusal = refusals.value.find(({ field }) => field === id);
    element.hidden = !refusal && param !== undefined && !settings.isShown(param);
    setAttributes(control.input, { 'aria-invalid': refusal && 'true' });
    fillOnChange(error, refusal ?? null, () => [
      refusal &&
        h(
          'p',
          { class: 'error', role: 'alert' },
          refusal.message,
          ...actionButtons(settings, refusal.actions),
        ),
    ]);
  };
  refusals.subscribe(showStanding, lifetime);
  settings.changes.watch(() => {
    showStanding();
    control.show(settings.get(id));
  }, lifetime);
  return { id, element, focus: () => control.input.focus() };
}

export function paramRow(source: ParamSource, param: Param, lifetime: AbortSignal): Row {
  const control = controlFor(source, param, lifetime);
  if (param.control.kind === 'text')
    source.menus.subscribe(() => control.show(source.settings.get(param.id)), lifetime);
  return row(source, param, control, lifetime);
}

export function seedRow(source: RowSource, lifetime: AbortSignal): Row {
  const { settings } = source;
  const control = typedControl(
    settings,
    'seed',
    h('input', { type: 'text', inputmode: 'numeric' }),
    lifetime,
  );
  const dice = button('', () => settings.set([['seed', newSeed()]]), {
    class: 'quiet dice',
    'aria-label': 'New seed',
    title: 'New seed',
  });
  control.elements.push(onceLoaded(dice, lifetime));
  return row(source, undefined, control, lifetime);
}
