// The numbers under the figures, and the further ones that are listed with the lesson.

import type { Frame } from '../wasm/lab';
import { fill, fillOnChange, h, roleClass, setAttributes, setText } from './dom';

type Entries = Frame['readouts'];

/** With fewer, 1.96 estimated standard errors cover much less than 95%. */
const FEW_TRIALS = 30;

export class Readouts {
  private readonly mainList = h('dl');
  private readonly minorList = h('dl');
  private readonly marginKey = h('p', { class: 'margin-key' });
  readonly element = h('div', { class: 'readouts' }, this.mainList, this.marginKey);
  readonly minor = h(
    'details',
    { class: 'minor-readouts', hidden: true },
    h('summary', {}, 'More results'),
    this.minorList,
  );
  private entries: Entries = [];
  private pinned: Entries | undefined;

  show({ readouts, trials }: Frame): void {
    setText(this.marginKey, trials < FEW_TRIALS ? '± is rough with so few trials' : '± is a 95% interval');
    this.list(readouts);
  }

  private list(entries: Entries): void {
    this.entries = entries;
    const minor = entries.filter(([readout]) => readout.minor);
    this.minor.hidden = minor.length === 0;
    this.showIn(
      this.mainList,
      entries.filter(([readout]) => !readout.minor),
    );
    this.showIn(this.minorList, minor);
  }

  /** Numbers from other settings must not pass for results. */
  clear(): void {
    const blank = { value: undefined, se: undefined, exact: undefined };
    this.list(
      this.entries.map(([readout]) => [
        { ...readout, ...blank },
        { value: '–', margin: '', footnote: '' },
      ]),
    );
  }

  pin(entries: Entries | undefined): void {
    this.pinned = entries;
    this.list(this.entries);
  }

  spoken(): string {
    const main = this.entries.filter(([readout]) => !readout.minor);
    return main
      .map(
        ([{ label }, { value, margin, footnote }]) =>
          `${[label, value, margin, footnote].filter(Boolean).join(' ')}.`,
      )
      .join(' ');
  }

  private showIn(list: HTMLElement, entries: Entries): void {
    fillOnChange(
      list,
      entries.map(([{ id }]) => id),
      () =>
        entries.map(([{ id }]) =>
          h(
            'div',
            { 'data-readout': id },
            h('dt'),
            h('dd', { class: 'value' }),
            h('dd', { class: 'footnote' }),
            h('dd', { class: 'footnote pinned' }),
          ),
        ),
    );
    entries.forEach(([readout, printed], index) => {
      const item = list.children[index];
      const [label, value, footnote, pinned] = item?.children ?? [];
      if (!item || !label || !value || !footnote || !pinned) return;
      const was = this.pinned?.find(([{ id }]) => id === readout.id)?.[1];
      setAttributes(item, {
        'data-value': readout.value,
        'data-se': readout.se,
        'data-exact': readout.exact,
        'data-measured': readout.measured,
      });
      setAttributes(label, { class: roleClass(readout.role) });
      setText(label, readout.label);
      const title =
        readout.se === undefined
          ? undefined
          : `95% interval: 1.96 standard errors of ${readout.se.toPrecision(3)}`;
      fill(value, h('b', {}, printed.value), ' ', h('span', { title }, printed.margin));
      setText(footnote, printed.footnote);
      setText(pinned, was ? `pinned ${was.value}` : '');
    });
  }
}
