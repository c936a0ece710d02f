// From a file that the user gives to its text, which never leaves the browser.

import { newWorkbookWorker } from '#host';

import type { WorkbookReply } from '../workers/workbook-worker';
import { decodeText } from './encoding';

const MAX_MEGABYTES = 25;
const SAVE_AS = 'Save the prices as CSV or .xlsx and try again.';

/** How files that hold no text begin, a byte to a character. */
const OTHER_KINDS: [start: string, kind: string][] = [
  ['\xd0\xcf\x11\xe0', 'an old .xls workbook, or one locked with a password'],
  ['%PDF', 'a PDF'],
  ['\x89PNG', 'a picture'],
  ['\xff\xd8\xff', 'a picture'],
  ['GIF8', 'a picture'],
  ['\x1f\x8b', 'a compressed archive'],
  ['PAR1', 'a Parquet file'],
  ['{\\rtf', 'a rich-text document'],
];

/** The text of a file, or of a workbook's cells. Throws an Error whose message is for the user. */
export async function fileText(file: Blob): Promise<string> {
  if (file.size > MAX_MEGABYTES * 1e6) {
    throw new Error(`The file is larger than the limit of ${MAX_MEGABYTES} MB. Keep fewer rows or columns.`);
  }
  const buffer = await file.arrayBuffer().catch((cause: unknown) => {
    throw new Error('The file could not be opened. Check that it is a file, not a folder.', { cause });
  });
  const bytes = new Uint8Array(buffer);
  const start = String.fromCharCode(...bytes.subarray(0, 8));
  const other = OTHER_KINDS.find(([mark]) => start.startsWith(mark));
  if (other) throw new Error(`This is ${other[1]}, which cannot be read here. ${SAVE_AS}`);

  const text = start.startsWith('PK\x03\x04') ? await readWorkbook(buffer) : decodeText(bytes);
  if (text === undefined) throw new Error(`This is not a text file. ${SAVE_AS}`);
  if (text.trim() === '') throw new Error('The file is empty.');
  return /\P{ASCII}/u.test(text) ? usualForms(text) : text;
}

/** A Mac may write an accent as a character of its own, and an Asian keyboard digits at full width. */
function usualForms(text: string): string {
  return text.normalize('NFC').replace(/[\uff01-\uffee]+/g, (wide) => wide.normalize('NFKC'));
}

/** A worker of its own keeps the page alive, and fetches the workbook reader only when it is needed. */
function readWorkbook(buffer: ArrayBuffer): Promise<string> {
  const worker = newWorkbookWorker();
  return new Promise<string>((resolve, reject) => {
    worker.onmessage = ({ data }: MessageEvent<WorkbookReply>): void => {
      if ('text' in data) resolve(data.text);
      else reject(new Error(data.refusal));
    };
    worker.onerror = (): void => {
      reject(
        new Error('The workbook reader did not load. Check your connection, or save the prices as CSV.'),
      );
    };
    worker.postMessage(buffer, [buffer]);
  }).finally(() => {
    worker.terminate();
  });
}
