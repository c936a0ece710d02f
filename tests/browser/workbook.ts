// Small .xlsx workbooks, built by hand so that a test can give them any oddity.

import { strToU8, zipSync } from 'fflate';

/** A number, a text, or the XML of a cell. */
type Cell = number | string;
type Sheet = Cell[][] | typeof CHART;

/** In place of a sheet's rows, a tab that holds a chart. */
export const CHART = 'chart';

const RELATIONS = 'http://schemas.openxmlformats.org/officeDocument/2006/relationships';

/** A header, and a price for each day from serial number 45306: 15 January 2024, when days count from 1900. */
export const daily = (prices: Cell[]): Cell[][] => [
  ['Date', 'Close'],
  ...prices.map((price, day) => [`<c r="A${day + 2}" s="1"><v>${45306 + day}</v></c>`, price]),
];

function cellXml(cell: Cell): string {
  if (typeof cell === 'number') return `<c><v>${cell}</v></c>`;
  return cell.startsWith('<') ? cell : `<c t="inlineStr"><is><t>${cell}</t></is></c>`;
}

function sheetXml(sheet: Sheet): string {
  if (sheet === CHART) return '<chartsheet/>';
  const rows = sheet.map((cells, row) => `<row r="${row + 1}">${cells.map(cellXml).join('')}</row>`);
  return `<worksheet><sheetData>${rows.join('')}</sheetData></worksheet>`;
}

/** `settings` is XML for the workbook's own part, and `edit` changes that of each sheet. */
export function book(
  sheets: Record<string, Sheet>,
  { settings = '', edit = (xml: string): string => xml } = {},
): Uint8Array {
  const entries = Object.entries(sheets);
  const relation = (id: string, type: string): string =>
    `<Relationship Id="${id}" Type="${RELATIONS}/${type}" Target="${id}.xml"/>`;
  const tabs = entries.map(([name], at) => `<sheet name="${name}" sheetId="${at + 1}" r:id="s${at}"/>`);
  const links = entries.map(([, sheet], at) =>
    relation(`s${at}`, sheet === CHART ? 'chartsheet' : 'worksheet'),
  );
  const parts = [
    [
      'xl/workbook.xml',
      `<workbook xmlns:r="${RELATIONS}">${settings}<sheets>${tabs.join('')}</sheets></workbook>`,
    ],
    [
      'xl/_rels/workbook.xml.rels',
      `<Relationships>${links.join('')}${relation('styles', 'styles')}</Relationships>`,
    ],
    ['xl/styles.xml', '<styleSheet><cellXfs><xf numFmtId="0"/><xf numFmtId="14"/></cellXfs></styleSheet>'],
    ...entries.map(([, sheet], at) => [`xl/s${at}.xml`, edit(sheetXml(sheet))]),
  ];
  return zipSync(Object.fromEntries(parts.map(([name, xml]) => [name, strToU8(xml)])));
}
