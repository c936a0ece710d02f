// Building the page. Strings become text nodes, so no user's text is ever read as markup.

export type Child = Node | string | false | undefined;
type Attributes = Record<string, string | number | boolean | undefined>;

export function h<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Attributes = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const element = document.createElement(tag);
  setAttributes(element, attributes);
  fill(element, ...children);
  return element;
}

/** False and undefined remove an attribute. */
export function setAttributes(element: Element, attributes: Attributes): void {
  for (const [name, value] of Object.entries(attributes)) {
    const text = value === true ? '' : String(value);
    if (value === false || value === undefined) element.removeAttribute(name);
    else if (element.getAttribute(name) !== text) element.setAttribute(name, text);
  }
}

export function fill(element: Element, ...children: Child[]): void {
  element.replaceChildren(...children.filter((child) => child !== false && child !== undefined));
}

export function setText(element: Element, text: string): void {
  if (element.textContent !== text) element.textContent = text;
}

const lastFilled = new WeakMap<Element, string>();

/** Rebuilds an element only when `data` has changed, so that focus stays and nothing is announced twice. */
export function fillOnChange(element: Element, data: unknown, children: () => Child[]): void {
  const signature = JSON.stringify(data);
  if (lastFilled.get(element) === signature) return;
  lastFilled.set(element, signature);
  fill(element, ...children());
}

export function button(label: Child, onClick: () => void, attributes: Attributes = {}): HTMLButtonElement {
  const element = h('button', { type: 'button', ...attributes }, label);
  element.addEventListener('click', onClick);
  return element;
}

export function roleClass(role: string | undefined): string | undefined {
  return role === undefined ? undefined : `role-${role}`;
}

/** The address of this page with another fragment. */
export function wholeAddress(fragment: string): string {
  return location.href.replace(/#.*/s, '') + fragment;
}

/** Replaces the page. A toast is about the whole app, so it stays. */
export function setPage(...children: Child[]): void {
  fill(document.body, ...children, ...document.querySelectorAll('.toast'));
}
