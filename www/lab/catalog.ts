// The catalog, in the forms that the pages need.

import { type Lab as BakedLab, type Chapter, catalog } from 'virtual:catalog';

import type { FormulaReading, Param } from '../wasm/lab';

export type { Outline, Preset } from 'virtual:catalog';
export { catalog };

export type Keys = [string, string][];

export interface Lab extends BakedLab {
  chapter: Chapter;
}

/** In teaching order. */
export const labs: Lab[] = catalog.chapters.flatMap((chapter) =>
  chapter.labs.map((lab) => ({ ...lab, chapter })),
);

export function findLab(id: string): Lab | undefined {
  return labs.find((lab) => lab.id === id);
}

export function neighbours(lab: Lab): { previous: Lab | undefined; next: Lab | undefined } {
  const index = labs.indexOf(lab);
  return { previous: labs[index - 1], next: labs[index + 1] };
}

export function findParam(lab: Lab, id: string): Param | undefined {
  return lab.params.find((param) => param.id === id);
}

export function labelOf(lab: Lab, id: string): string {
  return findParam(lab, id)?.label ?? (id === 'seed' ? 'Seed' : id);
}

/** What a field shows for a value, if the build has met that value. */
export function bakedText(lab: Lab, id: string, value: string): string | undefined {
  return lab.shown[id]?.find(([known]) => known === value)?.[1];
}

/** How a formula is read, if the build has met that formula. */
export function bakedReading(lab: Lab, id: string, text: string): FormulaReading | undefined {
  return lab.readings[id]?.find(([known]) => known === text)?.[1];
}
