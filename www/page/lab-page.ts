// A lab's page: it joins the settings, the controls, the player and what shows its frames.

import { Panel } from '../controls/panel';
import { type Mode, Player } from '../engine/player';
import type { Pool } from '../engine/pool';
import { Refused } from '../engine/remote';
import type { Frame, Link, Notice, Refusal } from '../wasm/lab';
import { h, prefersStillness, setAttributes, setPage } from './dom';
import { header } from './header';
import type { Lab } from './labs';
import { LessonView } from './lesson';
import { Presenter } from './present';
import { type Keys, Settings } from './settings';
import { Stage } from './stage';
import { labTools } from './tools';

export class LabPage {
  readonly settings: Settings;
  readonly player: Player;
  readonly stage: Stage;
  readonly panel: Panel;
  private readonly lesson: LessonView;
  private readonly presenter: Presenter;
  private readonly main: HTMLElement;
  private linkNotices: Notice[] = [];
  /** Fields whose text could not be read. Their last good values are still in the settings. */
  private readonly mistyped = new Map<string, Refusal>();

  constructor(
    readonly lab: Lab,
    readonly pool: Pool,
    lifetime: AbortSignal,
  ) {
    this.settings = new Settings(lab, lifetime);
    this.player = new Player(
      pool,
      {
        frame: (frame, single): void => this.show(frame, single),
        failed: (error): void => this.refuse(error instanceof Refused ? error.refusals : [crashed(error)]),
        changed: (): void => this.showState(),
      },
      lifetime,
    );
    this.panel = new Panel(this, lifetime);
    this.stage = new Stage(this, lifetime);
    this.lesson = new LessonView(lab, (keys) => this.start(keys, 'finish'));
    this.presenter = new Presenter(this, lifetime);

    const { idea, narration, body } = this.lesson;
    const title = h('h1', { tabindex: -1 }, lab.title);
    const column = h(
      'div',
      { class: 'column' },
      title,
      idea,
      this.panel.element,
      narration,
      this.stage.readouts.minor,
      body,
    );
    this.main = h('main', { class: 'lab' }, column, this.stage.element);
    document.title = `${lab.title} · Monte Carlo Lab`;
    setPage(header(lab, labTools(this, this.presenter)), this.main);
  }

  /** `returning` is for Back, Forward or a pasted link, with this lab already on the page. */
  open(link: Link, returning: boolean): void {
    const { notices, refusals } = this.settings.open(link);
    this.linkNotices = notices;
    this.mistyped.clear();
    this.pool.resize(Number(this.settings.get('workers')) || undefined);
    this.presenter.follow();
    const unasked = returning ? 'finish' : prefersStillness() ? 'pause' : 'play';
    this.panel.follow();
    if (refusals.length > 0) {
      this.refuse(
        refusals.map((refusal) => ({ ...refusal, actions: [{ label: 'Open without it', set: [] }] })),
      );
    } else {
      this.clearRefusals();
      this.player.load(this.settings.link(), (this.settings.get('run') || unasked) as Mode);
    }
  }

  /** Changes some settings and runs again at full speed, or carries on if only the display changes. */
  change(keys: Keys): void {
    const params = keys.map(([key]) => this.lab.params.find(({ id }) => id === key));
    if (!this.accept(keys)) return;
    const link = this.settings.link();
    if (params.length > 0 && params.every((param) => param?.display_only)) this.player.redisplay(link);
    else if (params.length === 1 && params[0]?.control.kind === 'view') this.player.switchTo(link);
    else this.player.load(link, 'finish');
  }

  /** Replaces all settings by those of a preset or an exercise. */
  start(keys: Keys, mode: Mode = prefersStillness() ? 'finish' : 'play'): void {
    this.mistyped.clear();
    this.accept(this.settings.completed(keys));
    this.player.load(this.settings.link(), mode);
  }

  mistype(field: string, message: string): void {
    this.mistyped.set(field, { field, message, actions: [] });
    this.refuse([...this.mistyped.values()]);
  }

  isMistyped(field: string): boolean {
    return this.mistyped.has(field);
  }

  /** Says whether the settings can now be run. */
  private accept(keys: Keys): boolean {
    for (const [key] of keys) this.mistyped.delete(key);
    this.linkNotices = [];
    this.settings.set(keys);
    for (const param of this.lab.params) if (!this.settings.isShown(param)) this.mistyped.delete(param.id);
    this.panel.follow();
    if (this.mistyped.size > 0) this.refuse([...this.mistyped.values()]);
    else this.clearRefusals();
    return this.mistyped.size === 0;
  }

  private clearRefusals(): void {
    this.panel.showRefusals([]);
    this.stage.showRefusals([], []);
  }

  private refuse(refusals: Refusal[]): void {
    this.player.stop();
    const homeless = this.panel.showRefusals(refusals);
    this.stage.showRefusals(refusals, this.settings.get('embed') === '1' ? refusals : homeless);
    this.stage.showNotices(this.linkNotices);
    this.showState();
  }

  private show(frame: Frame, single: boolean): void {
    this.stage.show(frame, single && !prefersStillness());
    this.stage.showNotices([...this.linkNotices, ...frame.notices]);
    this.panel.showMenus(frame.menus);
    this.lesson.narrate(frame);
  }

  private showState(): void {
    const { state, shown } = this.player;
    if (state !== 'running') this.settings.flush();
    setAttributes(this.main, { 'data-state': state, 'data-trials': shown });
    this.stage.showState();
    // On a slow network the first figure comes before the lesson and its fonts.
    if (state !== 'running' || shown > 0) this.lesson.fetch();
  }
}

function crashed(error: Error): Refusal {
  const message = `The simulation stopped and could not be restarted. Check your connection, or try other settings. (${error.message})`;
  return { field: '', message, actions: [{ label: 'Try again', set: [] }] };
}
