// A value that others follow, each for as long as it lives.

export class Observable<Value> {
  private readonly listeners = new Set<(value: Value) => void>();

  constructor(private current: Value) {}

  get value(): Value {
    return this.current;
  }

  set(value: Value): void {
    this.current = value;
    for (const listener of [...this.listeners]) if (this.listeners.has(listener)) listener(this.current);
  }

  /** Calls `listener` with every later value. */
  subscribe(listener: (value: Value) => void, lifetime: AbortSignal): void {
    if (lifetime.aborted) return;
    this.listeners.add(listener);
    lifetime.addEventListener('abort', () => this.listeners.delete(listener));
  }

  /** Calls `listener` now, and with every later value. */
  watch(listener: (value: Value) => void, lifetime: AbortSignal): void {
    this.subscribe(listener, lifetime);
    listener(this.current);
  }
}

/** An observable as its followers see it. */
export type Watchable<Value> = Omit<Observable<Value>, 'set'>;
