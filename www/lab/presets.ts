// Which preset the settings are.

import type { Preset } from './catalog';
import type { Settings } from './settings';

/** The preset that the settings are, whatever the seed; failing that, whatever the view and length too. */
export function matchingPreset(settings: Pick<Settings, 'lab' | 'get'>): Preset | undefined {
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
