// Predict, then run: an exercise checks a number and loads its settings.

import { readLink, readNumber } from '../wasm/lab';
import { button, h, reasonFor } from './dom';
import type { Keys } from './settings';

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

export function equipExercise(exercise: HTMLElement, load: (keys: Keys) => void): void {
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
      if (key === 'Enter') check();
    });
    row.append(guess, button('Check', check));
  }
  row.append(
    button('Try it', () => {
      load(readLink(`?${set}`).keys);
      document.querySelector('.stage')?.scrollIntoView({ block: 'nearest' });
    }),
  );
  const worked = exercise.querySelector('.answer');
  exercise.insertBefore(row, worked);
  exercise.insertBefore(feedback, worked);
}
