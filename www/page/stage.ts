// The right-hand side of a lab: run controls, notices, figures and readouts.

import { actionButtons } from '../controls/actions';
import { FigureGrid } from '../figures/grid';
import type { Frame, Notice, Refusal } from '../wasm/lab';
import { button, count, fillOnChange, h, setText } from './dom';
import type { LabPage } from './lab-page';
import { Readouts } from './readouts';
import type { Keys } from './settings';
import { Transport } from './transport';

export class Stage {
  readonly element: HTMLElement;
  readonly figures: FigureGrid;
  readonly readouts = new Readouts();
  private readonly transport: Transport;
  private readonly notices = h('div', { class: 'notices', role: 'status' });
  private readonly obstacle = h('div', { class: 'obstacle' });
  private readonly pinNote = h('div', { class: 'pin-note' });
  private readonly announcement = h('p', { class: 'unseen', role: 'status', 'data-announcement': true });
  private readonly source = h('a', { class: 'source', target: '_blank', rel: 'noopener' });
  private frame: Frame | undefined;
  private pinnedKeys: Keys | undefined;

  constructor(
    private readonly page: LabPage,
    lifetime: AbortSignal,
  ) {
    this.figures = new FigureGrid(page, lifetime);
    this.transport = new Transport(page, () => this.pin());
    this.element = h(
      'section',
      { class: 'stage', 'aria-label': 'Simulation' },
      this.transport.element,
      h('div', { class: 'above-figures' }, page.panel.views, this.pinNote),
      this.notices,
      h('div', { class: 'figure-space' }, this.figures.element, this.obstacle),
      this.readouts.element,
      this.source,
      this.announcement,
    );
  }

  show(frame: Frame, animate: boolean): void {
    this.frame = frame;
    this.figures.show(frame, animate);
    this.readouts.show(frame);
  }

  showNotices(notices: Notice[]): void {
    fillOnChange(this.notices, notices, () =>
      notices.map(({ id, text, warning, actions }) =>
        h(
          'p',
          { class: warning ? 'notice warning' : 'notice', 'data-notice': id },
          h('span', {}, text),
          ...actionButtons(this.page, actions),
        ),
      ),
    );
  }

  /** Says over the figures why nothing runs. Those with no field to stand beside are alerts here. */
  showRefusals(refusals: Refusal[], homeless: Refusal[]): void {
    if (refusals.length > 0) this.readouts.clear();
    fillOnChange(this.obstacle, [refusals, homeless], () =>
      refusals.map((refusal) => {
        const name = this.page.panel.labelOf(refusal.field);
        if (!homeless.includes(refusal)) {
          return button(`Waiting for you: see “${name}”`, () => this.page.panel.focus(refusal.field));
        }
        const text = name === '' ? refusal.message : `${name}: ${refusal.message}`;
        return h('p', { class: 'error', role: 'alert' }, text, ...actionButtons(this.page, refusal.actions));
      }),
    );
  }

  showState(): void {
    const { player, lab, settings } = this.page;
    this.transport.follow(this.pinnedKeys !== undefined);
    this.showPinNote();
    if (player.state !== 'running') {
      this.source.href = settings.address();
      setText(this.source, `${lab.title} · Monte Carlo Lab`);
    }
    const isDone = player.state === 'done';
    setText(
      this.announcement,
      isDone ? `Finished ${count(player.shown)} ${lab.trial_name}. ${this.readouts.spoken()}` : '',
    );
  }

  /** Keeps the run on show as a ghost, or lets go of the one that is kept. */
  pin(): void {
    const frame = this.pinnedKeys || this.page.player.state === 'error' ? undefined : this.frame;
    this.pinnedKeys = frame && this.page.settings.keys;
    this.figures.pin(frame);
    this.readouts.pin(frame?.readouts);
    this.showState();
  }

  private showPinNote(): void {
    const { settings, panel } = this.page;
    const differing = this.pinnedKeys?.filter(
      ([key, value]) => key !== 'view' && settings.get(key) !== value,
    );
    const described = differing?.slice(0, 3).map(([key, value]) => panel.describe(key, value));
    if (differing && differing.length > 3) described?.push('…');
    const text =
      described &&
      (described.length > 0
        ? `Pinned in grey: ${described.join(', ')}`
        : 'Pinned. Change a setting to compare.');
    setText(this.pinNote, text ?? '');
  }
}
