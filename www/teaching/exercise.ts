// Predict, then run: an exercise checks a number and loads its settings.

import { reasonFor } from '../common/text';
import { onceLoaded } from '../controls/loading';
import { whenLoaded } from '../engine/module';
import { button, h } from '../ui/dom';
import { readNumber } from '../wasm/lab';

function verdict(typed: string, answer: string, within: string): [isRight: boolean, text: string] {
  try {
    const guess = readNumber(typed);
    const readings = answer.endsWith('%') && !typed.includes('%') ? [guess, guess / 100] : [guess];
    // The slack keeps an answer on the very edge from failing by rounding.
    const isRight = readings.some(
      (value) => Math.abs(value - readNumber(answer)) <= readNumber(within) * (1 + 1e-9),
    );
    return [isRight, isRight ? '✓ Right.' : '✗ Not quite. Try it and see, or open the worked answer.'];
  } catch (error) {
    return [false, reasonFor(error)];
  }
}

export function equipExercise(
  exercise: HTMLElement,
  load: (query: string) => void,
  lifetime: AbortSignal,
): void {
  const { set = '', answer, within = '0' } = exercise.dataset;
  const row = h('div', { class: 'attempt' });
  const feedback = h('p', { class: 'feedback', role: 'status' });
  if (answer !== undefined) {
    const guess = h('input', {
      type: 'text',
      'aria-label': 'Your prediction',
      placeholder: 'Prediction',
      autocomplete: 'off',
    });
    const check = (): void => {
      const [isRight, text] = verdict(guess.value, answer, within);
      feedback.className = `feedback ${isRight ? 'role-second' : 'role-contrast'}`;
      feedback.textContent = text;
    };
    guess.addEventListener('keydown', ({ key }) => {
      if (key === 'Enter') whenLoaded(check, lifetime);
    });
    row.append(guess, onceLoaded(button('Check', check), lifetime));
  }
  row.append(
    onceLoaded(
      button('Try it', () => load(set)),
      lifetime,
    ),
  );
  const worked = exercise.querySelector('.answer');
  exercise.insertBefore(row, worked);
  exercise.insertBefore(feedback, worked);
}
