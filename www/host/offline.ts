// The service worker holds one whole release. A newer one waits, so that a lecture is never interrupted
// and no page mixes the files of two.

import { Workbox } from 'workbox-window';

import { button, h } from '../ui/dom';

export function register(): void {
  if (!('serviceWorker' in navigator)) return;
  const workbox = new Workbox('sw.js');
  let wanted = false;
  const update = (): void => {
    wanted = true;
    workbox.messageSkipWaiting();
  };
  const reload = (): void => {
    location.reload();
  };
  const offer = (accept: () => void): void => {
    document.querySelector('.toast')?.remove();
    const toast = h(
      'div',
      { class: 'toast', role: 'status' },
      'A new version is ready.',
      button('Reload', accept),
    );
    toast.append(button('Later', () => toast.remove()));
    document.body.append(toast);
  };
  workbox.addEventListener('waiting', (event) => {
    if (event.wasWaitingBeforeRegister) update();
    else offer(update);
  });
  workbox.addEventListener('controlling', (event) => {
    if (wanted) {
      reload();
    } else if (event.isUpdate === true || event.isExternal === true) {
      // Another tab took the new release, and this one's files are gone from the cache.
      offer(reload);
      addEventListener('hashchange', reload);
      addEventListener('vite:preloadError', reload);
    }
  });
  // Where storage is blocked the app still works, online.
  workbox.register().catch(() => undefined);
}
