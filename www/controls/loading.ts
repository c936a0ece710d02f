// What the page shows and withholds while the module downloads.

import { download, loadModule, whenLoaded } from '../engine/module';
import { type Child, button, fillOnChange, h } from '../ui/dom';

/** Disables a control that can do nothing without the module, until it arrives. */
export function onceLoaded<Element extends { disabled: boolean }>(
  control: Element,
  lifetime: AbortSignal,
): Element {
  control.disabled = true;
  whenLoaded(() => (control.disabled = false), lifetime);
  return control;
}

/** Lies over the place of the figures. It is empty once the module has arrived. */
export function loadingSign(lifetime: AbortSignal, meanwhile?: Child): HTMLElement {
  const sign = h('div', { class: 'loading' });
  const bar = h('progress', { max: 1, 'aria-label': 'Download' });
  download.watch((now) => {
    if (now.state === 'loading') bar.value = now.share;
    fillOnChange(sign, now.state, () => [
      now.state === 'loading' &&
        h('div', { class: 'waiting' }, h('p', { role: 'status' }, 'Loading the simulation…'), bar, meanwhile),
      now.state === 'failed' &&
        h(
          'p',
          { class: 'error', role: 'alert' },
          `The simulation could not be loaded. Check your connection, then try again. (${now.reason})`,
          button('Try again', () => void loadModule(), { class: 'action' }),
        ),
    ]);
  }, lifetime);
  return sign;
}
