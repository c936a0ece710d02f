// Share, Export and Present. The two dialogs are downloaded when they are first wanted.

import { openDialog } from '../dialogs/dialog';
import { button, h } from './dom';
import type { LabPage } from './lab-page';
import type { Presenter } from './present';

function lazily(title: string, load: () => Promise<(page: LabPage) => void>, page: LabPage): HTMLElement {
  const open = (): void => {
    load().then(
      (show) => show(page),
      () =>
        openDialog(
          title,
          h(
            'p',
            { role: 'alert' },
            'This could not be downloaded. Check your connection and reload the page.',
          ),
        ),
    );
  };
  return button(title, open, { class: 'quiet', 'aria-haspopup': 'dialog' });
}

export function labTools(page: LabPage, presenter: Presenter): HTMLElement[] {
  return [
    lazily('Share', async () => (await import('../dialogs/share')).showShare, page),
    lazily('Export', async () => (await import('../dialogs/export')).showExport, page),
    presenter.button,
  ];
}
