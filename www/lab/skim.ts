// A link before the module is there to read it. Skimming recognises the values that the build has met and
// leaves all others unknown, so it cannot disagree with the module.

import { type Keys, type Lab, bakedText, catalog } from './catalog';

const FORMAT = String(catalog.link_format);

/** Undefined where the module has rules of its own: for a plus, and for a stray percent sign. */
export function plainlyDecoded(text: string): string | undefined {
  try {
    return text.includes('+') ? undefined : decodeURIComponent(text);
  } catch {
    return undefined;
  }
}

interface Pair {
  text: string;
  key: string;
  value: string | undefined;
}

function pairs(fragment: string): Pair[] {
  const query = /\?(.*)/s.exec(fragment)?.[1] ?? '';
  return query
    .split('&')
    .filter(Boolean)
    .map((text) => {
      const [key = '', value = ''] = text.split(/=(.*)/s);
      return { text, key: plainlyDecoded(key) ?? key, value: plainlyDecoded(value) };
    });
}

/** The keys as the link gives them, and the settings that it is sure to run with. */
export function skim(lab: Lab, fragment: string): { given: Keys; certain: Keys } {
  const given = new Map(pairs(fragment).map(({ key, value }) => [key, value]));
  const preset = given.has('preset')
    ? lab.presets.find(({ id }) => id === given.get('preset'))
    : lab.presets[0];
  const isFamiliar = (key: string, value: string): boolean =>
    key === 'seed' ? /^\d+$/.test(value) : bakedText(lab, key, value) !== undefined;
  const certain = (lab.presets[0]?.keys ?? []).flatMap(([key]): Keys => {
    const value = given.has(key) ? given.get(key) : preset?.keys.find(([name]) => name === key)?.[1];
    return value !== undefined && isFamiliar(key, value) ? [[key, value]] : [];
  });
  return { given: [...given].map(([key, value]) => [key, value ?? '']), certain };
}

/** The link with some keys set and others removed. The rest stay as they were written. */
export function amend(lab: Lab, fragment: string, changes: [string, string | undefined][]): string {
  const texts = new Map([
    ['v', `v=${FORMAT}`],
    ...pairs(fragment).map(({ key, text }) => [key, text] as const),
  ]);
  for (const [key, value] of changes) {
    if (value === undefined) texts.delete(key);
    else texts.set(key, `${key}=${encodeURIComponent(value)}`);
  }
  return `#/${lab.id}?${[...texts.values()].join('&')}`;
}
