// Reads one workbook away from the page's thread.

import { workbookText } from './workbook';

export type WorkbookReply = { text: string } | { refusal: string };

async function reply(buffer: ArrayBuffer): Promise<WorkbookReply> {
  try {
    return { text: await workbookText(buffer) };
  } catch (error) {
    return { refusal: error instanceof Error ? error.message : 'The workbook could not be read.' };
  }
}

self.onmessage = async ({ data }: MessageEvent<ArrayBuffer>): Promise<void> => {
  self.postMessage(await reply(data));
};
