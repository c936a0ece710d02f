import fs from 'node:fs';

/** The labs of the site under test. With DEV=1, setup.ts has written their catalog to another file. */
export const catalog = () =>
  JSON.parse(fs.readFileSync(process.env.CATALOG ?? 'dist/catalog.json', 'utf8')).labs;

const chosen = (process.env.LABS ?? '')
  .split(',')
  .map((id) => id.trim())
  .filter(Boolean);

/** `LABS=gbm,heston` keeps the tests that are made for each lab to those labs. */
export const isChosen = (id: string) => chosen.length === 0 || chosen.includes(id);

export const chosenLabs = () => catalog().filter(({ id }) => isChosen(id));

export function checkChosenLabs() {
  const ids = catalog().map(({ id }) => id);
  const unknown = chosen.filter((id) => !ids.includes(id));
  if (unknown.length > 0)
    throw new Error(`LABS names no such lab: ${unknown.join(', ')}. The labs are: ${ids.join(', ')}.`);
}
