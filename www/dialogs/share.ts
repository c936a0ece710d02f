// The link, its QR code for the room, and a snippet for another site.

import { encode } from 'uqr';

import type { Settings } from '../lab/settings';
import { openDialog } from '../ui/dialog';
import { button, h, setText, wholeAddress } from '../ui/dom';

/** Black on white in either theme, which is what cameras expect. */
function qrCode(address: string): HTMLElement {
  let modules: boolean[][];
  try {
    modules = encode(address, { ecc: 'L', border: 4 }).data;
  } catch {
    return h('p', {}, 'This link is too long for a QR code.');
  }
  const canvas = h('canvas', {
    class: 'qr',
    width: modules.length,
    height: modules.length,
    role: 'img',
    'aria-label': 'The link as a QR code',
  });
  const pixels = modules.flat().flatMap((dark) => (dark ? [0, 0, 0, 255] : [255, 255, 255, 255]));
  canvas.getContext('2d')?.putImageData(new ImageData(new Uint8ClampedArray(pixels), modules.length), 0, 0);
  return canvas;
}

function copyable(name: string, text: string): HTMLElement {
  const field = h('textarea', { readonly: true, rows: 3, 'aria-label': name }, text);
  const status = h('span', { role: 'status' });
  const copy = async (): Promise<void> => {
    field.select();
    try {
      await navigator.clipboard.writeText(text);
      setText(status, 'Copied.');
    } catch {
      setText(status, 'It is selected: copy it with the keyboard or menu.');
    }
  };
  return h(
    'section',
    {},
    h('h3', {}, name),
    field,
    h(
      'p',
      {},
      button(`Copy ${name.toLowerCase()}`, () => void copy()),
      ' ',
      status,
    ),
  );
}

export function showShare(settings: Pick<Settings, 'lab' | 'files' | 'fragment'>): void {
  const address = wholeAddress(settings.fragment());
  const frame = h('iframe', {
    title: `${settings.lab.title}: Monte Carlo Lab`,
    width: '100%',
    height: 560,
    loading: 'lazy',
  });
  frame.setAttribute('src', wholeAddress(settings.fragment([['embed', '1']])));
  const isLocal =
    location.protocol === 'file:' || ['localhost', '127.0.0.1', '[::1]'].includes(location.hostname);
  const texts = h(
    'div',
    {},
    h('p', {}, 'The link holds the seed and every setting, so it replays these very draws.'),
    settings.files.size > 0 && h('p', { class: 'notice' }, 'Your own file is not part of the link.'),
    isLocal &&
      h('p', { class: 'notice' }, 'This copy runs on your own computer, so the link opens only here.'),
    copyable('Link', address),
    copyable('Embed code', frame.outerHTML),
  );
  openDialog('Share', h('div', { class: 'share' }, qrCode(address), texts));
}
