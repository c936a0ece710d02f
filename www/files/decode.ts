// From a file that the user gives to its text, which never leaves the browser.

import { newWorkbookWorker } from '#host';

import type { FileText } from '../workers/workbook-worker';
import { decodeText } from './encoding';

const MAX_MEGABYTES = 25;
const SAVE_AS = 'Save the prices as CSV or .xlsx and try again.';

/** How files that hold no text begin, a byte to a character. */
const OTHER_KINDS: [start: string, kind: string][] = [
  ['%PDF', 'a PDF'],
  ['\x89PNG', 'a picture'],
  ['\xff\xd8\xff', 'a picture'],
  ['GIF8', 'a picture'],
  ['\x1f\x8b', 'a compressed archive'],
  ['7z\xbc\xaf', 'a compressed archive'],
  ['Rar!', 'a compressed archive'],
  ['PK\x05\x06', 'an empty zip archive'],
  ['PAR1', 'a Parquet file'],
  ['{\\rtf', 'a rich-text document'],
];

/** The container of old Office files, and of new ones that have a password. */
const COMPOUND_FILE = '\xd0\xcf\x11\xe0';

/** The text of a file, or of a workbook's cells. */
export async function fileText(file: Blob): Promise<FileText> {
  if (file.size > MAX_MEGABYTES * 1e6) {
    return {
      refusal: `The file is larger than the limit of ${MAX_MEGABYTES} MB. Keep fewer rows or columns.`,
    };
  }
  const buffer = await file.arrayBuffer().catch(() => undefined);
  if (!buffer) return { refusal: 'The file could not be opened. Check that it is a file, not a folder.' };
  const read = await contents(buffer);
  if ('refusal' in read) return read;
  if (read.text.trim() === '') return { refusal: 'The file is empty.' };
  return /\P{ASCII}/u.test(read.text) ? { text: usualForms(read.text) } : read;
}

async function contents(buffer: ArrayBuffer): Promise<FileText> {
  const bytes = new Uint8Array(buffer);
  const start = String.fromCharCode(...bytes.subarray(0, 8));
  if (start.startsWith('PK\x03\x04')) return readWorkbook(buffer);
  if (start.startsWith(COMPOUND_FILE)) {
    return new TextDecoder('utf-16le').decode(bytes).includes('EncryptedPackage')
      ? { refusal: 'The workbook is encrypted with a password. Save a copy without one, or save it as CSV.' }
      : { refusal: `This is an old .xls workbook or Office file, which cannot be read here. ${SAVE_AS}` };
  }
  const other = OTHER_KINDS.find(([mark]) => start.startsWith(mark));
  if (other) return { refusal: `This is ${other[1]}, which cannot be read here. ${SAVE_AS}` };
  const text = decodeText(bytes);
  return text === undefined ? { refusal: `This is not a text file. ${SAVE_AS}` } : { text };
}

/** A Mac may write an accent as a character of its own, and an Asian keyboard digits at full width. */
function usualForms(text: string): string {
  return text.normalize('NFC').replace(/[\uff01-\uffee]+/g, (wide) => wide.normalize('NFKC'));
}

/** A worker of its own keeps the page alive, and fetches the workbook reader only when it is needed. */
function readWorkbook(buffer: ArrayBuffer): Promise<FileText> {
  const worker = newWorkbookWorker();
  return new Promise<FileText>((resolve) => {
    worker.onmessage = ({ data }: MessageEvent<FileText>): void => resolve(data);
    worker.onerror = (): void =>
      resolve({
        refusal: 'The workbook reader did not load. Check your connection, or save the prices as CSV.',
      });
    worker.postMessage(buffer, [buffer]);
  }).finally(() => {
    worker.terminate();
  });
}
