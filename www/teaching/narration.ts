// The lines of a lab's algorithm, with the latest trial's numbers in them.

import { count } from '../common/text';
import { likelyOutline } from '../lab/outline';
import type { RunningLab } from '../lab/running-lab';
import { fillOnChange, h, roleClass, setAttributes, setText } from '../ui/dom';
import type { Step } from '../wasm/lab';
import type { Lesson } from './lesson';

/** A lab that narrates another trial than the latest names it in a step of this name. */
const HEADING = 'heading';

export class Narration {
  private readonly heading = h('h2', {}, 'One trial');
  private readonly lines = h('ol');
  readonly element = h('section', { class: 'narration' }, this.heading, this.lines);
  private words: Lesson['steps'] | undefined;

  constructor(
    private readonly source: Pick<RunningLab, 'settings' | 'latest' | 'refusals'>,
    lifetime: AbortSignal,
  ) {
    source.latest.subscribe(() => this.show(), lifetime);
    // Every change of settings sets the refusals anew.
    source.refusals.subscribe(() => this.show(), lifetime);
  }

  setWords(words: Lesson['steps']): void {
    this.words = words;
    this.show();
  }

  /** Before the first frame the lines stand without numbers, so that it does not push the lesson down. */
  private steps(): Step[] {
    const { latest } = this.source;
    if (latest.value) return latest.value.frame.steps;
    return (likelyOutline(this.source)?.lines ?? []).map((line) => ({ line, value: '', role: undefined }));
  }

  private show(): void {
    const { words } = this;
    if (!words) return;
    const [all, trials] = [this.steps(), this.source.latest.value?.frame.trials];
    const steps = all.filter(({ line }) => line !== HEADING);
    const named = all.find(({ line, value }) => line === HEADING && value !== '');
    if (named) setText(this.heading, `${words[HEADING] ?? ''} ${named.value}`);
    else setText(this.heading, trials ? `Trial ${count(trials)}` : 'One trial');
    steps.forEach(({ line, value, role }, index) => {
      const item = this.lines.children[index] ?? this.lines.appendChild(h('li'));
      fillOnChange(item, line, () => {
        const text = h('span');
        text.innerHTML = words[line] ?? '';
        return [text, h('span', { class: 'numbers' })];
      });
      setAttributes(item, { class: role && `outcome ${roleClass(role) ?? ''}`, 'data-step': line });
      if (item.lastElementChild) setText(item.lastElementChild, value);
    });
    while (this.lines.children.length > steps.length) this.lines.lastElementChild?.remove();
  }
}
