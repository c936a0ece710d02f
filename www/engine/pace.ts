// How fast trials come while a run plays.

export const PACES = { auto: 'Auto', slow: 'Slow', steady: 'Steady', fast: 'Fast' } as const;

export type Pace = keyof typeof PACES;

/** Seconds for a trial that is meant to be followed by eye. */
const ONE_BY_ONE = 0.75;
const SINGLE_TRIALS = 3;
const SPEED_UP_SECONDS = 4;

/** Where a run of `total` trials stands, `seconds` after it stood at `position`. */
export function advance(pace: Pace, position: number, seconds: number, total: number): number {
  if (pace === 'steady') return position + 20 * seconds;
  if (pace === 'fast') return position + Math.max(100, total / 10) * seconds;
  if (pace === 'slow' || position < SINGLE_TRIALS) return position + seconds / ONE_BY_ONE;
  return position * Math.max(total / SINGLE_TRIALS, 10) ** (seconds / SPEED_UP_SECONDS);
}
