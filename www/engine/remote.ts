// One worker, as the page sees it: calls that return promises, and a fresh worker whenever this one is lost.

import { newWorker } from '#host';

import type { Refusal } from '../wasm/lab';
import type { Calls, Reply, Request } from '../workers/protocol';
import { compiledModule } from './module';

/** How long work that nobody wants any more may hold a worker up, in milliseconds. */
const STALE_GRACE = 120;
/** A worker that is killed from outside sends no event, so a long silence counts as death. */
const FIRST_PATIENCE = 6000;

/** The settings cannot be run. */
export class Refused extends Error {
  constructor(readonly refusals: Refusal[]) {
    super(refusals.map((refusal) => refusal.message).join(' '));
  }
}

/** The worker went away before it answered, and took its run with it. */
export class Lost extends Error {
  constructor(readonly crash?: string) {
    super(crash ?? 'The worker was replaced.');
  }
}

interface Job {
  resolve: (result: never) => void;
  reject: (error: Error) => void;
  onProgress: ((share: number) => void) | undefined;
}

export class Remote {
  /** Whatever stands for the run that the worker holds. */
  holding: object | undefined;
  private worker: Worker | undefined;
  private hasAnswered = false;
  private readonly jobs = new Map<number, Job>();
  private nextId = 0;
  private patience = FIRST_PATIENCE;
  private watchdog: number | undefined;

  start(): Worker {
    if (this.worker) return this.worker;
    const worker = newWorker();
    worker.onmessage = ({ data }: MessageEvent<Reply>): void => {
      this.receive(data);
    };
    worker.onerror = (event): void => {
      event.preventDefault();
      this.stop(event.message || 'A worker could not be loaded.');
    };
    worker.postMessage({ module: compiledModule() } satisfies Request);
    this.worker = worker;
    return worker;
  }

  call<Name extends keyof Calls>(
    call: Name,
    args: Parameters<Calls[Name]>,
    onProgress?: (share: number) => void,
  ): Promise<ReturnType<Calls[Name]>> {
    return new Promise((resolve, reject) => {
      const id = this.nextId++;
      this.start().postMessage({ id, call, args } satisfies Request);
      this.jobs.set(id, { resolve, reject, onProgress });
      if (this.jobs.size === 1) this.watch();
    });
  }

  /** Nobody wants the answers to the calls made so far. If they take long, the worker is replaced. */
  abandon(): void {
    const last = this.nextId - 1;
    if (!this.jobs.has(last)) return;
    setTimeout(() => {
      if (!this.jobs.has(last)) return;
      // A worker that is still starting would only be replaced by another.
      if (this.hasAnswered) this.stop();
    }, STALE_GRACE);
  }

  stop(crash?: string): void {
    if (this.worker) this.worker.onmessage = this.worker.onerror = null;
    this.worker?.terminate();
    this.worker = this.holding = undefined;
    this.hasAnswered = false;
    const jobs = [...this.jobs.values()];
    this.jobs.clear();
    this.watch();
    for (const job of jobs) job.reject(new Lost(crash));
  }

  private receive(reply: Reply): void {
    const job = this.jobs.get(reply.id);
    this.hasAnswered = true;
    if ('crash' in reply) {
      this.stop(reply.crash);
      return;
    }
    if ('progress' in reply) {
      job?.onProgress?.(reply.progress);
    } else {
      this.jobs.delete(reply.id);
      if ('result' in reply) job?.resolve(reply.result as never);
      else job?.reject(new Refused(reply.refusals));
    }
    this.watch();
  }

  private watch(): void {
    clearTimeout(this.watchdog);
    if (this.jobs.size === 0) return;
    this.watchdog = window.setTimeout(() => {
      // It may only have been slow, so its successor gets longer.
      this.patience *= 2;
      this.stop('A worker stopped answering.');
    }, this.patience);
  }
}
