// The settings of one lab. Controls write them, and the run, the address and every view follow.

import { Observable, type Watchable } from '../common/observable';
import { reasonFor } from '../common/text';
import { isLoaded, whenLoaded } from '../engine/module';
import {
  type FormulaReading,
  type Link,
  type Notice,
  type Param,
  type Refusal,
  completeLink,
  readField,
  readFormula,
  readLink,
  showField,
  writeLink,
} from '../wasm/lab';
import { type Keys, type Lab, type Preset, bakedReading, bakedText, catalog } from './catalog';
import { amend, skim } from './skim';

/** They steer the page, and never change a result. */
const PAGE_KEYS = ['run', 'workers', 'embed', 'present'];

export type Change =
  /** A link was opened. */
  | { kind: 'link' }
  /** The module has arrived, and has read the link and whatever was `amended` meanwhile. */
  | { kind: 'read'; amended: boolean }
  | { kind: 'typo' }
  | { kind: 'edit' | 'file' | 'preset' | 'page'; keys: string[] };

/** Typed text that is no value: it is faulty, or the module has yet to read it. */
interface Draft {
  text: string;
  fault?: string;
}

export interface OwnFile {
  name: string;
  text: string;
}

export class Settings {
  private readonly latest = new Observable<Change>({ kind: 'link' });
  readonly changes: Watchable<Change> = this.latest;
  /** What is to be said of the link beyond its parameters, until a setting changes. */
  remarks: { notices: Notice[]; refusals: Refusal[] } = { notices: [], refusals: [] };
  private values = new Map<string, string>();
  private page = new Map<string, string>();
  private readonly drafts = new Map<string, Draft>();
  /** No link holds these. */
  private readonly ownFiles = new Map<string, OwnFile>();
  /** The link that waits for the module, with the changes made meanwhile. */
  private unread: { fragment: string; amended: boolean } | undefined;

  constructor(
    readonly lab: Lab,
    lifetime: AbortSignal,
  ) {
    whenLoaded(() => this.catchUp(), lifetime);
  }

  /** As a link spells it. Undefined for a value that the module has yet to read. */
  get(key: string): string | undefined {
    return this.values.get(key) ?? this.page.get(key);
  }

  /** What its field shows. Undefined if only the module can tell, and it has not arrived. */
  text(id: string, value = this.get(id)): string | undefined {
    if (value === undefined || id === 'seed') return value;
    return isLoaded() ? showField(this.lab.id, id, value) : bakedText(this.lab, id, value);
  }

  /** How a formula is read. Undefined if it is none, or if only the module can tell, and it has not arrived. */
  reading(id: string, text: string): FormulaReading | undefined {
    return isLoaded() ? readFormula(this.lab.id, id, text) : bakedReading(this.lab, id, text);
  }

  /** A notice for each spelling with a second reading, in the formulas that are in use. */
  get doubts(): Notice[] {
    return this.lab.params
      .filter(
        (param) => param.control.kind === 'formula' && this.isShown(param) && !this.drafts.has(param.id),
      )
      .flatMap(({ id }) => this.reading(id, this.get(id) ?? '')?.notices ?? []);
  }

  draft(id: string): string | undefined {
    return this.drafts.get(id)?.text;
  }

  /** The fields whose text could not be read. Their last good values are still in the settings. */
  get typos(): Refusal[] {
    return [...this.drafts].flatMap(([field, { fault }]) =>
      fault === undefined ? [] : [{ field, message: fault, actions: [] }],
    );
  }

  /** The keys that decide the result. */
  get keys(): Keys {
    return [...this.values];
  }

  get pageKeys(): Keys {
    return [...this.page];
  }

  get files(): ReadonlyMap<string, OwnFile> {
    return this.ownFiles;
  }

  isShown(param: Param): boolean {
    return param.when.every((condition) => !condition || condition[1].includes(this.get(condition[0]) ?? ''));
  }

  /** For the workers. */
  link(extra: Keys = []): Link {
    const files: Keys = [...this.ownFiles].map(([id, { text }]) => [id, text]);
    return { lab: this.lab.id, keys: [...this.values, ...files, ...extra] };
  }

  /** A link that names every parameter, with some keys changed or added. */
  fragment(changes: Keys = []): string {
    if (this.unread) return amend(this.lab, this.unread.fragment, changes);
    const keys = new Map([['v', String(catalog.link_format)], ...this.values, ...changes]);
    return writeLink({ lab: this.lab.id, keys: [...keys] });
  }

