// One run of one link: hands chunks to the simulators, and their tallies to the reporter in chunk order.

import type { Frame, Link } from '../wasm/lab';
import type { Pool } from './pool';
import type { Plan } from './protocol';
import { Lost, type Remote } from './remote';

/** Two chunks each keep the simulators busy while their answers travel. */
const CHUNKS_PER_WORKER = 2;
/** These two bound the tallies that wait, and so the memory and the time that a pause takes. */
const LOOK_AHEAD_PER_WORKER = 4;
const MOST_UNMERGED = 6;
const MOST_CRASHES = 3;

export interface RunListener {
  frame(frame: Frame): void;
  fitting(share: number): void;
  /** The run is over: its settings were refused, or its workers keep crashing. */
  failed(error: Error): void;
}

export class Run {
  /** The trials in the latest frame; undefined before the first. */
  shown: number | undefined;
  private plan: Plan | undefined;
  private wanted = 0;
  /** The trials that the reporter has been given. */
  private counted = 0;
  private unmerged = 0;
  private readonly flying = new Map<number, Remote>();
  private readonly landed = new Map<number, { count: number; tally: Uint8Array }>();
  private reporting = false;
  private needsReport = false;
  private reportTimer: number | undefined;
  private lastReport = -Infinity;
  private readonly started = performance.now();
  private crashes = 0;
  private over = false;

  constructor(
    private readonly pool: Pool,
    private link: Link,
    private readonly listener: RunListener,
  ) {
    this.open();
  }

  /** The length of the whole run, once the lab has said. */
  get trials(): number | undefined {
    return this.plan?.trials;
  }

  get target(): number {
    return Math.min(this.wanted, this.plan?.trials ?? Infinity);
  }

  /** Whether the latest frame is the one that was asked for. */
  get settled(): boolean {
    return this.shown === this.target && !this.needsReport && !this.reporting;
  }

  advanceTo(trials: number): void {
    this.wanted = Math.max(trials, this.counted);
    this.pump();
  }

  halt(): void {
    this.advanceTo(this.plan ? 0 : (this.shown ?? 0));
  }

  /** For a link that differs in display-only parameters. */
  redisplay(link: Link): void {
    this.link = link;
    this.needsReport = true;
    this.tell(this.pool.reporter.call('redisplay', [link]), () => undefined);
    this.pump();
  }

  cancel(): void {
    this.over = true;
    clearTimeout(this.reportTimer);
    this.pool.abandon();
  }

  private open(): void {
    const { reporter } = this.pool;
    this.plan = undefined;
    this.counted = this.unmerged = 0;
    this.reporting = false;
    this.needsReport = true;
    const opening = reporter.call('open', [this.link], (share) => {
      if (!this.over) this.listener.fitting(share);
    });
    reporter.holding = this;
    this.tell(opening, (plan) => (this.plan = plan));
  }

  /** Follows a call to the reporter. If that worker is lost, so are its tallies, and the run is replayed. */
  private tell<Result>(call: Promise<Result>, then: (result: Result) => void): void {
    this.follow(call, then, (lost) => {
      if (this.pool.reporter.holding !== this && this.survives(lost)) this.open();
    });
  }

  private follow<Result>(
    call: Promise<Result>,
    then: (result: Result) => void,
    onLost: (lost: Lost) => void,
  ): void {
    const unlessOver =
      <Value>(act: (value: Value) => void) =>
      (value: Value): void => {
        if (!this.over) act(value);
        this.pump();
      };
    const onError = (error: Error): void => {
      if (error instanceof Lost) onLost(error);
      else this.fail(error);
    };
    void call.then(unlessOver(then), unlessOver(onError));
  }

  private survives(lost: Lost): boolean {
    if (lost.crash !== undefined && ++this.crashes > MOST_CRASHES * CHUNKS_PER_WORKER) this.fail(lost);
    return !this.over;
  }

  private fail(error: Error): void {
    this.cancel();
    this.listener.failed(error);
  }

  private pump(): void {
    if (this.over || !this.plan) return;
    if (this.pool.reporter.holding !== this) {
      this.open();
      return;
    }
    this.mergeInOrder(this.plan);
    this.requestReport();
    this.dispatch(this.plan);
  }

  private mergeInOrder({ chunkTrials }: Plan): void {
    while (this.unmerged < MOST_UNMERGED) {
      const index = Math.floor(this.counted / chunkTrials);
      const next = this.landed.get(index);
      const reach = index * chunkTrials + (next?.count ?? 0);
      if (!next || reach > this.target) return;
      this.landed.delete(index);
      if (reach <= this.counted) return;
      this.counted = reach;
      this.unmerged++;
      this.tell(this.pool.reporter.call('absorb', [next.tally, next.count]), () => this.unmerged--);
    }
  }

  private dispatch(plan: Plan): void {
    if (this.counted >= this.target) return;
    const { simulators } = this.pool;
    const first = Math.floor(this.counted / plan.chunkTrials);
    for (let index = first; index < first + LOOK_AHEAD_PER_WORKER * simulators.length; index++) {
      const count = Math.min(plan.chunkTrials, this.target - index * plan.chunkTrials);
      if (count <= 0) return;
      if (this.flying.has(index) || (this.landed.get(index)?.count ?? Infinity) <= count) continue;
      const load = (remote: Remote): number =>
        [...this.flying.values()].filter((busy) => busy === remote).length;
      const idlest = simulators.reduce((best, remote) => (load(remote) < load(best) ? remote : best));
      if (load(idlest) >= CHUNKS_PER_WORKER) return;
      this.simulate(idlest, plan, index, count);
    }
  }

  private simulate(remote: Remote, plan: Plan, index: number, count: number): void {
    if (remote.holding !== plan) {
      // If this call is lost, so is the next, which sees to it.
      this.follow(
        remote.call('adopt', [this.link, plan.fitted]),
        () => undefined,
        () => undefined,
      );
      remote.holding = plan;
    }
    this.flying.set(index, remote);
    this.follow(
      remote.call('simulate', [index, count]),
      (tally) => {
        this.flying.delete(index);
        this.landed.set(index, { count, tally });
      },
      (lost) => {
        if (this.survives(lost)) this.flying.delete(index);
      },
    );
  }

  private requestReport(): void {
    const arrived = this.counted === this.target;
    const isNews = this.needsReport || this.counted !== this.shown;
    // An empty frame, or one from a replay that has not caught up, would only flicker.
    if (this.reporting || !isNews || (!arrived && this.counted < Math.max(this.shown ?? 0, 1))) return;
    const now = performance.now();
    // The longer a run lasts, the less it changes, and the more the cores are better spent simulating.
    const wait = arrived ? 0 : this.lastReport + Math.min(150, 40 + (now - this.started) / 5) - now;
    clearTimeout(this.reportTimer);
    if (wait > 0) {
      this.reportTimer = window.setTimeout(() => this.pump(), wait);
      return;
    }
    this.reporting = true;
    this.needsReport = false;
    this.lastReport = now;
    this.tell(this.pool.reporter.call('report', []), (frame) => {
      this.reporting = false;
      this.shown = frame.trials;
      this.listener.frame(frame);
    });
  }
}
