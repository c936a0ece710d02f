// A whole page that says why there is nothing else to show.

import { type Child, h, setPage } from '../ui/dom';

export function showMessage(title: string, text: string, way?: Child): void {
  document.title = `${title} · Monte Carlo Lab`;
  const message = h(
    'main',
    { class: 'message', 'data-state': 'error', 'data-trials': 0 },
    h('h1', {}, title),
    h('p', { role: 'alert' }, text),
    way,
  );
  setPage(message);
}
