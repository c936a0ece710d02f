// How the pinned run's settings differ from the present ones.

import { findParam, labelOf } from '../lab/catalog';
import type { RunningLab } from '../lab/running-lab';
import type { Settings } from '../lab/settings';
import { h, setText } from '../ui/dom';

/** A setting in a few words: "Volatility 30%". */
function describe(settings: Pick<Settings, 'lab' | 'text'>, id: string, value: string): string {
  const control = findParam(settings.lab, id)?.control;
  const option = control?.kind === 'choice' ? control.options.find(([key]) => key === value)?.[1] : undefined;
  const text =
    control?.kind === 'switch'
      ? value === '1'
        ? 'on'
        : 'off'
      : (option ?? settings.text(id, value) ?? value);
  return `${labelOf(settings.lab, id)} ${text.length > 24 ? `${text.slice(0, 24)}…` : text}`;
}

export function pinNote(
  { settings, pinned }: Pick<RunningLab, 'settings' | 'pinned'>,
  lifetime: AbortSignal,
): HTMLElement {
  const element = h('div', { class: 'pin-note' });
  const text = (): string => {
    if (!pinned.value) return '';
    const differing = pinned.value.keys.filter(
      ([key, value]) => key !== 'view' && settings.get(key) !== value,
    );
    if (differing.length === 0) return 'Pinned. Change a setting to compare.';
    const described = differing.slice(0, 3).map(([key, value]) => describe(settings, key, value));
    return `Pinned in grey: ${described.join(', ')}${differing.length > 3 ? ', …' : ''}`;
  };
  const show = (): void => setText(element, text());
  settings.changes.subscribe(show, lifetime);
  pinned.watch(show, lifetime);
  return element;
}
