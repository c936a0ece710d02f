// What a screen reader is told when a run has finished.

import { count } from '../common/text';
import type { RunningLab } from '../lab/running-lab';
import { h, setText } from '../ui/dom';
import type { Frame } from '../wasm/lab';

function spoken({ readouts }: Frame): string {
  return readouts
    .filter(([readout]) => !readout.minor)
    .map(
      ([{ label }, { value, margin, footnote }]) =>
        `${[label, value, margin, footnote].filter(Boolean).join(' ')}.`,
    )
    .join(' ');
}

export function announcement(
  { status, latest }: Pick<RunningLab, 'status' | 'latest'>,
  trialName: string,
  lifetime: AbortSignal,
): HTMLElement {
  const element = h('p', { class: 'unseen', role: 'status', 'data-announcement': true });
  status.watch(({ state, shown }) => {
    const frame = state === 'done' && latest.value?.frame;
    setText(element, frame ? `Finished ${count(shown)} ${trialName}. ${spoken(frame)}` : '');
  }, lifetime);
  return element;
}
