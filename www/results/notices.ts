// What the lab has to say of its results, or of why there are none.

import { actionButtons } from '../controls/actions';
import type { Row } from '../controls/row';
import { labelOf } from '../lab/catalog';
import type { RunningLab } from '../lab/running-lab';
import { button, fillOnChange, h } from '../ui/dom';

export function noticeList(
  { settings, notices }: Pick<RunningLab, 'settings' | 'notices'>,
  lifetime: AbortSignal,
): HTMLElement {
  const element = h('div', { class: 'notices', role: 'status' });
  notices.watch((now) => {
    fillOnChange(element, now, () =>
      now.map(({ id, text, warning, actions }) =>
        h(
          'p',
          { class: warning ? 'notice warning' : 'notice', 'data-notice': id },
          h('span', {}, text),
          ...actionButtons(settings, actions),
        ),
      ),
    );
  }, lifetime);
  return element;
}

/** Says over the figures why nothing runs. A refusal with none of the `rows` to stand beside is an alert here. */
export function obstacle(
  { settings, refusals }: Pick<RunningLab, 'settings' | 'refusals'>,
  rows: Row[],
  lifetime: AbortSignal,
): HTMLElement {
  const element = h('div', { class: 'obstacle' });
  refusals.watch((now) => {
    const isEmbedded = settings.get('embed') === '1';
    fillOnChange(element, [now, isEmbedded], () =>
      now.map(({ field, message, actions }) => {
        const name = labelOf(settings.lab, field);
        const row = rows.find(({ id }) => id === field);
        if (row && !isEmbedded) return button(`Waiting for you: see “${name}”`, () => row.focus());
        const text = name === '' ? message : `${name}: ${message}`;
        return h('p', { class: 'error', role: 'alert' }, text, ...actionButtons(settings, actions));
      }),
    );
  }, lifetime);
  return element;
}
