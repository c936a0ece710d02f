// The way to the labs before and after this one.

import { type Lab, neighbours } from '../lab/catalog';
import { h } from '../ui/dom';

export function onward(lab: Lab): HTMLElement {
  const { previous, next } = neighbours(lab);
  const way = (to: Lab | undefined, rel: string, word: string): HTMLElement | undefined =>
    to && h('a', { href: `#/${to.id}`, rel }, h('small', {}, word), ' ', to.title);
  return h(
    'nav',
    { class: 'onward', 'aria-label': 'Previous and next lab' },
    way(previous, 'prev', 'Previous'),
    way(next, 'next', 'Next'),
  );
}
