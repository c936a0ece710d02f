// What the browser remembers between visits. Storage may be blocked, as in another site's frame.

const KEY = 'monte-carlo-lab';

/** Format 1. A later release may add keys, and an earlier one keeps them. */
export interface Preferences {
  v: 1;
  theme?: 'light' | 'dark';
}

function stored(): Preferences {
  try {
    const parsed: unknown = JSON.parse(localStorage.getItem(KEY) ?? '{}');
    return { v: 1, ...(typeof parsed === 'object' ? parsed : {}) };
  } catch {
    return { v: 1 };
  }
}

export const preferences = stored();

export function remember(change: Partial<Preferences>): void {
  Object.assign(preferences, change);
  try {
    localStorage.setItem(KEY, JSON.stringify(preferences));
  } catch {
    // The choice then lasts for this visit.
  }
}
