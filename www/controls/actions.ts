import type { Settings } from '../lab/settings';
import { button } from '../ui/dom';
import type { Action } from '../wasm/lab';

/** The buttons that a notice or a refusal offers. */
export function actionButtons(settings: Pick<Settings, 'set'>, actions: Action[]): HTMLElement[] {
  return actions.map(({ label, set }) => button(label, () => settings.set(set), { class: 'action' }));
}
