import './styles/index.css';

import { keepOffline } from '#host';

import { browserIsAble, loadModule } from './engine/module';
import { showMessage } from './page/message';
import { startRouter } from './page/router';
import { applyTheme } from './ui/theme';

/** Caching everything else waits until the first lab has had the network to itself. */
const OFFLINE_DELAY = 1000;

async function start(): Promise<void> {
  applyTheme();
  if (!browserIsAble()) {
    showMessage(
      'This browser cannot run the labs',
      'They need WebAssembly with SIMD. Open this page in Chrome or Edge 111, Firefox 121, Safari 16.4 or anything later, and check that no security setting switches WebAssembly off.',
    );
    return;
  }
  const download = loadModule();
  startRouter();
  await download;
  setTimeout(() => void keepOffline().catch(() => undefined), OFFLINE_DELAY);
}

void start();
