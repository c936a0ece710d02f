// The catalog, in the forms that the pages need.

import { type Catalog, type ChapterInfo, type LabInfo, catalog } from '../wasm/lab';

export interface Lab extends LabInfo {
  chapter: ChapterInfo;
}

let loaded: Catalog | undefined;

export function theCatalog(): Catalog {
  return (loaded ??= catalog());
}

/** In teaching order. */
export function allLabs(): Lab[] {
  return theCatalog().chapters.flatMap((chapter) => chapter.labs.map((lab) => ({ ...lab, chapter })));
}

export function neighbours(lab: Lab): { previous: Lab | undefined; next: Lab | undefined } {
  const labs = allLabs();
  const index = labs.findIndex(({ id }) => id === lab.id);
  return { previous: labs[index - 1], next: labs[index + 1] };
}
