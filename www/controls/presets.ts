// The presets, as a row of chips.

import { button, h } from '../page/dom';
import type { LabPage } from '../page/lab-page';
import { completeLink } from '../wasm/lab';

export class Presets {
  readonly element: HTMLElement;
  private readonly chips: { id: string; values: Map<string, string>; element: HTMLElement }[];
  /** The preset that the settings last matched. */
  private latest = 0;

  constructor(private readonly page: LabPage) {
    this.chips = page.lab.presets.map(({ id, title }) => ({
      id,
      values: new Map(completeLink({ lab: page.lab.id, keys: [['preset', id]] }).keys),
      element: button(title, () => page.start([['preset', id]]), { 'data-preset': id }),
    }));
    this.element = h(
      'div',
      { class: 'presets', role: 'group', 'aria-label': 'Presets' },
      ...this.chips.map(({ element }) => element),
    );
  }

  /** Marks the preset that the settings are, whatever the seed; failing that, whatever the view and length too. */
  follow(): void {
    const matching = (ignored: string[]): number =>
      this.chips.findIndex(({ values }) =>
        [...values].every(([key, value]) => ignored.includes(key) || this.page.settings.get(key) === value),
      );
    const cosmetic = this.page.lab.params.filter((param) => param.display_only).map(({ id }) => id);
    const match = [['seed'], ['seed', 'trials', ...cosmetic], ['seed', 'trials', 'view', ...cosmetic]]
      .map(matching)
      .find((index) => index >= 0);
    this.latest = match ?? this.latest;
    this.chips.forEach(({ element }, index) => element.setAttribute('aria-pressed', String(index === match)));
  }

  move(by: number): void {
    const next = this.chips.at((this.latest + by) % this.chips.length);
    if (next) this.page.start([['preset', next.id]]);
  }
}
