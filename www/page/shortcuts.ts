// The keys that drive a lab from the lectern.

import { neighbours } from '../lab/catalog';
import { matchingPreset } from '../lab/presets';
import type { RunningLab } from '../lab/running-lab';
import type { Settings } from '../lab/settings';
import { openDialog } from '../ui/dialog';
import { h } from '../ui/dom';
import type { Presenter } from './present';

interface Shortcut {
  keys: string[];
  names: string;
  does: string;
  act: () => void;
  /** These keys scroll the lesson, except while presenting. */
  presentingOnly?: boolean;
}

/** Whether the focused element has its own use for a key. */
function isTaken(target: EventTarget | null, key: string): boolean {
  if (!(target instanceof Element)) return false;
  if (target.closest('dialog, textarea, input[type=text]'))
    return key !== 'Escape' || target.closest('dialog') !== null;
  if (key === ' ') return target.matches('button, summary, select, input:not([type=range])');
  return target.matches('select') || (key.startsWith('Arrow') && target.matches('input, [tabindex="0"]'));
}

/** Moves through the presets, from the one that the settings last matched. */
function presetStepper(
  settings: Pick<Settings, 'lab' | 'get' | 'changes' | 'applyPreset'>,
  lifetime: AbortSignal,
): (by: number) => void {
  const { presets } = settings.lab;
  let latest = 0;
  settings.changes.watch(() => {
    const match = matchingPreset(settings);
    if (match) latest = presets.indexOf(match);
  }, lifetime);
  return (by) => {
    const next = presets.at((latest + by) % presets.length);
    if (next) settings.applyPreset(next);
  };
}

function showKeys(shortcuts: Shortcut[]): void {
  const rows = shortcuts.map(({ names, does, presentingOnly }) =>
    h(
      'tr',
      {},
      h('th', { scope: 'row' }, h('kbd', {}, names)),
      h('td', {}, does, presentingOnly && h('small', {}, ' while presenting')),
    ),
  );
  openDialog('Keys', h('table', { class: 'keys' }, h('tbody', {}, ...rows)));
}

export function listenForShortcuts(
  source: Pick<RunningLab, 'settings' | 'player' | 'togglePin'>,
  presenter: Pick<Presenter, 'isOn' | 'toggle'>,
  lifetime: AbortSignal,
): void {
  const { settings, player } = source;
  const movePreset = presetStepper(settings, lifetime);
  const go = (to: 'previous' | 'next'): void => {
    const other = neighbours(settings.lab)[to];
    if (other) location.hash = `#/${other.id}${presenter.isOn ? '?present=1' : ''}`;
  };
  const presentingOnly = true;
  const shortcuts = (): Shortcut[] => [
    { keys: [' '], names: 'Space', does: 'Run or pause', act: () => player.toggle() },
    { keys: ['ArrowRight'], names: '→', does: 'Step one trial', act: () => player.step(1) },
    { keys: ['ArrowLeft'], names: '←', does: 'Reset', act: () => player.reset() },
    { keys: ['End'], names: 'End', does: 'Finish', act: () => player.finish(), presentingOnly },
    {
      keys: ['PageDown', 'ArrowDown'],
      names: 'Page Down, ↓',
      does: 'Next preset',
      act: () => movePreset(1),
      presentingOnly,
    },
    {
      keys: ['PageUp', 'ArrowUp'],
      names: 'Page Up, ↑',
      does: 'Previous preset',
      act: () => movePreset(-1),
      presentingOnly,
    },
    {
      keys: ['g', 'G'],
      names: 'G',
      does: 'Pin the results as a ghost',
      act: () => source.togglePin(),
      presentingOnly,
    },
    { keys: [']'], names: ']', does: 'Next lab', act: () => go('next'), presentingOnly },
    { keys: ['['], names: '[', does: 'Previous lab', act: () => go('previous'), presentingOnly },
    {
      keys: presenter.isOn ? ['p', 'P', 'Escape'] : ['p', 'P'],
      names: 'P',
      does: 'Present, or stop presenting',
      act: () => presenter.toggle(),
    },
    { keys: ['?'], names: '?', does: 'Show these keys', act: () => showKeys(shortcuts()) },
  ];
  const onKey = (event: KeyboardEvent): void => {
    if (event.ctrlKey || event.metaKey || event.altKey || isTaken(event.target, event.key)) return;
    const shortcut = shortcuts().find(
      ({ keys, presentingOnly }) => keys.includes(event.key) && (presenter.isOn || !presentingOnly),
    );
    if (!shortcut) return;
    event.preventDefault();
    shortcut.act();
  };
  addEventListener('keydown', onKey, { signal: lifetime });
}
