// Figures and numbers as files.

import { singleFileAddress } from '#host';

import { draw } from '../figures/look';
import type { FigureView } from '../figures/view';
import { button, count, fill, h, reasonFor } from '../page/dom';
import type { LabPage } from '../page/lab-page';
import { theCatalog } from '../page/labs';
import type { Look } from '../wasm/lab';
import { openDialog } from './dialog';

const PNG_SCALE = 2;

function save(name: string, file: Blob): void {
  const address = URL.createObjectURL(file);
  h('a', { href: address, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(address), 10_000);
}

/** The byte-order mark tells a spreadsheet that the file is UTF-8. */
function csv(text = ''): Blob {
  return new Blob(['\ufeff', text], { type: 'text/csv' });
}

/** The same size from any screen. */
function standalone({ look, info }: FigureView): Look {
  const height = info?.table ? Math.min(4000, 100 + 28 * info.table.rows.length) : 560;
  return { ...look, width: 900, height, font_size: 15, weight: 1.2, standalone: true };
}

function png(view: FigureView): Promise<Blob> {
  const canvas = h('canvas');
  if (view.picture) draw(view.picture, canvas, standalone(view), 1, PNG_SCALE);
  return new Promise((resolve, reject) => {
    canvas.toBlob((file) => {
      if (file) resolve(file);
      else reject(new Error('The browser would not make the image.'));
    });
  });
}

export function showExport({ lab, player, settings, stage, pool }: LabPage): void {
  if (player.state === 'error') {
    openDialog('Export', h('p', {}, 'There are no results to export until the settings can be run.'));
    return;
  }
  // What is exported is what is on the screen.
  if (player.state === 'running' && player.mode !== 'pause') player.toggle();
  const address = (): string =>
    settings.address(player.shown > 0 && player.state !== 'done' ? [['trials', String(player.shown)]] : []);
  const failure = h('div');
  const row = (
    title: string,
    name: string,
    formats: Record<string, () => Blob | Promise<Blob>>,
  ): HTMLElement => {
    const buttons = Object.entries(formats).map(([format, make]) => {
      const download = async (): Promise<void> => {
        try {
          save(`${lab.id}-${name}.${format.toLowerCase()}`, await make());
        } catch (error) {
          fill(failure, h('p', { class: 'error', role: 'alert' }, `The export failed. ${reasonFor(error)}`));
        }
      };
      return button(format, () => void download(), { 'aria-label': `${title} as ${format}` });
    });
    return h('li', {}, h('span', {}, title), ...buttons);
  };
  const figures = stage.figures.shown.map((view) =>
    row(view.info?.title ?? '', view.info?.id ?? '', {
      PNG: () => png(view),
      SVG: () => new Blob([view.picture?.svg(standalone(view)) ?? ''], { type: 'image/svg+xml' }),
      CSV: () => csv(view.picture?.csv(address())),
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
        CSV: async () => csv(await pool.reporter.call('readoutsCsv', [address()])),
      }),
      row(`Raw trials (the first ${count(theCatalog().max_exported_trials)} at most)`, 'trials', {
        CSV: async () => csv(await pool.reporter.call('trialsCsv', [player.shown, address()])),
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
