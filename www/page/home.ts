// The first page: a live figure, then every lab in teaching order.

import { singleFileAddress } from '#host';

import { Player } from '../engine/player';
import type { Pool } from '../engine/pool';
import { FigureView } from '../figures/view';
import { Thumbnails } from '../figures/thumbnails';
import { button, count, h, prefersStillness, setPage, setText } from './dom';
import { header } from './header';
import { type Lab, allLabs, theCatalog } from './labs';

/** The lab that plays on the first page. */
export const SHOWCASE = { lab: 'acceptance-rejection', trials: '2000' };

function showcase(pool: Pool, lifetime: AbortSignal): HTMLElement {
  const view = new FigureView(lifetime);
  const caption = h('span');
  const toggle = button('Pause', () => player.toggle(), { class: 'quiet' });
  const player = new Player(
    pool,
    {
      frame: ({ figures: [figure], readouts: [first], trials }, single): void => {
        if (figure) view.show(figure, undefined, single && !prefersStillness());
        if (first)
          setText(
            caption,
            `${count(trials)} darts · ${first[0].label} ${first[1].value}, ${first[1].footnote}`,
          );
      },
      failed: ({ message }): void => setText(caption, message),
      changed: (): void => setText(toggle, player.state === 'running' ? 'Pause' : 'Run'),
    },
    lifetime,
  );
  pool.resize();
  player.load(
    { lab: SHOWCASE.lab, keys: [['trials', SHOWCASE.trials]] },
    prefersStillness() ? 'finish' : 'play',
  );
  return h(
    'div',
    { class: 'showcase' },
    view.element,
    h('p', {}, caption, toggle, h('a', { href: `#/${SHOWCASE.lab}` }, 'Open this lab')),
  );
}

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
  const cards = allLabs().map((lab) => {
    const link = h(
      'a',
      { href: `#/${lab.id}` },
      thumbnails.of(lab.id),
      h('h3', {}, lab.title),
      h('p', {}, lab.blurb),
    );
    return { lab, words: searchable(lab), element: h('li', {}, link) };
  });
  const chapters = theCatalog().chapters.map(({ id, title, blurb }, index) => {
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
  const labs = allLabs();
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
