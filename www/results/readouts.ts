// The numbers of a run.

import type { RunningLab } from '../lab/running-lab';
import { fill, fillOnChange, h, roleClass, setAttributes, setText } from '../ui/dom';
import type { Frame, Readout } from '../wasm/lab';

type Entries = Frame['readouts'];
export type ReadoutSource = Pick<RunningLab, 'latest' | 'pinned' | 'refusals'>;

/** With fewer, a mean has no interval. */
const FEWEST_TRIALS = 10;

function blanked(entries: Entries): Entries {
  return entries.map(([readout]) => [
    { ...readout, value: undefined, se: undefined, interval: undefined, exact: undefined },
    { value: '–', margin: '', margin_help: '', footnote: '' },
  ]);
}

function showIn(list: HTMLElement, entries: Entries, pinnedEntries: Entries | undefined): void {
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
    const was = pinnedEntries?.find(([{ id }]) => id === readout.id)?.[1];
    setAttributes(item, {
      'data-value': readout.value,
      'data-se': readout.se,
      'data-low': readout.interval?.[0],
      'data-high': readout.interval?.[1],
      'data-exact': readout.exact,
      'data-measured': readout.measured,
    });
    setAttributes(label, { class: roleClass(readout.role) });
    setText(label, readout.label);
    const title = printed.margin_help || undefined;
    fill(value, h('b', {}, printed.value), ' ', h('span', { title }, printed.margin));
    setText(footnote, printed.footnote);
    setText(pinned, was ? `pinned ${was.value}` : '');
  });
}

export function readoutList(
  { latest, pinned, refusals }: ReadoutSource,
  isWanted: (readout: Readout) => boolean,
  lifetime: AbortSignal,
): HTMLElement {
  const list = h('dl');
  let entries: Entries = [];
  const show = (now: Entries): void => {
    entries = now;
    showIn(list, entries, pinned.value?.frame.readouts);
  };
  latest.watch((now) => show(now?.frame.readouts.filter(([readout]) => isWanted(readout)) ?? []), lifetime);
  // Numbers from other settings must not pass for results.
  refusals.watch(({ length }) => {
    if (length > 0) show(blanked(entries));
  }, lifetime);
  pinned.subscribe(() => show(entries), lifetime);
  return list;
}

function marginKey(readouts: Readout[], trials: number): string {
  const hasMargin = readouts.some(({ se }) => se !== undefined);
  const hasEnds = readouts.some(({ se, interval }) => se === undefined && interval !== undefined);
  if (hasMargin) return hasEnds ? '± and ( ) are 95% intervals' : '± is a 95% interval';
  if (hasEnds) return '( ) is a 95% interval';
  return trials > 1 && trials < FEWEST_TRIALS ? 'too few trials for an interval' : '';
}

/** A row of large numbers, with the meaning of their ±. */
export function readoutStrip(
  source: ReadoutSource,
  isWanted: (readout: Readout) => boolean,
  lifetime: AbortSignal,
): HTMLElement {
  const key = h('p', { class: 'margin-key' });
  source.latest.watch((now) => {
    const shown = now?.frame.readouts.map(([readout]) => readout).filter(isWanted) ?? [];
    setText(key, marginKey(shown, now?.frame.trials ?? 0));
  }, lifetime);
  return h('div', { class: 'readouts' }, readoutList(source, isWanted, lifetime), key);
}
