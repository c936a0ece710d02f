// The settings of the lab on the page, and the address that follows them.

import { type CompletedLink, type Link, type Param, completeLink, writeLink } from '../wasm/lab';
import { type Lab, theCatalog } from './labs';

export type Keys = [string, string][];

const PAGE_KEYS = ['run', 'workers', 'embed', 'present'];
/** Changes to one key that follow each other this closely, in milliseconds, are one step of Back. */
const ONE_GESTURE = 800;
/** Browsers limit how often the address may change. */
const ADDRESS_INTERVAL = 350;

export class Settings {
  private values = new Map<string, string>();
  private page = new Map<string, string>();
  /** Texts of the user's own files, which no link holds. */
  readonly files = new Map<string, string>();
  private lastChange = { keys: '', at: -Infinity };
  private lastWrite = -Infinity;
  private pendingWrite: number | undefined;

  constructor(
    private readonly lab: Lab,
    lifetime: AbortSignal,
  ) {
    lifetime.addEventListener('abort', () => clearTimeout(this.pendingWrite));
  }

  /** Takes everything from a link, and says what was wrong with it beyond its parameters. */
  open(link: Link): CompletedLink {
    clearTimeout(this.pendingWrite);
    const completed = completeLink(link);
    const isSound = (key: string): boolean => !completed.refusals.some(({ field }) => field === key);
    this.values = new Map(completed.keys);
    this.page = new Map(
      link.keys
        .filter(([key]) => PAGE_KEYS.includes(key) && isSound(key))
        .map(([key, value]) => [key, value.trim().toLowerCase()]),
    );
    this.lastChange.keys = '';
    return completed;
  }

  get(key: string): string {
    return this.values.get(key) ?? this.page.get(key) ?? '';
  }

  /** The keys that decide the result. */
  get keys(): Keys {
    return [...this.values];
  }

  /** What a preset or an exercise amounts to. The seed stays, unless they set one. */
  completed(keys: Keys): Keys {
    const setsSeed = keys.some(
      ([key, value]) =>
        key === 'preset' &&
        this.lab.presets.find(({ id }) => id === value)?.set.some(([name]) => name === 'seed'),
    );
    return completeLink({ lab: this.lab.id, keys: setsSeed ? keys : [['seed', this.get('seed')], ...keys] })
      .keys;
  }

  isShown(param: Param): boolean {
    return param.when.every((condition) => !condition || condition[1].includes(this.get(condition[0])));
  }

  set(keys: Keys): void {
    for (const [key, value] of keys) {
      if (!PAGE_KEYS.includes(key)) this.values.set(key, value);
      else if (value === '') this.page.delete(key);
      else this.page.set(key, value);
    }
    const change = { keys: keys.map(([key]) => key).join(), at: performance.now() };
    const continues =
      keys.length === 1 &&
      change.keys === this.lastChange.keys &&
      change.at - this.lastChange.at < ONE_GESTURE;
    this.lastChange = change;
    clearTimeout(this.pendingWrite);
    const wait = continues ? this.lastWrite + ADDRESS_INTERVAL - change.at : 0;
    if (wait > 0) this.pendingWrite = window.setTimeout(() => this.write(true), wait);
    else this.write(continues);
  }

  /** Brings the address up to date now, if it lags behind a drag. */
  flush(): void {
    if (this.pendingWrite !== undefined) this.write(true);
  }

  /** For the workers. */
  link(extra: Keys = []): Link {
    return { lab: this.lab.id, keys: [...this.values, ...this.files, ...extra] };
  }

  /** A whole address that names every parameter, with some keys changed or added. */
  address(changes: Keys = []): string {
    const keys = new Map([['v', String(theCatalog().link_format)], ...this.values, ...changes]);
    return location.href.replace(/#.*/s, '') + writeLink({ lab: this.lab.id, keys: [...keys] });
  }

  private write(replace: boolean): void {
    clearTimeout(this.pendingWrite);
    this.pendingWrite = undefined;
    this.lastWrite = performance.now();
    const address = this.address([...this.page]);
    try {
      if (replace) history.replaceState(null, '', address);
      else if (address !== location.href) history.pushState(null, '', address);
    } catch {
      // A sandboxed frame may not change its address, and the lab works without.
    }
  }
}
