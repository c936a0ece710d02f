// Reads one workbook away from the page's thread.

import { WorkbookRefusal, workbookText } from './workbook';

/** A file's text, or why there is none, in words for the user. */
export type FileText = { text: string } | { refusal: string };

const DAMAGED = 'The workbook is damaged or incomplete. Download it again, or save it as CSV.';

async function reply(buffer: ArrayBuffer): Promise<FileText> {
  try {
    return { text: await workbookText(buffer) };
  } catch (error) {
    return { refusal: error instanceof WorkbookRefusal ? error.message : DAMAGED };
  }
}

self.onmessage = async ({ data }: MessageEvent<ArrayBuffer>): Promise<void> => {
  self.postMessage(await reply(data));
};
