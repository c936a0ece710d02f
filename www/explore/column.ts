// The left-hand side of Explore: the lesson, around the controls.

import { likelyOutline } from '../lab/outline';
import type { RunningLab } from '../lab/running-lab';
import { type ReadoutSource, readoutList } from '../results/readouts';
import { equipExercise } from '../teaching/exercise';
import { type Lesson, fetchLesson } from '../teaching/lesson';
import { Narration } from '../teaching/narration';
import { onward } from '../teaching/onward';
import { button, fill, h } from '../ui/dom';

function moreResults(
  source: ReadoutSource & Pick<RunningLab, 'settings'>,
  lifetime: AbortSignal,
): HTMLElement {
  const { latest, refusals } = source;
  const list = readoutList(source, ({ minor }) => minor, lifetime);
  const fold = h('details', { class: 'minor-readouts' }, h('summary', {}, 'More results'), list);
  const show = (): void => {
    fold.hidden = latest.value ? list.childElementCount === 0 : !likelyOutline(source)?.hasMinorReadouts;
  };
  refusals.subscribe(show, lifetime);
  latest.watch(show, lifetime);
  return fold;
}

function lessonFailure(): HTMLElement {
  const retry = button('Reload', () => location.reload());
  return h(
    'p',
    { class: 'error', role: 'alert' },
    'The lesson could not be downloaded. Check your connection.',
    retry,
  );
}

export function column(
  source: ReadoutSource & Pick<RunningLab, 'settings'>,
  panel: HTMLElement,
  tryExercise: (query: string) => void,
  lifetime: AbortSignal,
): HTMLElement {
  const { lab } = source.settings;
  const [idea, prose] = [h('div', { class: 'idea' }), h('div', { class: 'prose' })];
  const narration = new Narration(source, lifetime);
  const show = (lesson: Lesson | undefined): void => {
    if (!lesson || lifetime.aborted) return;
    idea.innerHTML = lesson.idea;
    prose.innerHTML = lesson.body;
    for (const exercise of prose.querySelectorAll<HTMLElement>('.exercise'))
      equipExercise(exercise, tryExercise, lifetime);
    narration.setWords(lesson.steps);
  };
  fetchLesson(lab.id).then(show, () => fill(idea, lessonFailure()));
  return h(
    'div',
    { class: 'column' },
    h('h1', { tabindex: -1 }, lab.title),
    idea,
    panel,
    narration.element,
    moreResults(source, lifetime),
    h('div', { class: 'lesson' }, prose, onward(lab)),
  );
}
