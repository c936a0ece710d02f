// One run of one link: hands chunks to the simulators, and their tallies to the reporter in chunk order.

import type { Frame, Link } from '../wasm/lab';
import type { Plan, Tallied } from '../workers/protocol';
import { chunksPerCall } from './batch';
import type { Pool } from './pool';
import { Lost, type Remote } from './remote';

/** Two calls each keep the simulators busy while their answers travel. */
const CALLS_PER_WORKER = 2;
/** These two, in calls, bound the tallies that wait, and so the memory and the time that a pause takes. */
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
  /** The calls that simulators have yet to answer, each for the chunks from `first` up to `end`. */
  private readonly flying = new Set<{ remote: Remote; first: number; end: number }>();
  private batch = 1;
  private readonly landed = new Map<number, Tallied>();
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
    if (lost.crash !== undefined && ++this.crashes > MOST_CRASHES * CALLS_PER_WORKER) this.fail(lost);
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
    const chunks: Tallied[] = [];
    while (this.unmerged < MOST_UNMERGED) {
      const index = Math.floor(this.counted / chunkTrials);
      const next = this.landed.get(index);
      const reach = index * chunkTrials + (next?.count ?? 0);
      if (!next || reach > this.target) break;
      this.landed.delete(index);
      if (reach <= this.counted) break;
      this.counted = reach;
      chunks.push(next);
    }
    if (chunks.length === 0) return;
    this.unmerged++;
    this.tell(this.pool.reporter.call('absorb', [chunks]), () => this.unmerged--);
  }

  private dispatch(plan: Plan): void {
    if (this.counted >= this.target) return;
    const { simulators } = this.pool;
    const load = (remote: Remote): number => [...this.flying].filter((call) => call.remote === remote).length;
    const first = Math.floor(this.counted / plan.chunkTrials);
    const end = first + LOOK_AHEAD_PER_WORKER * simulators.length * this.batch;
    for (let index = first; index < end && index * plan.chunkTrials < this.target; index++) {
      const idlest = simulators.reduce((best, remote) => (load(remote) < load(best) ? remote : best));
      if (load(idlest) >= CALLS_PER_WORKER) return;
      const counts = this.missingFrom(index, plan);
      if (counts.length > 0) this.simulate(idlest, plan, index, counts);
    }
  }

  /** The sizes of the chunks from `first` on that nobody has simulated yet, as many as one call takes. */
  private missingFrom(first: number, { chunkTrials }: Plan): number[] {
    const counts = [];
    for (let index = first; counts.length < this.batch; index++) {
      const count = Math.min(chunkTrials, this.target - index * chunkTrials);
      const isFlying = [...this.flying].some((call) => call.first <= index && index < call.end);
      if (count <= 0 || isFlying || (this.landed.get(index)?.count ?? Infinity) <= count) break;
      counts.push(count);
    }
    return counts;
  }

  private simulate(remote: Remote, plan: Plan, first: number, counts: number[]): void {
    if (remote.holding !== plan) {
      // If this call is lost, so is the next, which sees to it.
      this.follow(
        remote.call('adopt', [this.link, plan.fitted]),
        () => undefined,
        () => undefined,
      );
      remote.holding = plan;
    }
    const call = { remote, first, end: first + counts.length };
    this.flying.add(call);
    this.follow(
      remote.call('simulate', [first, counts]),
      ({ chunks, ms }) => {
        this.flying.delete(call);
        chunks.forEach((chunk, offset) => this.landed.set(first + offset, chunk));
        this.batch = chunksPerCall(counts, plan.chunkTrials, ms);
      },
      (lost) => {
        if (this.survives(lost)) this.flying.delete(call);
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
