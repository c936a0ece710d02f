import { type Child, button, h } from './dom';

export function openDialog(title: string, ...content: Child[]): HTMLDialogElement {
  const close = button('Close', () => dialog.close(), { class: 'quiet' });
  const heading = h('div', { class: 'dialog-head' }, h('h2', { id: 'dialog-title' }, title), close);
  const dialog: HTMLDialogElement = h(
    'dialog',
    { 'aria-labelledby': 'dialog-title' },
    h('div', {}, heading, ...content),
  );
  dialog.addEventListener('close', () => dialog.remove());
  // Only the backdrop is the dialog's own; its content fills the rest.
  dialog.addEventListener('pointerdown', ({ target }) => {
    if (target === dialog) dialog.close();
  });
  document.body.append(dialog);
  dialog.showModal();
  return dialog;
}
