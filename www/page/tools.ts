// Share and Export. Their dialogs are downloaded when they are first wanted.

import { onceLoaded } from '../controls/loading';
import type { ExportSource } from '../dialogs/export';
import { openDialog } from '../ui/dialog';
import { button, h } from '../ui/dom';

function lazily(title: string, load: () => Promise<() => void>): HTMLButtonElement {
  const failure = 'This could not be downloaded. Check your connection and reload the page.';
  const open = (): void => {
    load().then(
      (show) => show(),
      () => openDialog(title, h('p', { role: 'alert' }, failure)),
    );
  };
  return button(title, open, { class: 'quiet', 'aria-haspopup': 'dialog' });
}

export function labTools(source: ExportSource, lifetime: AbortSignal): HTMLElement[] {
  return [
    lazily('Share', () =>
      import('../dialogs/share').then(
        ({ showShare }) =>
          () =>
            showShare(source.settings),
      ),
    ),
    lazily('Export', () =>
      import('../dialogs/export').then(
        ({ showExport }) =>
          () =>
            showExport(source),
      ),
    ),
  ].map((tool) => onceLoaded(tool, lifetime));
}
