// An .xlsx workbook as tab-separated text, in the form that src/price_file/workbook.rs describes.

import { strFromU8, strToU8, unzipSync, zipSync, type UnzipFileInfo, type Unzipped } from 'fflate';
import readXlsxFile from 'read-excel-file/universal';

import { survey, withAddresses } from './workbook-sheet';

const MAX_UNPACKED_MEGABYTES = 150;
/** The library fills the whole rectangle that a sheet's cells span. */
const MAX_MILLION_CELLS = 25;
const DAY = 86_400_000;
const SHEET_MARK = '\x1d';
const WORKBOOK = 'xl/workbook.xml';

/** Parts by which other zipped files are known. */
const OTHER_KINDS: [part: string, kind: string][] = [
  ['xl/workbook.bin', 'a binary .xlsb workbook'],
  ['content.xml', 'an OpenDocument file, such as .ods'],
  ['Index/Document.iwa', 'a Numbers file'],
];

/** Its message is for the user. Any other error means that the workbook is damaged. */
export class WorkbookRefusal extends Error {}

export async function workbookText(buffer: ArrayBuffer): Promise<string> {
  const parts = unpacked(buffer);
  const xml = (name: string): string => strFromU8(parts[name] ?? new Uint8Array());
  // The library knows only "1" for true.
  const book = xml(WORKBOOK).replace(/\bdate1904=["'](?:true|1)["']/, 'date1904="1"');
  parts[WORKBOOK] = strToU8(book);
  const firstYear = book.includes('date1904="1"') ? 1904 : 1900;

  const unsaved = sheetParts(book, xml('xl/_rels/workbook.xml.rels')).map((name) => {
    if (!(name in parts)) return 0;
    const sheet = withAddresses(xml(name));
    parts[name] = strToU8(sheet);
    const { area, unsavedFormulas } = survey(sheet, /\bfullCalcOnLoad=["'](?:true|1)/.test(book));
    if (area > MAX_MILLION_CELLS * 1e6) {
      throw new WorkbookRefusal(
        `A sheet spans more than the limit of ${MAX_MILLION_CELLS} million cells. Delete any stray cells far from the prices, or save them as CSV.`,
      );
    }
    return unsavedFormulas;
  });

  // Given compressed parts, the reader would unpack them without limit, in blob: workers that our
  // Content-Security-Policy forbids. So it gets them unpacked.
  const sheets = await readXlsxFile(new Blob([zipSync(parts, { level: 0 })]));
  const texts = sheets.map(({ sheet, data }, index) => {
    // A tab that holds a chart has no data, whatever the library's types say.
    const rows = (data as unknown[][] | undefined) ?? [];
    const text = rows.map((row) => row.map(cellText).join('\t')).join('\n');
    const formulas = unsaved[index] ?? 0;
    if (formulas === 0 && text.trim() === '') return '';
    return `${SHEET_MARK}${[cellText(sheet), formulas, firstYear].join('\t')}\n${text}\n`;
  });
  if (texts.every((text) => text === '')) {
    throw new WorkbookRefusal(
      'The workbook has no cells with values: its sheets are empty or hold only charts.',
    );
  }
  return texts.join('');
}

/** The name of the part that holds each sheet, in the workbook's order. */
function sheetParts(book: string, relations: string): string[] {
  const tags = (xml: string, name: string): string[] =>
    xml.match(new RegExp(`<(?:\\w+:)?${name}\\s(?:[^<>"]|"[^<"]*")*>`, 'g')) ?? [];
  const attribute = (tag: string, name: string): string =>
    new RegExp(`[\\s:]${name}=["']([^"']*)`).exec(tag)?.[1] ?? '';
  const targets = new Map(
    tags(relations, 'Relationship').map((tag) => [attribute(tag, 'Id'), attribute(tag, 'Target')]),
  );
  return tags(book, 'sheet').map((tag) => {
    const target = targets.get(attribute(tag, 'id')) ?? '';
    return target.startsWith('/') ? target.slice(1) : `xl/${target}`;
  });
}

function unpacked(buffer: ArrayBuffer): Unzipped {
  let size = 0;
  const names: string[] = [];
  const fits = (): boolean => size <= MAX_UNPACKED_MEGABYTES * 1e6;
  const filter = (part: UnzipFileInfo): boolean => {
    names.push(part.name);
    if (!/\.(xml|rels)$/.test(part.name)) return false;
    size += part.originalSize;
    return fits();
  };
  const parts = unzipSync(new Uint8Array(buffer), { filter });
  if (!fits()) {
    throw new WorkbookRefusal(
      `The workbook unpacks to more than the limit of ${MAX_UNPACKED_MEGABYTES} MB. Save its prices as CSV.`,
    );
  }
  if (WORKBOOK in parts) return parts;
  const other = OTHER_KINDS.find(([part]) => names.includes(part));
  throw new WorkbookRefusal(
    other
      ? `This is ${other[1]}, which cannot be read here. Save the prices as CSV or .xlsx and try again.`
      : 'This is a zip archive or a document, not an .xlsx workbook. Unpack it, or save the prices as CSV or .xlsx.',
  );
}

function cellText(cell: unknown): string {
  if (cell instanceof Date) return dateText(cell);
  // A stored 1.234 is no thousand: a fourth decimal leaves the price reader in no doubt.
  if (typeof cell === 'number') return String(cell).replace(/\.\d{3}$/, '$&0');
  return typeof cell === 'string' ? cell.replace(/\p{Cc}+/gu, ' ') : '';
}

function dateText(cell: Date): string {
  // Times are stored as fractions of a day, and may fall just short of the second.
  const moment = new Date(Math.round(cell.getTime() / 1000) * 1000);
  if (Number.isNaN(moment.getTime())) return '';
  const [date = '', time = ''] = moment.toISOString().split(/[T.]/);
  if (date.startsWith('1899-12-3')) return time;
  return moment.getTime() % DAY === 0 ? date : `${date} ${time}`;
}
