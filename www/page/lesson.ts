// A lab's lesson, and the lines of its algorithm with the latest trial's numbers in them.

import type { Frame } from '../wasm/lab';
import { button, count, fill, fillOnChange, h, roleClass, setAttributes, setText } from './dom';
import { equipExercise } from './exercise';
import { type Lab, neighbours } from './labs';
import type { Keys } from './settings';

/** HTML that scripts/lib/lesson.mjs made from our own Markdown at build time. */
interface Lesson {
  idea: string;
  steps: Record<string, string>;
  body: string;
}

const LESSONS = import.meta.glob<Lesson>('../lessons/*.md', { import: 'default' });

export class LessonView {
  readonly idea = h('div', { class: 'idea' });
  private readonly heading = h('h2', {}, 'One trial');
  private readonly lines = h('ol');
  readonly narration = h('section', { class: 'narration' }, this.heading, this.lines);
  private readonly text = h('div', { class: 'prose' });
  readonly body: HTMLElement;
  private steps: Lesson['steps'] | undefined;
  private frame: Frame | undefined;
  private download: Promise<void> | undefined;

  constructor(
    private readonly lab: Lab,
    private readonly load: (keys: Keys) => void,
  ) {
    const { previous, next } = neighbours(lab);
    const way = (to: Lab | undefined, rel: string, word: string): HTMLElement | undefined =>
      to && h('a', { href: `#/${to.id}`, rel }, h('small', {}, word), ' ', to.title);
    const onward = h(
      'nav',
      { class: 'onward', 'aria-label': 'Previous and next lab' },
      way(previous, 'prev', 'Previous'),
      way(next, 'next', 'Next'),
    );
    this.body = h('div', { class: 'lesson' }, this.text, onward);
  }

  /** The first time it is called, downloads the lesson. */
  fetch(): void {
    const text = LESSONS[`../lessons/${this.lab.id}.md`];
    if (!text) return;
    this.download ??= Promise.all([text(), import('katex/dist/katex.min.css')]).then(
      ([lesson]) => {
        this.idea.innerHTML = lesson.idea;
        this.text.innerHTML = lesson.body;
        for (const exercise of this.text.querySelectorAll<HTMLElement>('.exercise'))
          equipExercise(exercise, this.load);
        this.steps = lesson.steps;
        if (this.frame) this.narrate(this.frame);
      },
      () => {
        const retry = button('Reload', () => location.reload());
        fill(
          this.idea,
          h(
            'p',
            { class: 'error', role: 'alert' },
            'The lesson could not be downloaded. Check your connection.',
            retry,
          ),
        );
      },
    );
  }

  narrate(frame: Frame): void {
    this.frame = frame;
    const { steps } = this;
    if (!steps) return;
    setText(this.heading, frame.trials === 0 ? 'One trial' : `Trial ${count(frame.trials)}`);
    frame.steps.forEach(({ line, value, role }, index) => {
      const item = this.lines.children[index] ?? this.lines.appendChild(h('li'));
      fillOnChange(item, line, () => {
        const words = h('span');
        words.innerHTML = steps[line] ?? '';
        return [words, h('span', { class: 'numbers' })];
      });
      setAttributes(item, { class: role && `outcome ${roleClass(role) ?? ''}`, 'data-step': line });
      if (item.lastElementChild) setText(item.lastElementChild, value);
    });
    while (this.lines.children.length > frame.steps.length) this.lines.lastElementChild?.remove();
  }
}
