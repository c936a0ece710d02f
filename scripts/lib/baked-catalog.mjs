// `virtual:catalog`: what the module says of its labs, built into the shell so that pages need not wait for it.
// www/lab/baked.d.ts declares its form.

import fs from 'node:fs';
import path from 'node:path';
import { inspect } from 'node:util';

import { ROOT } from './shell.mjs';
import { loadBindings } from './wasm.mjs';

/** @typedef {import('./wasm.mjs').Bindings} Bindings */

const NAME = 'virtual:catalog';

/**
 * @param {Bindings} bindings
 * @param {import('../../www/wasm/lab').Link} link
 * @returns {import('virtual:catalog').Outline}
 */
function outline({ Simulation }, link) {
  const simulation = new Simulation(link);
  try {
    simulation.fit(() => undefined);
    simulation.absorb(simulation.simulate(0, 1), 1);
    const { steps, readouts } = simulation.report();
    return { lines: steps.map(({ line }) => line), hasMinorReadouts: readouts.some(([{ minor }]) => minor) };
  } finally {
    simulation.free();
  }
}

/**
 * @param {Bindings} bindings
 * @param {import('../../www/wasm/lab').LabInfo} lab
 * @returns {import('virtual:catalog').Lab}
 */
function bakeLab(bindings, lab) {
  const presets = lab.presets.map((preset) => {
    const { keys } = bindings.completeLink({ lab: lab.id, keys: [['preset', preset.id]] });
    return { ...preset, keys, outline: outline(bindings, { lab: lab.id, keys }) };
  });
  /** @type {import('virtual:catalog').Lab['shown']} */
  const shown = {};
  /** @type {import('virtual:catalog').Lab['readings']} */
  const readings = {};
  for (const { id, control } of lab.params) {
    const values = new Set([
      ...presets.flatMap(({ keys }) => keys.filter(([key]) => key === id).map(([, value]) => value)),
      ...('options' in control ? control.options.map(([value]) => value) : []),
      ...(control.kind === 'switch' ? ['0', '1'] : []),
    ]);
    shown[id] = [...values].map((value) => [value, bindings.showField(lab.id, id, value)]);
    if (control.kind === 'formula')
      readings[id] = [...values].map((text) => [text, bindings.readFormula(lab.id, id, text)]);
  }
  return { ...lab, presets, shown, readings };
}

/** @returns {import('vite').Plugin} */
export function bakedCatalog() {
  return {
    name: 'baked-catalog',
    resolveId: (id) => (id === NAME ? `\0${NAME}` : null),
    async load(id) {
      if (id !== `\0${NAME}`) return null;
      const bindings = await loadBindings();
      const catalog = bindings.catalog();
      const chapters = catalog.chapters.map((chapter) => ({
        ...chapter,
        labs: chapter.labs.map((lab) => bakeLab(bindings, lab)),
      }));
      const { size } = fs.statSync(path.join(ROOT, 'www', 'wasm', 'lab_bg.wasm'));
      return `export const catalog = ${literal({ ...catalog, chapters })};\nexport const moduleBytes = ${size};`;
    },
  };
}

/**
 * JSON would turn undefined and infinite values into null.
 * @param {unknown} value
 * @returns {string}
 */
function literal(value) {
  return inspect(value, { depth: null, maxArrayLength: null, maxStringLength: null, breakLength: Infinity });
}
