// How the settings stand to the lab's presets.

import type { Outline, Preset } from './catalog';
import type { Settings } from './settings';

type Values = Pick<Settings, 'lab' | 'get'>;

/** The preset that the settings are, whatever the seed; failing that, whatever the view and length too. */
export function matchingPreset(settings: Values): Preset | undefined {
  const { params, presets } = settings.lab;
  const matching = (ignored: string[]): Preset | undefined =>
    presets.find(({ keys }) =>
      keys.every(([key, value]) => ignored.includes(key) || settings.get(key) === value),
    );
  const cosmetic = params.filter((param) => param.display_only).map(({ id }) => id);
  return (
    matching(['seed']) ??
    matching(['seed', 'trials', ...cosmetic]) ??
    matching(['seed', 'trials', 'view', ...cosmetic])
  );
}

/** The outline of the preset that shares the most values with the settings, of those in the same view. */
export function likelyOutline(settings: Values): Outline | undefined {
  const likeness = ({ keys }: Preset): number =>
    keys.reduce(
      (sum, [key, value]) => sum + (settings.get(key) !== value ? 0 : key === 'view' ? keys.length : 1),
      0,
    );
  return settings.lab.presets.toSorted((one, other) => likeness(other) - likeness(one))[0]?.outline;
}
