// The bar at the top: the way home, the way to any other lab, and the page's tools.

import { type Lab, catalog } from '../lab/catalog';
import { openDialog } from '../ui/dialog';
import { button, h } from '../ui/dom';
import { toggleTheme } from '../ui/theme';

function showLabs(current: Lab): void {
  const chapters = catalog.chapters.map(({ title, labs }) => {
    const links = labs.map(({ id, title }) =>
      h('li', {}, h('a', { href: `#/${id}`, 'aria-current': id === current.id && 'page' }, title)),
    );
    return h('section', {}, h('h3', {}, title), h('ul', {}, ...links));
  });
  const dialog = openDialog('All labs', h('div', { class: 'lab-menu' }, ...chapters));
  for (const link of dialog.querySelectorAll('a')) link.addEventListener('click', () => dialog.close());
}

export function header(lab?: Lab, tools: HTMLElement[] = []): HTMLElement {
  const place = lab && h('span', {}, h('span', { class: 'chapter' }, `${lab.chapter.title} › `), lab.title);
  return h(
    'header',
    { class: 'bar' },
    h('a', { class: 'brand', href: '#/' }, 'Monte Carlo Lab'),
    lab && button(place, () => showLabs(lab), { class: 'quiet place', 'aria-haspopup': 'dialog' }),
    h(
      'div',
      { class: 'tools' },
      ...tools,
      button('', toggleTheme, {
        class: 'quiet theme',
        'aria-label': 'Switch between light and dark',
        title: 'Light or dark',
      }),
    ),
  );
}
