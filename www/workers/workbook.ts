// An .xlsx workbook as tab-separated text, sheet after sheet.

import { unzipSync, zipSync, type UnzipFileInfo, type Unzipped } from 'fflate';
import readXlsxFile from 'read-excel-file/universal';

const MAX_UNPACKED_MEGABYTES = 150;
const DAY = 86_400_000;

/** Throws an Error whose message is for the user. */
export async function workbookText(buffer: ArrayBuffer): Promise<string> {
  // Given compressed parts, the reader would unpack them without limit, in blob: workers that our
  // Content-Security-Policy forbids. So it gets them unpacked.
  const stored = zipSync(unpacked(buffer), { level: 0 });
  const sheets = await readXlsxFile(new Blob([stored])).catch((cause: unknown) => {
    throw damaged(cause);
  });
  const lines = (rows: unknown[][]): string => rows.map((row) => row.map(cellText).join('\t')).join('\n');
  return sheets.map((sheet) => lines(sheet.data)).join('\n\n');
}

function unpacked(buffer: ArrayBuffer): Unzipped {
  let size = 0;
  const fits = (): boolean => size <= MAX_UNPACKED_MEGABYTES * 1e6;
  const filter = (part: UnzipFileInfo): boolean => {
    if (!/\.(xml|rels)$/.test(part.name)) return false;
    size += part.originalSize;
    return fits();
  };
  let parts: Unzipped;
  try {
    parts = unzipSync(new Uint8Array(buffer), { filter });
  } catch (cause) {
    throw damaged(cause);
  }
  if (!fits()) {
    throw new Error(
      `The workbook unpacks to more than the limit of ${MAX_UNPACKED_MEGABYTES} MB. Save its prices as CSV.`,
    );
  }
  if (!('xl/workbook.xml' in parts)) {
    throw new Error(
      'This is a zip archive or a document, not an .xlsx workbook. Unpack it, or save the prices as CSV or .xlsx.',
    );
  }
  return parts;
}

function damaged(cause: unknown): Error {
  return new Error('The workbook is damaged or incomplete. Download it again, or save it as CSV.', { cause });
}

function cellText(cell: unknown): string {
  if (cell instanceof Date) return dateText(cell);
  // A stored 1.234 is no thousand: a fourth decimal leaves the price reader in no doubt.
  if (typeof cell === 'number') return String(cell).replace(/\.\d{3}$/, '$&0');
  return typeof cell === 'string' ? cell.replace(/[\t\r\n]+/g, ' ') : '';
}

function dateText(cell: Date): string {
  // Times are stored as fractions of a day, and may fall just short of the second.
  const moment = new Date(Math.round(cell.getTime() / 1000) * 1000);
  if (Number.isNaN(moment.getTime())) return '';
  const [date = '', time = ''] = moment.toISOString().split(/[T.]/);
  if (date.startsWith('1899-12-3')) return time;
  return moment.getTime() % DAY === 0 ? date : `${date} ${time}`;
}
