// What differs when the whole app is one file, opened from a disk.

import LabWorker from '../workers/worker?worker&inline';
import WorkbookWorker from '../workers/workbook-worker?worker&inline';

export const singleFileAddress: string | undefined = undefined;

export const newWorker = (): Worker => new LabWorker();

export const newWorkbookWorker = (): Worker => new WorkbookWorker();

export const keepOffline = (): Promise<void> => Promise.resolve();
