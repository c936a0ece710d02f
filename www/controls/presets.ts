// The presets, as a row of chips.

import { matchingPreset } from '../lab/presets';
import type { Settings } from '../lab/settings';
import { button, h } from '../ui/dom';

export function presetChips(
  settings: Pick<Settings, 'lab' | 'get' | 'changes' | 'applyPreset'>,
  lifetime: AbortSignal,
): HTMLElement {
  const chips = settings.lab.presets.map((preset) => ({
    preset,
    chip: button(preset.title, () => settings.applyPreset(preset), { 'data-preset': preset.id }),
  }));
  settings.changes.watch(() => {
    const match = matchingPreset(settings);
    for (const { preset, chip } of chips) chip.setAttribute('aria-pressed', String(preset === match));
  }, lifetime);
  return h(
    'div',
    { class: 'presets', role: 'group', 'aria-label': 'Presets' },
    ...chips.map(({ chip }) => chip),
  );
}
