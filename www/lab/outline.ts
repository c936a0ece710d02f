// What the first frame is likely to hold, so that room can be kept for it.

import type { Outline, Preset } from './catalog';
import type { RunningLab } from './running-lab';

/** That of the preset most like the settings, above all in its view. None while the settings are refused. */
export function likelyOutline({
  settings,
  refusals,
}: Pick<RunningLab, 'settings' | 'refusals'>): Outline | undefined {
  if (refusals.value.length > 0) return undefined;
  const likeness = ({ keys }: Preset): number =>
    keys
      .filter(([key, value]) => settings.get(key) === value)
      .reduce((sum, [key]) => sum + (key === 'view' ? keys.length : 1), 0);
  return settings.lab.presets.toSorted((one, other) => likeness(other) - likeness(one))[0]?.outline;
}
