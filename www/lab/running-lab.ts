// A lab as it runs, with nothing on the page: it keeps the player on the settings, and holds what views show.
// A view takes the parts that it needs and watches them for its own lifetime, which may be shorter than the run's.

import { prefersStillness } from '../common/motion';
import { Observable, type Watchable } from '../common/observable';
import { download, isLoaded } from '../engine/module';
import { MODES, type Mode, Player, type State } from '../engine/player';
import type { Pool } from '../engine/pool';
import { Refused } from '../engine/remote';
import type { Frame, Menu, Notice, Refusal } from '../wasm/lab';
import { type Keys, type Lab, findParam } from './catalog';
import { type Change, Settings } from './settings';

export interface Status {
  state: State;
  mode: Mode;
  shown: number;
  trials: number | undefined;
  fitting: number | undefined;
}

export interface Latest {
  frame: Frame;
  /** One trial was added, and there is time to show it moving. */
  animate: boolean;
}

/** A run that is kept as a ghost, to compare with the next. */
export interface Pinned {
  frame: Frame;
  keys: Keys;
}

export class RunningLab {
  readonly settings: Settings;
  readonly player: Player;
  private readonly own = {
    status: new Observable<Status>({
      state: 'running',
      mode: 'pause',
      shown: 0,
      trials: undefined,
      fitting: undefined,
    }),
    latest: new Observable<Latest | undefined>(undefined),
    pinned: new Observable<Pinned | undefined>(undefined),
    refusals: new Observable<Refusal[]>([]),
    notices: new Observable<Notice[]>([]),
    menus: new Observable<Menu[]>([]),
  };
  readonly status: Watchable<Status> = this.own.status;
  readonly latest: Watchable<Latest | undefined> = this.own.latest;
  readonly pinned: Watchable<Pinned | undefined> = this.own.pinned;
  /** Why nothing runs. */
  readonly refusals: Watchable<Refusal[]> = this.own.refusals;
  readonly notices: Watchable<Notice[]> = this.own.notices;
  readonly menus: Watchable<Menu[]> = this.own.menus;
  /** What is to be said of the settings themselves, whatever the run shows. */
  private remarks: Notice[] = [];
  private hasOpened = false;

  constructor(
    lab: Lab,
    private readonly pool: Pool,
    lifetime: AbortSignal,
  ) {
    this.settings = new Settings(lab, lifetime);
    this.player = new Player(
      pool,
      {
        frame: (frame, single): void => this.receive(frame, single),
        failed: (error): void => this.refuse(error instanceof Refused ? error.refusals : [crashed(error)]),
        changed: (): void => this.reportStatus(),
      },
      lifetime,
    );
    if (!isLoaded()) this.player.hold();
    this.settings.changes.subscribe((change) => this.follow(change), lifetime);
    download.subscribe(() => this.reportStatus(), lifetime);
  }

  /** Keeps the run on show as a ghost, or lets go of the one that is kept. */
  togglePin(): void {
    const frame = this.pinned.value || this.player.state === 'error' ? undefined : this.latest.value?.frame;
    this.own.pinned.set(frame && { frame, keys: this.settings.keys });
  }

  /** Tries other settings, and leaves the run alone. Rejects with `Refused` if they cannot be run. */
  check(keys: Keys): Promise<void> {
    return this.pool.reporter.call('check', [this.settings.link(keys)]);
  }

  readoutsCsv(address: string): Promise<string> {
    return this.pool.reporter.call('readoutsCsv', [address]);
  }

  trialsCsv(address: string): Promise<string> {
    return this.pool.reporter.call('trialsCsv', [this.player.shown, address]);
  }

  private follow(change: Change): void {
    if (change.kind === 'page') return;
    const { settings, player } = this;
    const unasked = this.hasOpened ? 'finish' : prefersStillness() ? 'pause' : 'play';
    this.hasOpened = true;
    this.remarks = [...settings.remarks.notices, ...settings.doubts];
    if (isLoaded() && (change.kind === 'link' || change.kind === 'read'))
      this.pool.resize(Number(settings.get('workers')) || undefined);
    if (change.kind === 'file') this.own.menus.set([]);

    const faults = change.kind === 'typo' ? settings.typos : [...linkFaults(settings), ...settings.typos];
    if (faults.length > 0) {
      this.refuse(faults);
      return;
    }
    this.own.refusals.set([]);
    const link = settings.link();
    if (change.kind === 'link')
      player.load(link, MODES.find((mode) => mode === settings.get('run')) ?? unasked);
    else if (change.kind === 'read') player.release(link);
    else if (change.kind === 'preset') player.load(link, prefersStillness() ? 'finish' : 'play');
    else if (change.kind !== 'typo') this.rerun(change.keys);
  }

  /** Runs again at full speed, or carries on if only the display has changed. */
  private rerun(keys: string[]): void {
    const params = keys.map((key) => findParam(this.settings.lab, key));
    const link = this.settings.link();
    if (params.length > 0 && params.every((param) => param?.display_only)) this.player.redisplay(link);
    else if (params.length === 1 && params[0]?.control.kind === 'view') this.player.switchTo(link);
    else this.player.load(link, 'finish');
  }

  private refuse(refusals: Refusal[]): void {
    this.player.stop();
    this.own.refusals.set(refusals);
    this.own.notices.set(this.remarks);
    this.reportStatus();
  }

  private receive(frame: Frame, single: boolean): void {
    this.own.latest.set({ frame, animate: single && !prefersStillness() });
    this.own.notices.set([...this.remarks, ...frame.notices]);
    if (JSON.stringify(frame.menus) !== JSON.stringify(this.menus.value)) this.own.menus.set(frame.menus);
  }

  private reportStatus(): void {
    const { state, mode, shown, trials, fitting } = this.player;
    this.own.status.set({
      state: download.value.state === 'failed' ? 'error' : state,
      mode,
      shown,
      trials,
      fitting,
    });
  }
}

function linkFaults({ remarks }: Settings): Refusal[] {
  return remarks.refusals.map((refusal) => ({
    ...refusal,
    actions: [{ label: 'Open without it', set: [] }],
  }));
}

function crashed(error: Error): Refusal {
  const message = `The simulation stopped and could not be restarted. Check your connection, or try other settings. (${error.message})`;
  return { field: '', message, actions: [{ label: 'Try again', set: [] }] };
}
