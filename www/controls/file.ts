// The user's own file, by picker, drop or paste. It is read in this browser and sent nowhere.

import { reasonFor } from '../common/text';
import { isLoaded, whenLoaded } from '../engine/module';
import { Refused } from '../engine/remote';
import type { Keys } from '../lab/catalog';
import type { RunningLab } from '../lab/running-lab';
import { fill, h, setText } from '../ui/dom';
import type { Control } from './control';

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

  /** A file is tried before it replaces the one that is loaded. A question about it is no refusal. */
  const check = async (text: string): Promise<void> => {
    try {
      await source.check([[id, text], ...sets]);
    } catch (error) {
      if (
        !(error instanceof Refused) ||
        error.refusals.some(({ field, actions }) => field === id && actions.length === 0)
      )
        throw error;
    }
  };
  const load = async (file: Blob, name: string): Promise<void> => {
    latest = file;
    try {
      const text = await (await import('../files/decode')).fileText(file);
      if (!isLoaded()) setText(status, `${name} is waiting for the simulation`);
      await new Promise<void>((resolve) => whenLoaded(resolve, lifetime));
      await check(text);
      if (latest !== file || lifetime.aborted) return;
      fill(refusal);
      source.settings.setFile(id, { name, text }, sets);
    } catch (error) {
      if (latest === file)
        fill(
          refusal,
          h('p', { class: 'error', role: 'alert' }, `${name} was not loaded. ${reasonFor(error)}`),
        );
    }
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
