import { button } from '../page/dom';
import type { LabPage } from '../page/lab-page';
import type { Action } from '../wasm/lab';

/** The buttons that a notice or a refusal offers. */
export function actionButtons(page: LabPage, actions: Action[]): HTMLElement[] {
  return actions.map(({ label, set }) => button(label, () => page.change(set), { class: 'action' }));
}
