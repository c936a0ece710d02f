// What scripts/lib/baked-catalog.mjs asks the module at build time, so that a page need not wait for it.

declare module 'virtual:catalog' {
  type LabInfo = import('../wasm/lab').LabInfo;
  type ChapterInfo = import('../wasm/lab').ChapterInfo;
  type PresetInfo = import('../wasm/lab').Preset;
  type FormulaReading = import('../wasm/lab').FormulaReading;
  type CatalogInfo = import('../wasm/lab').Catalog;

  /** What a first frame adds to the lesson's column, which keeps room for it. */
  export interface Outline {
    lines: string[];
    hasMinorReadouts: boolean;
  }

  export interface Preset extends PresetInfo {
    /** Every key that decides its result. */
    keys: [string, string][];
    outline: Outline;
  }

  export interface Lab extends LabInfo {
    presets: Preset[];
    /** For each parameter, the values of its presets and options, and the text that a field shows for each. */
    shown: Record<string, [value: string, text: string][]>;
    /** For each formula field, the formulas of its presets, and how each is read. */
    readings: Record<string, [text: string, reading: FormulaReading | undefined][]>;
  }

  export interface Chapter extends ChapterInfo {
    labs: Lab[];
  }

  export interface Catalog extends CatalogInfo {
    chapters: Chapter[];
  }

  export const catalog: Catalog;
  export const moduleBytes: number;
}
