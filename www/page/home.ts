// The first page: a live figure, then every lab in teaching order.

import { singleFileAddress } from '#host';

import type { Pool } from '../engine/pool';
import { Thumbnails } from '../figures/thumbnails';
import { type Lab, catalog, labs } from '../lab/catalog';
import { h, setPage, setText } from '../ui/dom';
import { header } from './header';
import { showcase } from './showcase';

/** Without case, accents or the kind of dash. */
function folded(text: string): string {
  return text.normalize('NFD').replace(/\p{M}/gu, '').replace(/[–-]/g, ' ').toLowerCase();
}

function searchable(lab: Lab): string {
  const options = lab.params.flatMap(({ control }) =>
    'options' in control ? control.options.map(([, label]) => label) : [],
  );
  return folded(
    [
      lab.id,
      lab.title,
      lab.blurb,
      lab.chapter.title,
      ...lab.presets.map(({ title }) => title),
      ...options,
    ].join(' '),
  );
}

function contents(lifetime: AbortSignal): HTMLElement {
  const thumbnails = new Thumbnails(lifetime);
  const cards = labs.map((lab) => {
    const link = h(
      'a',
      { href: `#/${lab.id}` },
      thumbnails.of(lab.id),
      h('h3', {}, lab.title),
      h('p', {}, lab.blurb),
    );
    return { lab, words: searchable(lab), element: h('li', {}, link) };
  });
  const chapters = catalog.chapters.map(({ id, title, blurb }, index) => {
    const own = cards.filter(({ lab }) => lab.chapter.id === id).map(({ element }) => element);
    const heading = h('h2', {}, h('span', {}, String(index + 1)), ' ', title);
    return {
      own,
      element: h('section', { class: 'chapter-cards' }, heading, h('p', {}, blurb), h('ul', {}, ...own)),
    };
  });
  const search = h('input', {
    type: 'search',
    'aria-label': 'Search the labs',
    placeholder: 'Search: Sobol, barrier, jumps…',
  });
  const found = h('p', { role: 'status' });
  search.addEventListener('input', () => {
    const terms = folded(search.value).split(/\s+/).filter(Boolean);
    for (const { words, element } of cards) element.hidden = !terms.every((term) => words.includes(term));
    for (const { own, element } of chapters) element.hidden = own.every(({ hidden }) => hidden);
    const matches = cards.filter(({ element }) => !element.hidden).length;
    setText(
      found,
      terms.length === 0
        ? ''
        : matches === 0
          ? 'No lab matches. Try fewer words.'
          : `${matches} of ${cards.length} labs`,
    );
  });
  return h(
    'div',
    {},
    h('div', { class: 'search' }, search, found),
    ...chapters.map(({ element }) => element),
  );
}

export function showHome(pool: Pool, lifetime: AbortSignal): void {
  const pitch = h(
    'div',
    { class: 'pitch' },
    h('h1', { tabindex: -1 }, 'Watch randomness do the maths.'),
    h(
      'p',
      {},
      `${labs.length} labs take you from one uniform draw to the profit and loss of a hedged option. Step through a single trial, or run a million, with the exact answer alongside.`,
    ),
    h(
      'p',
      { class: 'starts' },
      h('a', { class: 'primary', href: `#/${labs[0]?.id ?? ''}` }, 'Start with the first lab'),
      h('a', { href: '#/hedging' }, 'Hedge an option'),
    ),
  );
  const footer = h(
    'footer',
    {},
    'Everything runs on your device, and nothing is uploaded. ',
    singleFileAddress &&
      h('a', { href: singleFileAddress, download: true }, 'Download all the labs as one file'),
    singleFileAddress && h('a', { href: 'third-party-notices.txt' }, 'Third-party notices'),
  );
  document.title = 'Monte Carlo Lab';
  const main = h(
    'main',
    { class: 'home' },
    h('div', { class: 'hero' }, pitch, showcase(pool, lifetime)),
    contents(lifetime),
  );
  setPage(header(), main, footer);
}
