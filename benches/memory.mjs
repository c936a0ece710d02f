// Reading the workers' WebAssembly memory, for the benchmark and the browser tests.

const SPY =
  '{ const I = WebAssembly.Instance; WebAssembly.Instance = function (...a) { return (self.instance = new I(...a)); }; }';

/**
 * Call it before the page loads.
 * @param {import('@playwright/test').Page} page
 * @returns {Promise<unknown>}
 */
export function showMemory(page) {
  return page.route('**/worker*', async (route) =>
    route.fulfill({ contentType: 'text/javascript', body: SPY + (await (await route.fetch()).text()) }),
  );
}

/**
 * @param {import('@playwright/test').Page} page
 * @returns {Promise<number[]>} the bytes of each worker
 */
export function workerMemory(page) {
  return Promise.all(
    page
      .workers()
      .map(async (worker) => Number(await worker.evaluate('instance.exports.memory.buffer.byteLength'))),
  );
}
