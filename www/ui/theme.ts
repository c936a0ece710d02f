// Light or dark: the system's choice, until the user makes one.

import { preferences, remember } from './preferences';

const systemIsDark = matchMedia('(prefers-color-scheme: dark)');

/** Sent on `window` when canvases must be drawn again. */
export const REPAINT = 'repaint';

function repaint(): void {
  dispatchEvent(new Event(REPAINT));
}

function setTheme(theme: string): void {
  document.documentElement.dataset.theme = theme;
  repaint();
}

export function applyTheme(): void {
  const chosen = ['light', 'dark'].find((theme) => theme === preferences.theme);
  setTheme(chosen ?? (systemIsDark.matches ? 'dark' : 'light'));
}

export function toggleTheme(): void {
  remember({ theme: document.documentElement.dataset.theme === 'dark' ? 'light' : 'dark' });
  applyTheme();
}

systemIsDark.addEventListener('change', applyTheme);
addEventListener('beforeprint', () => setTheme('light'));
addEventListener('afterprint', applyTheme);
document.fonts.addEventListener('loadingdone', repaint);
