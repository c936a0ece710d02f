// What differs when the app is a site of many files.

import LabWorker from '../workers/worker?worker';
import WorkbookWorker from '../workers/workbook-worker?worker';

export const singleFileAddress: string | undefined = 'monte-carlo-lab.html';

export const newWorker = (): Worker => new LabWorker();

export const newWorkbookWorker = (): Worker => new WorkbookWorker();

export async function keepOffline(): Promise<void> {
  if (import.meta.env.PROD) (await import('./offline')).register();
}
