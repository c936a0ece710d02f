// What the controls of all kinds of parameter share.

/** Stands for a value that the module has yet to read. */
export const UNREAD = '…';

export interface Control {
  /** The element that the label names and an error describes. */
  input: HTMLElement;
  /** All that goes beside the label. */
  elements: HTMLElement[];
  /** What else describes the input, for a screen reader. */
  description?: HTMLElement;
  /** Shows a value, given as a link spells it, or that it is not known yet. */
  show(value: string | undefined): void;
}
