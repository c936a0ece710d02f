// What the controls of all kinds of parameter share.

import { reasonFor } from '../page/dom';
import type { LabPage } from '../page/lab-page';
import { readField, showField } from '../wasm/lab';

/** A pause in typing this long, in milliseconds, applies what has been typed. */
const TYPING_PAUSE = 600;

export interface Control {
  /** The element that the label names and an error describes. */
  input: HTMLElement;
  /** All that goes beside the label. */
  elements: HTMLElement[];
  /** Shows a value, given as a link spells it. */
  show(value: string): void;
}

/** A field whose text the engine reads: on Enter, on leaving it, or at a pause in typing. */
export function typedControl(
  page: LabPage,
  id: string,
  input: HTMLInputElement | HTMLTextAreaElement,
  lifetime: AbortSignal,
): Control {
  let timer: number | undefined;
  let isTyping = false;
  const show = (value: string): void => {
    if (isTyping || page.isMistyped(id)) return;
    input.value = id === 'seed' ? value : showField(page.lab.id, id, value);
  };
  const apply = (isFinal: boolean): void => {
    clearTimeout(timer);
    isTyping = !isFinal;
    try {
      const value = readField(page.lab.id, id, input.value);
      if (value !== page.settings.get(id) || page.isMistyped(id)) page.change([[id, value]]);
      show(value);
    } catch (error) {
      page.mistype(id, reasonFor(error));
    }
    isTyping = false;
  };
  input.addEventListener('input', () => {
    isTyping = true;
    clearTimeout(timer);
    timer = window.setTimeout(() => apply(false), TYPING_PAUSE);
  });
  input.addEventListener('change', () => {
    if (!lifetime.aborted) apply(true);
  });
  input.addEventListener('blur', () => {
    if (isTyping && !lifetime.aborted) apply(true);
  });
  lifetime.addEventListener('abort', () => clearTimeout(timer));
  Object.assign(input, { autocomplete: 'off', spellcheck: false, autocapitalize: 'off' });
  return { input, elements: [input], show };
}
