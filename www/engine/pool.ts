// The workers: several that simulate chunks, and one that merges and reports, so the page only draws.

import { Remote } from './remote';

const MOST_BY_DEFAULT = 8;

export class Pool {
  readonly reporter = new Remote();
  readonly simulators: Remote[] = [];

  /** Workers start when they are first needed, but for the two that every run needs. */
  resize(size = Math.min(navigator.hardwareConcurrency || 2, MOST_BY_DEFAULT)): void {
    while (this.simulators.length > size) this.simulators.pop()?.stop();
    while (this.simulators.length < size) this.simulators.push(new Remote());
    this.reporter.start();
    this.simulators[0]?.start();
  }

  abandon(): void {
    for (const remote of [this.reporter, ...this.simulators]) remote.abandon();
  }
}
