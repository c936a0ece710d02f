// A field whose text the module reads: on Enter, on leaving it, or at a pause in typing.

import { whenLoaded } from '../engine/module';
import type { Settings } from '../lab/settings';
import { setAttributes } from '../ui/dom';
import { type Control, UNREAD } from './control';

/** A pause in typing this long, in milliseconds, applies what has been typed. */
const TYPING_PAUSE = 600;

export type TypedSettings = Pick<Settings, 'text' | 'draft' | 'type'>;

export function typedControl(
  settings: TypedSettings,
  id: string,
  input: HTMLInputElement | HTMLTextAreaElement,
  lifetime: AbortSignal,
): Control {
  let timer: number | undefined;
  let isTyping = false;
  const show = (): void => {
    if (isTyping) return;
    const text = settings.draft(id) ?? settings.text(id);
    setAttributes(input, { placeholder: text === undefined && UNREAD });
    // Writing the same text again would move the caret.
    if (input.value !== text) input.value = text ?? '';
  };
  const apply = (isFinal: boolean): void => {
    clearTimeout(timer);
    isTyping = !isFinal;
    settings.type(id, input.value);
    show();
    isTyping = false;
  };
  const applyUnfinished = (): void => {
    if (isTyping) apply(false);
  };
  input.addEventListener('input', () => {
    isTyping = true;
    clearTimeout(timer);
    timer = window.setTimeout(() => whenLoaded(applyUnfinished, lifetime), TYPING_PAUSE);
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