  /** Takes everything from a link. */
  open(fragment: string): void {
    this.drafts.clear();
    if (isLoaded()) {
      this.read(fragment);
    } else {
      const { given, certain } = skim(this.lab, fragment);
      this.unread = { fragment, amended: false };
      this.take(certain, given);
    }
    this.latest.set({ kind: 'link' });
  }

  set(keys: Keys): void {
    this.apply('edit', keys);
  }

  /** Sets what a person typed, or keeps it as a draft. */
  type(id: string, text: string): void {
    if (this.unread) {
      this.drafts.set(id, { text });
      this.values.delete(id);
      this.unread.amended = true;
      this.latest.set({ kind: 'edit', keys: [id] });
      return;
    }
    let value: string;
    try {
      value = readField(this.lab.id, id, text);
    } catch (error) {
      this.mistype(id, text, reasonFor(error));
      return;
    }
    if (value !== this.get(id) || this.drafts.has(id)) this.set([[id, value]]);
  }

  mistype(id: string, text: string, fault: string): void {
    this.drafts.set(id, { text, fault });
    this.latest.set({ kind: 'typo' });
  }

  setFile(id: string, file: OwnFile, keys: Keys): void {
    this.ownFiles.set(id, file);
    this.apply('file', keys);
  }

  /** Undefined removes the key. */
  setPageKey(key: string, value: string | undefined): void {
    if (value === undefined) this.page.delete(key);
    else this.page.set(key, value);
    this.amendUnread([[key, value]]);
    this.latest.set({ kind: 'page', keys: [key] });
  }

  applyPreset({ keys, set }: Preset): void {
    this.replace(keys, set);
  }

  /** Replaces all settings by those of a query such as `preset=coin&trials=10`. It needs the module. */
  applyQuery(query: string): void {
    const given = readLink(`?${query}`).keys;
    const preset = this.lab.presets.find(({ id }) => id === new Map(given).get('preset'));
    this.replace(completeLink({ lab: this.lab.id, keys: given }).keys, [...given, ...(preset?.set ?? [])]);
  }

  /** The seed stays, unless it is among the keys that were `given`. */
  private replace(completed: Keys, given: Keys): void {
    const keepsSeed = given.every(([key]) => key !== 'seed');
    for (const [id, { fault }] of this.drafts) if (fault !== undefined) this.drafts.delete(id);
    this.apply(
      'preset',
      completed.filter(([key]) => key !== 'seed' || !keepsSeed),
    );
  }

  private apply(kind: 'edit' | 'file' | 'preset', keys: Keys): void {
    for (const [key, value] of keys) {
      this.values.set(key, value);
      this.drafts.delete(key);
    }
    this.amendUnread(keys);
    this.remarks = { notices: [], refusals: [] };
    for (const param of this.lab.params)
      if (!this.isShown(param) && this.drafts.get(param.id)?.fault !== undefined)
        this.drafts.delete(param.id);
    this.latest.set({ kind, keys: keys.map(([key]) => key) });
  }

  private amendUnread(changes: [string, string | undefined][]): void {
    this.unread &&= { fragment: amend(this.lab, this.unread.fragment, changes), amended: true };
  }

  private read(fragment: string): void {
    const link = { ...readLink(fragment), lab: this.lab.id };
    const { keys, notices, refusals } = completeLink(link);
    this.unread = undefined;
    this.remarks = { notices, refusals };
    this.take(
      keys,
      link.keys.filter(([key]) => !refusals.some(({ field }) => field === key)),
    );
  }

  private take(values: Keys, given: Keys): void {
    this.values = new Map(values);
    this.page = new Map(
      given
        .filter(([key]) => PAGE_KEYS.includes(key))
        .map(([key, value]) => [key, value.trim().toLowerCase()]),
    );
  }

  private catchUp(): void {
    if (!this.unread) return;
    const { fragment, amended } = this.unread;
    this.read(fragment);
    for (const [id, draft] of this.drafts) {
      try {
        this.values.set(id, readField(this.lab.id, id, draft.text));
        this.drafts.delete(id);
      } catch (error) {
        draft.fault = reasonFor(error);
      }
    }
    this.latest.set({ kind: 'read', amended });
  }
}
