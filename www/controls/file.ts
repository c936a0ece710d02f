// The user's own file, by picker, drop or paste. It is read in this browser and sent nowhere.

import { isLoaded, whenLoaded } from '../engine/module';
import { Refused } from '../engine/remote';
import type { Keys } from '../lab/catalog';
import type { RunningLab } from '../lab/running-lab';
import { fill, h, setText } from '../ui/dom';
import type { Control } from './control';

/** For a fault that is not the file's own, such as a reader that did not download. */
const FAILED =
  'Reading it failed. Check your connection and try again, or save the prices as a smaller CSV file.';

export function fileControl(
  source: Pick<RunningLab, 'settings' | 'check'>,
  id: string,
  sets: Keys,
  lifetime: AbortSignal,
): Control {
  const picker = h('input', { type: 'file', class: 'unseen' });
  const status = h('span', { class: 'file-name' });
  const show = (): void =>
    setText(status, source.settings.files.get(id)?.name ?? 'Choose, drop or paste a file');
  const refusal = h('div', { class: 'wide' });
  let latest: Blob | undefined;

  /** Why the lab refuses a file, which is tried before it replaces the loaded one. A question is no refusal. */
  const objection = async (text: string): Promise<string | undefined> => {
    try {
      await source.check([[id, text], ...sets]);
      return undefined;
    } catch (error) {
      if (!(error instanceof Refused)) throw error;
      return error.refusals.find(({ field, actions }) => field === id && actions.length === 0)?.message;
    }
  };
  /** Gives the reason if the file is not loaded. */
  const take = async (file: Blob, name: string): Promise<string | undefined> => {
    const read = await (await import('../files/decode')).fileText(file);
    if ('refusal' in read) return read.refusal;
    if (!isLoaded()) setText(status, `${name} is waiting for the simulation`);
    await new Promise<void>((resolve) => whenLoaded(resolve, lifetime));
    const reason = await objection(read.text);
    if (reason === undefined && latest === file && !lifetime.aborted)
      source.settings.setFile(id, { name, text: read.text }, sets);
    return reason;
  };
  const load = async (file: Blob, name: string): Promise<void> => {
    latest = file;
    const reason = await take(file, name).catch(() => FAILED);
    if (latest !== file) return;
    show();
    fill(
      refusal,
      reason !== undefined && h('p', { class: 'error', role: 'alert' }, `${name} was not loaded. ${reason}`),
    );
  };
  const loadFirst = (files: FileList | null | undefined): void => {
    if (files?.[0]) void load(files[0], files[0].name);
  };

  picker.addEventListener('change', () => {
    loadFirst(picker.files);
    // So that the same file, once mended, can be chosen again.
    picker.value = '';
  });
  const options = { signal: lifetime };
  addEventListener('dragover', (event) => event.preventDefault(), options);
  addEventListener(
    'drop',
    (event) => {
      event.preventDefault();
      loadFirst(event.dataTransfer?.files);
    },
    options,
  );
  document.addEventListener(
    'paste',
    ({ target, clipboardData }) => {
      if (target instanceof Element && target.matches('textarea, input[type=text]')) return;
      // Cells copied from a spreadsheet come as text and as a picture.
      const text = clipboardData?.getData('text/plain') ?? '';
      if (text.includes('\n') || (text !== '' && !clipboardData?.files.length))
        void load(new Blob([text]), 'The pasted text');
      else loadFirst(clipboardData?.files);
    },
    options,
  );
  const zone = h('div', { class: 'drop-zone' }, picker, status);
  status.addEventListener('click', () => picker.click());
  return { input: picker, elements: [zone, refusal], show };
}
