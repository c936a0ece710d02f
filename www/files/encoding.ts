// Bytes to text. A code page is never declared, so the words of the file have to show it.

const SAMPLE_BYTES = 65_536;

/**
 * Words of price files that read right in one code page alone. Digits and marks are the same in all of
 * them, so a wrong guess can garble a column's name but not a number.
 */
const CODE_PAGES: [label: string, words: RegExp][] = [
  ['shift_jis', /日付|終値|始値|年月日|基準価額|\d年\d+月/],
  ['gb18030', /日期|时间|收盘|开盘|净值|\d年\d+月/],
  ['big5', /日期|時間|收盤|開盤|淨值|\d年\d+月/],
  ['euc-kr', /날짜|일자|종가|시가|\d년 ?\d+월/],
  ['windows-1251', /дата|цена|закр|откр|курс|руб|янв|фев|мар|июн|сен|дек/i],
  ['windows-1253', /ημερομηνία|κλείσιμο|τιμή/i],
  ['windows-1254', /kapanış|açılış|şimdi|şubat|ağustos|mayıs|kasım|aralık/i],
  ['windows-1250', /zamknięci|najwyższ|\d\s?zł|paź|kč|závěr|květ|červ|říj|břez|září/i],
];

/** Undefined for bytes that are no text. */
export function decodeText(bytes: Uint8Array): string | undefined {
  const sample = bytes.subarray(0, SAMPLE_BYTES);
  const wide = utf16(sample);
  const text = wide ? new TextDecoder(wide).decode(bytes) : decodeNarrow(bytes, sample);
  const start = text.slice(0, 4096).replace(/\0+$/, '');
  const controls = start.match(/[^\P{Cc}\s]/gu)?.length ?? 0;
  return controls > 1 + start.length / 100 ? undefined : text;
}

/** By its mark, or by the zero in every other byte that digits leave. */
function utf16(sample: Uint8Array): string | undefined {
  const zeros = (side: number): number => sample.filter((byte, at) => byte === 0 && at % 2 === side).length;
  const [even, odd] = [zeros(0), zeros(1)];
  if ((sample[0] === 0xff && sample[1] === 0xfe) || odd - even > sample.length / 4) return 'utf-16le';
  if ((sample[0] === 0xfe && sample[1] === 0xff) || even - odd > sample.length / 4) return 'utf-16be';
  return undefined;
}

function decodeNarrow(bytes: Uint8Array, sample: Uint8Array): string {
  const utf8 = new TextDecoder().decode(bytes);
  if (!utf8.includes('\ufffd')) return utf8;
  // A few damaged bytes do not make a UTF-8 file another kind.
  const foreign = utf8.slice(0, SAMPLE_BYTES).match(/\P{ASCII}/gu) ?? [];
  const damaged = foreign.filter((character) => character === '\ufffd').length;
  if (4 * damaged < foreign.length) return utf8;
  const page = CODE_PAGES.find(([label, words]) => words.test(new TextDecoder(label).decode(sample)));
  return new TextDecoder(page?.[0] ?? 'windows-1252').decode(bytes);
}
