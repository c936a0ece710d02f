import fs from 'node:fs';
import { pathToFileURL } from 'node:url';

import type { Page } from '@playwright/test';
import { strToU8, zipSync } from 'fflate';

import { expect, field, open, press, reaches, readout, test } from './lab';
import { CHART, book, daily } from './workbook';

const THREE_DAYS = 'Date,Open,Close\n2024-01-15,1,101.5\n2024-01-16,2,102.25\n2024-01-17,3,100.75\n';

const give = (page: Page, content: string | Uint8Array, name = 'prices.csv') =>
  page
    .locator('input[type=file]')
    .setInputFiles({ name, mimeType: 'application/octet-stream', buffer: Buffer.from(content) });

async function shows(page: Page, values: Record<string, number>) {
  for (const [id, value] of Object.entries(values)) {
    await expect(page.locator(`[data-readout="${id}"]`)).toHaveAttribute('data-value', String(value));
  }
}

const alert = (page: Page, text: string) => page.getByRole('alert').filter({ hasText: text });
const notice = (page: Page, text: string) => page.locator('[data-notice]').filter({ hasText: text });

/** A workbook with a sheet of notes, then a sheet with a price for each day from 15 January 2024. */
const workbook = (prices: number[]) => book({ Notes: [['Made-up prices']], Prices: daily(prices) });

test.beforeEach(({ page }) => open(page, 'backtest?run=finish'));

test('every encoding gives the close, by its name', async ({ page }) => {
  const file = (close: string, last: number) =>
    `Date;Open;${close}\r\n15.01.2024;1;101,5\r\n16.01.2024;2;102,25\r\n17.01.2024;3;${last}\r\n`;
  const bytes = (text: string) => Buffer.from(text, 'latin1');
  const encodings: [string, (last: number) => Buffer][] = [
    ['Clôture', (last) => Buffer.from(`\ufeff${file('Clôture', last)}`)],
    ['Clôture', (last) => Buffer.from(file('Clôture', last).normalize('NFD'))],
    ['Clôture', (last) => Buffer.from(`\ufeff${file('Clôture', last)}`, 'utf16le')],
    ['Clôture', (last) => Buffer.from(file('Clôture', last), 'utf16le')],
    ['Clôture', (last) => Buffer.from(file('Clôture', last), 'utf16le').swap16()],
    ['Clôture', (last) => bytes(file('Clôture', last))],
    ['Zamknięcie', (last) => bytes(file('Zamkni\xeacie', last))],
    ['Цена', (last) => bytes(file('\xd6\xe5\xed\xe0', last))],
    ['終値', (last) => bytes(file('\x8f\x49\x92\x6c', last))],
    ['收盘', (last) => bytes(file('\xca\xd5\xc5\xcc', last))],
    ['종가', (last) => bytes(file('\xc1\xbe\xb0\xa1', last))],
  ];
  for (const [index, [name, encode]] of encodings.entries()) {
    await give(page, encode(100 + index));
    await shows(page, { last_price: 100 + index, first_price: 101.5, rows: 3 });
    await expect(notice(page, `“${name}”`)).toBeVisible();
  }
});

test('a workbook is read, and its reader is fetched only then', async ({ page }) => {
  const readers: string[] = [];
  page.on('worker', (worker) => worker.url().includes('workbook') && readers.push(worker.url()));
  await give(page, THREE_DAYS);
  await shows(page, { rows: 3 });
  expect(readers).toEqual([]);

  // So large a sheet is one that the library would unpack in a blob: worker.
  const prices = Array.from({ length: 20_000 }, (_, i) => (i % 2 ? 1.236 : 1.234));
  await give(page, workbook(prices), 'prices.xlsx');
  await shows(page, { rows: 20_000, first_price: 1.234, last_price: 1.236 });
  await expect(notice(page, '2024-01-15 to 2078-10-17')).toBeVisible();
  expect(readers).toHaveLength(1);
});

