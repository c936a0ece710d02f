// What the workbook library needs mended in a sheet's XML, or does not report.

/** A cell that is not empty: its attributes, and what it holds. Some writers give every tag a prefix. */
const CELL = /<(?:\w+:)?c(\s[^<>]*[^<>/]|)>(.*?)(?=<\/?(?:\w+:)?c[\s>]|$)/gs;
const ROW_OR_CELL = /<((?:\w+:)?(row|c))(?=[\s>/])([^<>]*)>/g;
const CELL_WITHOUT_ADDRESS = /<(?:\w+:)?c(?=[\s>/])(?![^<>]*\sr=)/;
const ADDRESS = /\sr=["']([A-Z]*)(\d+)/;
const FORMULA = /<(?:\w+:)?f[\s>/]/;
const VALUE = /<(?:\w+:)?v(?:\s[^<>]*)?>([^<]+)/;

export interface Survey {
  /** The rows times the columns that the filled cells span. */
  area: number;
  unsavedFormulas: number;
}

/** `recalculates` says that the workbook asks for its formulas to be worked out when it is opened. */
export function survey(xml: string, recalculates: boolean): Survey {
  let [rows, columns, formulas, missing, zeros] = [0, 0, 0, 0, 0];
  for (const [, attributes = '', content = ''] of xml.matchAll(CELL)) {
    const [, letters = '', row = '0'] = ADDRESS.exec(attributes) ?? [];
    [rows, columns] = [Math.max(rows, Number(row)), Math.max(columns, columnNumber(letters))];
    if (!FORMULA.test(content)) continue;
    const value = VALUE.exec(content)?.[1];
    formulas++;
    // A formula may have worked out to an empty text.
    if (value === undefined && !/\st=["']str/.test(attributes)) missing++;
    if (value === '0') zeros++;
  }
  // Programs that cannot calculate save either no value, or a 0 for every formula.
  return { area: rows * columns, unsavedFormulas: recalculates && zeros === formulas ? zeros : missing };
}

/** The format lets a cell leave out its address if it follows the last, but the library does not. */
export function withAddresses(xml: string): string {
  if (!CELL_WITHOUT_ADDRESS.test(xml)) return xml;
  let [row, column] = [0, 0];
  return xml.replace(ROW_OR_CELL, (tag, name: string, kind: string, attributes: string) => {
    const address = ADDRESS.exec(attributes);
    if (kind === 'row') [row, column] = [address ? Number(address[2]) : row + 1, 0];
    else column = address ? columnNumber(address[1] ?? '') : column + 1;
    return kind === 'row' || address
      ? tag
      : `<${name} r="${columnLetters(column)}${String(row)}"${attributes}>`;
  });
}

function columnNumber(letters: string): number {
  let number = 0;
  for (const letter of letters) number = 26 * number + letter.charCodeAt(0) - 64;
  return number;
}

function columnLetters(number: number): string {
  if (number === 0) return '';
  return columnLetters(Math.floor((number - 1) / 26)) + String.fromCharCode(65 + ((number - 1) % 26));
}
