// Explore: every control, figure and readout of a running lab, with its lesson.

import { dragHandler } from '../controls/drag';
import { FigureGrid } from '../figures/grid';
import type { RunningLab } from '../lab/running-lab';
import { column } from './column';
import { panel } from './panel';
import { stage } from './stage';

/** The view keeps nothing of the run, so it can be dropped when `lifetime` ends and made again. */
export function explore(running: RunningLab, lifetime: AbortSignal): HTMLElement[] {
  const controls = panel(running, lifetime);
  const figures = new FigureGrid(running, dragHandler(running.settings), lifetime);
  const right = stage(running, figures.element, controls.rows, lifetime);
  const tryExercise = (query: string): void => {
    running.settings.applyQuery(query);
    running.player.finish();
    right.scrollIntoView({ block: 'nearest' });
  };
  controls.element.addEventListener('input', ({ target }) => {
    if (target instanceof HTMLInputElement && target.type === 'range') figures.followSlider(target);
  });
  return [column(running, controls.element, tryExercise, lifetime), right];
}