test('a workbook offers its sheets by name, and passes over a chart', async ({ page }) => {
  const sheets = {
    Chart: CHART,
    AA: daily([11, 12, 11]),
    'B&amp;B': daily([21, 22, 23]),
    CC: daily([31, 32, 30]),
  };
  await give(page, book(sheets), 'prices.xlsx');
  await shows(page, { first_price: 11 });
  await expect(notice(page, '3 sheets, and “AA” was read')).toBeVisible();
  await press(page, 'Use “B&B”');
  await shows(page, { first_price: 21, last_price: 23 });
  await expect(field(page, 'sheet').locator('option')).toHaveText(['Automatic', 'AA', 'B&B', 'CC']);

  await give(page, workbook([41, 42, 43]), 'next.xlsx');
  await shows(page, { first_price: 41 });
  await expect(page.locator('[data-notice=choice]')).toHaveCount(0);
});

test('a workbook may count its days from 1904, and hold saved formulas', async ({ page }) => {
  for (const [flag, price] of [
    ['true', 5],
    ['1', 6],
  ] as const) {
    const prices = daily([price, `<c><f>B2+1</f><v>${price + 1}</v></c>`, price]);
    await give(page, book({ Data: prices }, { settings: `<workbookPr date1904="${flag}"/>` }), 'prices.xlsx');
    await shows(page, { rows: 3, first_price: price });
    await expect(notice(page, '2028-01-16 to 2028-01-18')).toBeVisible();
    await expect(page.locator('[data-notice=check]')).toHaveCount(0);
  }
});

test('a guess at the price offers the other columns in one click', async ({ page }) => {
  await give(
    page,
    'Date,Yield,AA,BB\n2024-01-15,4.1,10.5,20.5\n2024-01-16,4.2,10.7,20.1\n2024-01-17,4.1,10.6,20.3\n',
  );
  await shows(page, { first_price: 10.5 });
  const guess = notice(page, '“AA” was taken as the price');
  await expect(guess.getByRole('button')).toHaveText(['Use “BB”', 'Use “Yield”']);
  await press(page, 'Use “BB”');
  await shows(page, { first_price: 20.5 });
  await expect(guess).toHaveCount(0);
});

test('a reader that does not download is told in plain words', async ({ page, faults }) => {
  await page.route(/decode/, (route) => route.abort());
  await give(page, THREE_DAYS);
  await expect(alert(page, 'was not loaded')).toContainText('Check your connection');
  expect(faults.splice(0).filter((fault) => !fault.includes('Failed to load resource'))).toEqual([]);
});

test('Step narrates the window on show', async ({ page }) => {
  await open(page, 'backtest?preset=worst&run=pause', 'paused');
  await press(page, 'Step');
  await expect(page.locator('.narration h2')).toHaveText(/^Window \d+, the worst$/);
  await expect(page.locator('[data-step=pnl]')).toContainText('−7.717');
  await press(page, 'Show each window in turn');
  await expect(page.locator('.narration h2')).toHaveText('Trial 1');
  await expect(page.locator('[data-step=start]')).toContainText('2014-01-31');
});

test('the single file reads a workbook too', async ({ page }) => {
  await page.goto(`${pathToFileURL('dist/monte-carlo-lab.html')}#/backtest?run=finish`);
  await reaches(page, 'done');
  await give(page, workbook([101.5, 102.25, 100.75]), 'prices.xlsx');
  await shows(page, { rows: 3, first_price: 101.5, last_price: 100.75 });
});

test('day and month are asked for, and asked again for the next file', async ({ page }) => {
  await give(page, 'Date,Close\n01/02/2024,10\n01/03/2024,11\n01/04/2024,12\n');
  await expect(alert(page, '1 February 2024 (day first) or 2 January 2024 (month first)')).toBeVisible();
  await press(page, 'Day first');
  await expect(notice(page, '2024-02-01 to 2024-04-01')).toContainText('monthly');

  await give(page, 'Date,Close\n03/04/2024,20\n03/05/2024,21\n03/06/2024,22\n');
  await press(page, 'Month first');
  await expect(notice(page, '2024-03-04 to 2024-03-06')).toContainText('daily');
});

