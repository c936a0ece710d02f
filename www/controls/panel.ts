// All of a lab's controls, generated from its declared parameters.

import { button, h, setAttributes } from '../page/dom';
import type { LabPage } from '../page/lab-page';
import { type Drag, type Menu, type Param, type Refusal, newSeed, showField } from '../wasm/lab';
import { typedControl } from './control';
import { notch } from './number';
import { Presets } from './presets';
import { Row, controlFor } from './row';

export class Panel {
  readonly element: HTMLElement;
  readonly presets: Presets;
  /** These two stand with the figures. */
  readonly seed: HTMLElement;
  readonly views = h('div', { class: 'views', role: 'group', 'aria-label': 'Views' });
  private readonly rows = new Map<string, Row>();
  private menus: Menu[] = [];
  /** What a turning drag has added that is still less than a notch. */
  private dragRemainder = 0;

  constructor(
    private readonly page: LabPage,
    lifetime: AbortSignal,
  ) {
    const [main, more] = [h('div', { class: 'fields' }), h('div', { class: 'fields' })];
    for (const param of page.lab.params) {
      const { id, control } = param;
      if (control.kind === 'view') {
        this.views.append(
          ...control.options.map(([value, label]) =>
            button(label, () => page.change([[id, value]]), { 'data-view': value }),
          ),
        );
        continue;
      }
      const menu = (): Menu['options'] => this.menus.find((offered) => offered.param === id)?.options ?? [];
      const row = new Row(page, id, controlFor(page, param, menu, lifetime), {
        ...param,
        unit: control.kind === 'number' ? control.unit : '',
      });
      row.element.dataset.kind = control.kind;
      this.rows.set(id, row);
      (param.more ? more : main).append(row.element);
    }
    const seed = typedControl(page, 'seed', h('input', { type: 'text', inputmode: 'numeric' }), lifetime);
    seed.elements.push(
      button('', () => page.change([['seed', newSeed()]]), {
        class: 'quiet dice',
        'aria-label': 'New seed',
        title: 'New seed',
      }),
    );
    const seedRow = new Row(page, 'seed', seed, { label: 'Seed' });
    this.rows.set('seed', seedRow);
    this.seed = seedRow.element;
    this.presets = new Presets(page);
    this.element = h(
      'div',
      { class: 'panel' },
      this.presets.element,
      main,
      h('details', { class: 'more' }, h('summary', {}, 'More'), more),
    );
  }

  /** Shows the settings. */
  follow(): void {
    const { settings } = this.page;
    for (const [id, row] of this.rows) {
      const param = this.param(id);
      row.element.hidden = param !== undefined && !settings.isShown(param);
      row.control.show(settings.get(id));
    }
    for (const view of this.views.children) {
      setAttributes(view, {
        'aria-pressed': String(view.getAttribute('data-view') === settings.get('view')),
      });
    }
    const views = this.param('view');
    this.views.hidden = !views || !settings.isShown(views);
    this.presets.follow();
  }

  showMenus(menus: Menu[]): void {
    if (JSON.stringify(menus) === JSON.stringify(this.menus)) return;
    this.menus = menus;
    this.follow();
  }

  /** Gives back those that have no field to stand beside. */
  showRefusals(refusals: Refusal[]): Refusal[] {
    for (const [id, row] of this.rows) row.showRefusal(refusals.find(({ field }) => field === id));
    return refusals.filter(({ field }) => !this.rows.has(field));
  }

  focus(id: string): void {
    this.rows.get(id)?.control.input.focus();
  }

  labelOf(id: string): string {
    return this.param(id)?.label ?? (id === 'seed' ? 'Seed' : id);
  }

  /** A setting in a few words: "Volatility 30%". */
  describe(id: string, value: string): string {
    const control = this.param(id)?.control;
    const option =
      control?.kind === 'choice' ? control.options.find(([key]) => key === value)?.[1] : undefined;
    const text =
      control?.kind === 'switch'
        ? value === '1'
          ? 'on'
          : 'off'
        : (option ?? (control ? showField(this.page.lab.id, id, value) : value));
    return `${this.labelOf(id)} ${text.length > 24 ? `${text.slice(0, 24)}…` : text}`;
  }

  drag({ param: id, per_width: perWidth }: Drag, amount: number): void {
    const range = this.param(id)?.control;
    if (range?.kind !== 'number') return;
    const now = this.page.settings.get(id);
    const wanted = perWidth === undefined ? amount : Number(now) + this.dragRemainder + amount;
    const value = notch(range, wanted);
    this.dragRemainder = value === now && !range.slider?.includes(Number(value)) ? wanted - Number(value) : 0;
    if (value !== now) this.page.change([[id, value]]);
  }

  private param(id: string): Param | undefined {
    return this.page.lab.params.find((param) => param.id === id);
  }
}
