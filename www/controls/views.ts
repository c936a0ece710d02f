// A lab's views, as tabs.

import { findParam } from '../lab/catalog';
import type { Settings } from '../lab/settings';
import { button, h, setAttributes } from '../ui/dom';

export function viewTabs(
  settings: Pick<Settings, 'lab' | 'get' | 'set' | 'changes' | 'isShown'>,
  lifetime: AbortSignal,
): HTMLElement {
  const param = findParam(settings.lab, 'view');
  const options = param?.control.kind === 'view' ? param.control.options : [];
  const tabs = options.map(([value, label]) =>
    button(label, () => settings.set([['view', value]]), { 'data-view': value }),
  );
  const element = h('div', { class: 'views', role: 'group', 'aria-label': 'Views' }, ...tabs);
  settings.changes.watch(() => {
    for (const tab of tabs)
      setAttributes(tab, { 'aria-pressed': String(tab.dataset.view === settings.get('view')) });
    element.hidden = !param || !settings.isShown(param);
  }, lifetime);
  return element;
}