test('a refused file names its fault and leaves the loaded one in place', async ({ page }) => {
  await give(page, THREE_DAYS);
  await shows(page, { rows: 3 });
  const refused: [string | Uint8Array, string][] = [
    ['Dear student,\nsee you soon', 'No prices were found'],
    ['%PDF-1.7', 'a PDF'],
    [Buffer.from('d0cf11e0a1b11ae1', 'hex'), '.xls workbook'],
    [
      Buffer.concat([Buffer.from('d0cf11e0a1b11ae1', 'hex'), Buffer.from('EncryptedPackage', 'utf16le')]),
      'password',
    ],
    [book({ Chart: CHART, Empty: [] }), 'no cells with values'],
    [book({ Data: daily([1, 2, 3]) }, { edit: (xml) => xml.replace('<v>2</v>', '<v>two</v>') }), 'damaged'],
    [book({ Data: [...daily([1, 2, 3]), ['<c r="XFD900000"><v>1</v></c>']] }), 'stray cells'],
    [
      book({ Empty: daily(['<c><f>D1</f><v/></c>', '<c><f>D2</f></c>', '<c><f>D3</f><v></v></c>']) }),
      '“Empty” has formulas without saved values',
    ],
    [
      book(
        { Zeros: daily(Array(3).fill('<c><f>D1</f><v>0</v></c>')) },
        { settings: '<calcPr fullCalcOnLoad="1"/>' },
      ),
      '“Zeros” has formulas without saved values',
    ],
    [zipSync({ 'xl/workbook.xml': strToU8('<workbook') }), 'damaged or incomplete'],
    [zipSync({ 'content.xml': strToU8('<a/>') }), '.ods'],
    [zipSync({}), 'empty zip archive'],
    [',Aa,Bb,RF\n200101,-1.5,2.1,0.3\n200102,2.5,-1.1,0.31\n200103,-0.5,-0.1,0.29\n', 'holds returns'],
    [Uint8Array.from({ length: 999 }, (_, i) => (i * i) % 251), 'not a text file'],
    [workbook([1, 2, 3]).subarray(0, 400), 'damaged or incomplete'],
    [zipSync({ 'prices.csv': strToU8(THREE_DAYS) }), 'zip archive'],
    ['', 'empty'],
    ['1\n'.repeat(500_001), '500,000 lines'],
  ];
  for (const [content, cause] of refused) {
    await give(page, content);
    await expect(alert(page, cause)).toBeVisible();
    await shows(page, { rows: 3, last_price: 100.75 });
  }
  // From a disk, since so many bytes are slow to send to the browser.
  const huge = test.info().outputPath('huge.csv');
  fs.writeFileSync(huge, Buffer.alloc(25_000_001, '1'));
  await page.locator('input[type=file]').setInputFiles(huge);
  await expect(alert(page, '25 MB')).toBeVisible();
  await shows(page, { rows: 3, last_price: 100.75 });
});

test('a dropped or pasted file stays out of the link, and its markup stays text', async ({ page }) => {
  const hand = (way: string, text: string) =>
    page.evaluate(
      ([way, text]) => {
        const data = new DataTransfer();
        if (way === 'drop') data.items.add(new File([text], '<i>mine</i>.csv'));
        else data.setData('text/plain', text);
        const event =
          way === 'drop'
            ? new DragEvent(way, { dataTransfer: data, bubbles: true })
            : new ClipboardEvent(way, { clipboardData: data, bubbles: true });
        document.body.dispatchEvent(event);
      },
      [way, text],
    );
  await hand('drop', THREE_DAYS.replace('Close', '<i>Close</i>'));
  await expect(notice(page, '“<i>Close</i>”')).toBeVisible();
  await expect(page.getByText('<i>mine</i>.csv')).toBeVisible();

  await hand('paste', THREE_DAYS.replaceAll(',', '\t').replace('100.75', '99.125'));
  await shows(page, { last_price: 99.125 });
  await field(page, 'column').selectOption('Open');
  await shows(page, { last_price: 3 });
  expect(page.url()).not.toContain('99.125');

  await page.reload();
  await expect(alert(page, 'A link never carries one')).toBeVisible();
  await press(page, 'Use a sample');
  await expect(notice(page, 'European Central Bank')).toBeVisible();
});

test('100,000 rows are read and hedged', async ({ page }) => {
  const row = (_: unknown, i: number) =>
    `${new Date(Date.UTC(1750, 0, 1 + i)).toISOString().slice(0, 10)},1,${i % 2 ? 101 : 100}\n`;
  await give(page, `Date,Open,Close\n${Array.from({ length: 100_000 }, row).join('')}`);
  await shows(page, { rows: 100_000 });
  await reaches(page, 'done', 100_000 - 21);
  expect((await readout(page, 'realised_vol')).value).toBeCloseTo(Math.log(1.01) * Math.sqrt(365), 5);
});
