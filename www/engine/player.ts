// Run, Pause, Step, Finish and Reset, over a succession of runs as the settings change.

import type { Frame, Link } from '../wasm/lab';
import { type Pace, advance } from './pace';
import type { Pool } from './pool';
import { Run } from './run';

export const MODES = ['play', 'pause', 'finish'] as const;

export type Mode = (typeof MODES)[number];
export type State = 'running' | 'paused' | 'done' | 'error';

export interface PlayerListener {
  /** `single` says that exactly one trial was added, so there is time to animate it. */
  frame(frame: Frame, single: boolean): void;
  failed(error: Error): void;
  /** Something that the run controls show has changed. */
  changed(): void;
}

const TICK = 33;
/** During a drag, a run gets this long to draw once before the next replaces it. */
const FIRST_FRAME_GRACE = 200;

export class Player {
  pace: Pace = 'auto';
  mode: Mode = 'pause';
  /** The share done of the work that comes before the first trial. */
  fitting: number | undefined;
  private link: Link | undefined;
  private run: Run | undefined;
  private runStarted = 0;
  /** The trials to reach when paused or playing. */
  private position = 0;
  private ticker: number | undefined;
  private queued: number | undefined;
  private lastShown = 0;
  private stepped = false;
  private isHeld = false;

  constructor(
    private readonly pool: Pool,
    private readonly listener: PlayerListener,
    lifetime: AbortSignal,
  ) {
    document.addEventListener('visibilitychange', () => this.drive(), { signal: lifetime });
    lifetime.addEventListener('abort', () => this.stop());
  }

  get state(): State {
    if (this.isHeld) return 'running';
    if (!this.run) return 'error';
    if (this.queued !== undefined) return 'running';
    if (this.run.settled && this.run.shown === this.run.trials) return 'done';
    return this.mode === 'pause' && this.run.settled ? 'paused' : 'running';
  }

  get shown(): number {
    return this.run?.shown ?? 0;
  }

  get trials(): number | undefined {
    return this.run?.trials;
  }

  /** Until `release`, commands are only noted. */
  hold(): void {
    this.isHeld = true;
  }

  /** Starts, and goes where the commands since `hold` have asked. */
  release(link: Link): void {
    this.isHeld = false;
    this.load(link, this.mode, this.position);
  }

  /** Starts afresh. When paused, it goes straight to `position` trials. */
  load(link: Link, mode: Mode, position = 0): void {
    this.link = link;
    this.mode = mode;
    this.position = position;
    const grace = this.runStarted + FIRST_FRAME_GRACE - performance.now();
    clearTimeout(this.queued);
    if (this.isHeld) {
      this.listener.changed();
    } else if (this.run && this.run.shown === undefined && grace > 0) {
      this.queued = window.setTimeout(() => this.begin(), grace);
      this.listener.changed();
    } else {
      this.begin();
    }
  }

  /** Other settings for the same moment of the run. */
  switchTo(link: Link): void {
    const over = this.state === 'done' || this.state === 'error';
    this.load(link, over ? 'finish' : this.mode, this.position);
  }

  redisplay(link: Link): void {
    if (!this.run || this.queued !== undefined) {
      this.switchTo(link);
      return;
    }
    this.link = link;
    this.run.redisplay(link);
    this.listener.changed();
  }

  toggle(): void {
    if (this.state === 'done') this.restart('play', 0);
    else if (this.mode === 'pause') this.setMode('play');
    else this.pause();
  }

  /** After the end, it starts again from the first trial. */
  step(trials: number): void {
    this.stepped = trials === 1;
    if (this.state === 'done') {
      this.restart('pause', trials);
      return;
    }
    this.pause();
    this.position += trials;
    this.drive();
  }

  finish(): void {
    this.setMode('finish');
  }

  reset(): void {
    this.restart('pause', 0);
  }

  stop(): void {
    this.run?.cancel();
    clearTimeout(this.queued);
    clearInterval(this.ticker);
    this.run = this.queued = this.fitting = undefined;
    this.isHeld = false;
  }

  private restart(mode: Mode, position: number): void {
    if (this.state !== 'error' && this.link) this.load(this.link, mode, position);
  }

  private pause(): void {
    if (this.mode === 'pause') return;
    this.run?.halt();
    this.position = this.queued === undefined ? (this.run?.target ?? 0) : 0;
    this.setMode('pause');
  }

  private setMode(mode: Mode): void {
    this.mode = mode;
    this.drive();
  }

  private begin(): void {
    this.stop();
    if (!this.link) return;
    this.runStarted = performance.now();
    this.lastShown = 0;
    this.run = new Run(this.pool, this.link, {
      frame: (frame): void => {
        this.receive(frame);
      },
      fitting: (share): void => {
        this.fitting = share;
        this.listener.changed();
      },
      failed: (error): void => {
        if (this.queued !== undefined) {
          this.begin();
          return;
        }
        this.stop();
        this.listener.failed(error);
        this.listener.changed();
      },
    });
    this.drive();
  }

  private receive(frame: Frame): void {
    const unhurried =
      this.stepped ||
      (this.mode === 'play' && (this.pace === 'slow' || (this.pace === 'auto' && frame.trials < 3)));
    this.fitting = undefined;
    this.listener.frame(frame, unhurried && frame.trials === this.lastShown + 1);
    this.lastShown = frame.trials;
    this.stepped = false;
    if (frame.trials === this.trials) clearInterval(this.ticker);
    if (this.queued === undefined) this.listener.changed();
    else this.begin();
  }

  /** Tells the run where to go, given the mode and whether anyone is looking. */
  private drive(): void {
    const { run } = this;
    clearInterval(this.ticker);
    if (run && this.queued === undefined) {
      if (this.mode === 'pause') run.advanceTo(this.position);
      else if (document.hidden) run.halt();
      else if (this.mode === 'finish') run.advanceTo(Infinity);
      else if (this.state !== 'done') this.play(run);
    }
    this.listener.changed();
  }

  private play(run: Run): void {
    let last = performance.now();
    this.position = Math.max(this.position, 1);
    run.advanceTo(Math.floor(this.position));
    this.ticker = window.setInterval(() => {
      const now = performance.now();
      if (run.shown !== undefined && run.trials !== undefined) {
        this.position = Math.min(
          advance(this.pace, this.position, (now - last) / 1000, run.trials),
          run.trials,
        );
        run.advanceTo(Math.floor(this.position));
      }
      last = now;
    }, TICK);
  }
}
