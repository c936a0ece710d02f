// Figures and numbers as files.

import { singleFileAddress } from '#host';

import { count, reasonFor } from '../common/text';
import { draw, lookOf } from '../figures/look';
import { catalog } from '../lab/catalog';
import type { RunningLab } from '../lab/running-lab';
import { openDialog } from '../ui/dialog';
import { button, fill, h, wholeAddress } from '../ui/dom';
import { type FigureInfo, type Look, Picture } from '../wasm/lab';

export type ExportSource = Pick<
  RunningLab,
  'settings' | 'player' | 'latest' | 'pinned' | 'readoutsCsv' | 'trialsCsv'
>;

const PNG_SCALE = 2;

function save(name: string, file: Blob): void {
  const address = URL.createObjectURL(file);
  h('a', { href: address, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(address), 10_000);
}

/** The byte-order mark tells a spreadsheet that the file is UTF-8. */
function csv(text: string): Blob {
  return new Blob(['\ufeff', text], { type: 'text/csv' });
}

/** The same size from any screen. */
function standalone({ table }: FigureInfo): Look {
  const height = table ? Math.min(4000, 100 + 28 * table.rows.length) : 560;
  return { ...lookOf(document.body, 900, height), font_size: 15, weight: 1.2, standalone: true };
}

/** Makes something of a figure as it stands now, which may be a frame later than when the dialog opened. */
function fromFigure<Made>(
  { latest, pinned }: ExportSource,
  listed: FigureInfo,
  make: (picture: Picture, look: Look) => Made,
): Made {
  const isSame = ({ id }: FigureInfo): boolean => id === listed.id;
  const figure = latest.value?.frame.figures.find(isSame) ?? listed;
  const picture = new Picture(figure.packed, pinned.value?.frame.figures.find(isSame)?.packed);
  try {
    return make(picture, standalone(figure));
  } finally {
    picture.free();
  }
}

function png(picture: Picture, look: Look): Promise<Blob> {
  const canvas = h('canvas');
  draw(picture, canvas, look, 1, PNG_SCALE);
  return new Promise((resolve, reject) => {
    canvas.toBlob((file) => {
      if (file) resolve(file);
      else reject(new Error('The browser would not make the image.'));
    });
  });
}

export function showExport(source: ExportSource): void {
  const { settings, player, latest } = source;
  if (player.state === 'error') {
    openDialog('Export', h('p', {}, 'There are no results to export until the settings can be run.'));
    return;
  }
  // What is exported is what is on the screen.
  if (player.state === 'running' && player.mode !== 'pause') player.toggle();
  const address = (): string =>
    wholeAddress(
      settings.fragment(
        player.shown > 0 && player.state !== 'done' ? [['trials', String(player.shown)]] : [],
      ),
    );
  const failure = h('div');
  const row = (
    title: string,
    name: string,
    formats: Record<string, () => Blob | Promise<Blob>>,
  ): HTMLElement => {
    const buttons = Object.entries(formats).map(([format, make]) => {
      const download = async (): Promise<void> => {
        try {
          save(`${settings.lab.id}-${name}.${format.toLowerCase()}`, await make());
        } catch (error) {
          fill(failure, h('p', { class: 'error', role: 'alert' }, `The export failed. ${reasonFor(error)}`));
        }
      };
      return button(format, () => void download(), { 'aria-label': `${title} as ${format}` });
    });
    return h('li', {}, h('span', {}, title), ...buttons);
  };
  const figures = (latest.value?.frame.figures ?? []).map((figure) =>
    row(figure.title, figure.id, {
      PNG: () => fromFigure(source, figure, png),
      SVG: () =>
        fromFigure(
          source,
          figure,
          (picture, look) => new Blob([picture.svg(look)], { type: 'image/svg+xml' }),
        ),
      CSV: () => fromFigure(source, figure, (picture) => csv(picture.csv(address()))),
    }),
  );
  const print = (): void => {
    dialog.close();
    window.print();
  };
  const dialog = openDialog(
    'Export',
    h(
      'ul',
      { class: 'exports' },
      ...figures,
      row('Readouts', 'readouts', {
        CSV: async () => csv(await source.readoutsCsv(address())),
      }),
      row(`Raw trials (the first ${count(catalog.max_exported_trials)} at most)`, 'trials', {
        CSV: async () => csv(await source.trialsCsv(address())),
      }),
      h('li', {}, h('span', {}, 'This lab as a handout'), button('Print', print)),
      singleFileAddress &&
        h(
          'li',
          {},
          h('span', {}, 'All the labs in one file, for use offline'),
          h('a', { href: singleFileAddress, download: true }, 'Download'),
        ),
    ),
    h('p', {}, 'The last column of every CSV file holds the link that reproduces it.'),
    failure,
  );
}
