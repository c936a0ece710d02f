// catalog.json: the labs' declarations in their public form.

/** @typedef {import('../../www/wasm/lab').Param} Param */

/**
 * @param {Param} param
 * @returns {object}
 */
function publicParam({ id, label, control, default: text }) {
  switch (control.kind) {
    case 'number':
      // JSON has no infinity, so such a default stays as the link spells it.
      return {
        id,
        label,
        kind: 'number',
        default: Number.isNaN(Number(text)) ? text : Number(text),
        min: control.min,
        max: control.max,
        whole: control.whole,
      };
    case 'choice':
    case 'view':
      return { id, label, kind: 'choice', default: text, options: control.options.map(([value]) => value) };
    default:
      return { id, label, kind: control.kind, default: text };
  }
}

/**
 * @param {import('../../www/wasm/lab').Catalog} catalog
 * @returns {object}
 */
export function publicCatalog({ chapters }) {
  const labs = chapters.flatMap((chapter) =>
    chapter.labs.map(({ id, title, trials, presets, params }) => ({
      id,
      chapter: chapter.id,
      title,
      trials,
      presets: presets.map((preset) => preset.id),
      params: params.filter((param) => param.id !== 'trials').map(publicParam),
    })),
  );
  return { labs };
}
