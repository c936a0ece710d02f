// A formula's field, and beneath it the formula typeset as it was read.

import type { Settings } from '../lab/settings';
import { fillOnChange, h, setAttributes, setText } from '../ui/dom';
import type { MathElement } from '../wasm/lab';
import type { Control } from './control';
import { type TypedSettings, typedControl } from './typed';

const MATHML = 'http://www.w3.org/1998/Math/MathML';

function mathElement({ tag, attributes, text, children }: MathElement): Element {
  const element = document.createElementNS(MATHML, tag);
  for (const [name, value] of attributes) element.setAttribute(name, value);
  element.append(...(text === '' ? children.map(mathElement) : [text]));
  return element;
}

export function formulaControl(
  settings: TypedSettings & Pick<Settings, 'reading'>,
  id: string,
  lifetime: AbortSignal,
): Control {
  const input = h('input', { type: 'text' });
  const typed = typedControl(settings, id, input, lifetime);
  const formula = h('div', { class: 'typeset', role: 'group', 'aria-labelledby': `read-as-${id}` });
  const caption = h('small', { id: `read-as-${id}` });
  const reading = h('div', { id: `reading-${id}`, class: 'reading wide' }, caption, formula);
  // A formula that is too wide scrolls, which the keyboard must then be able to do too.
  const sizes = new ResizeObserver(() =>
    setAttributes(formula, { tabindex: formula.scrollWidth > formula.clientWidth && 0 }),
  );
  lifetime.addEventListener('abort', () => sizes.disconnect());
  // It follows the field's text key by key, so it never shows any other formula.
  const showReading = (): void => {
    const { typeset, notices = [] } = settings.reading(id, input.value) ?? {};
    // On a phone the notice itself is out of sight, above the figures.
    const isDoubtful = notices.some(({ warning }) => warning);
    setText(caption, isDoubtful ? 'Ambiguous, read as' : 'Read as');
    caption.classList.toggle('doubtful', isDoubtful);
    fillOnChange(formula, typeset ?? null, () => [typeset && mathElement(typeset)]);
    // Observing afresh reports the size once more.
    sizes.disconnect();
    sizes.observe(formula);
  };
  input.addEventListener('input', showReading);
  return {
    input,
    elements: [input, reading],
    description: reading,
    show(value): void {
      typed.show(value);
      showReading();
    },
  };
}
