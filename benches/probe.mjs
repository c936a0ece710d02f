// What the benchmark puts into the page, before the app starts. It changes nothing that the app does.

/** @typedef {import('../www/workers/protocol').Plan} Plan */
/** @typedef {import('../www/wasm/lab').Frame} Frame */
/** @typedef {import('../www/wasm/lab').Link} Link */
/** @typedef {<Result>(call: string, ...args: unknown[]) => Promise<Result>} Ask */

/**
 * @typedef {object} Probe
 * @property {(link: Link, copies: number) => Promise<{ ms: number, readouts: Frame['readouts'] }>} kernel
 *   runs a link in each of so many of the app's own workers at once: opening, fitting, every chunk and merging
 * @property {(hash: string) => Promise<number>} follow milliseconds from a new address until the run is done
 * @property {() => Promise<number | undefined>} slide milliseconds from a slider's move to the next figure
 * @property {number[]} frames milliseconds of each task that showed a frame
 * @property {number[]} longTasks
 * @property {number} messages
 */

/**
 * Runs in the page, so it uses nothing from outside itself.
 * @returns {void}
 */
export function installProbe() {
  const Plain = Worker;
  /** @type {{ address: string | URL, greeting: unknown }} */
  const app = { address: '', greeting: undefined };
  /** @type {(() => void) | undefined} */
  let onFrame;

  /** @type {() => Promise<void>} */
  const done = () =>
    new Promise((resolve) => {
      const check = () => {
        if (!document.querySelector('main:is([data-state=done], [data-state=error])')) return;
        observer.disconnect();
        resolve();
      };
      const observer = new MutationObserver(check);
      observer.observe(document.body, { subtree: true, attributeFilter: ['data-state'] });
      check();
    });

  /** @type {Ask[]} */
  const bare = [];

  /** @type {() => Ask} */
  const bareWorker = () => {
    const worker = new Plain(app.address);
    worker.postMessage(app.greeting);
    /** @type {((result: never) => void)[]} */
    const waiting = [];
    worker.onmessage = (/** @type {MessageEvent<{ result: never, progress?: number }>} */ { data }) => {
      if (data.progress === undefined) waiting.shift()?.(data.result);
    };
    return (call, ...args) =>
      /** @type {Promise<never>} */ (
        new Promise((resolve) => {
          waiting.push(resolve);
          worker.postMessage({ id: 0, call, args });
        })
      );
  };

  /** @type {(ask: Ask, link: Link) => Promise<void>} */
  const runThrough = async (ask, link) => {
    /** @type {Plan} */
    const { trials, chunkTrials } = await ask('open', link);
    const counts = Array.from({ length: Math.ceil(trials / chunkTrials) }, (_, index) =>
      Math.min(chunkTrials, trials - index * chunkTrials),
    );
    /** @type {{ chunks: unknown }} */
    const { chunks } = await ask('simulate', 0, counts);
    await ask('absorb', chunks);
  };

  /** @type {Probe} */
  const probe = {
    frames: [],
    longTasks: [],
    messages: 0,
    async kernel(link, copies) {
      while (bare.length < copies) bare.push(bareWorker());
      const start = performance.now();
      await Promise.all(bare.slice(0, copies).map((ask) => runThrough(ask, link)));
      const ms = performance.now() - start;
      /** @type {Frame | undefined} */
      const frame = await bare[0]?.('report');
      return { ms, readouts: frame?.readouts ?? [] };
    },
    async follow(hash) {
      const start = performance.now();
      const followed = new Promise((resolve) => addEventListener('hashchange', resolve, { once: true }));
      location.hash = hash;
      await followed;
      await done();
      return performance.now() - start;
    },
    async slide() {
      /** @type {HTMLInputElement | null} */
      const slider = document.querySelector('.field:not([hidden]) input[type=range]');
      if (!slider) return undefined;
      const was = slider.value;
      const shown = new Promise((resolve) => (onFrame = () => resolve(undefined)));
      const start = performance.now();
      const nudge = (Number(slider.max) - Number(slider.min)) / 8;
      const up = slider.dataset.up
        ? slider.dataset.up !== 'true'
        : slider.valueAsNumber + nudge <= Number(slider.max);
      slider.dataset.up = String(up);
      slider.value = String(Number(was) + (up ? nudge : -nudge));
      slider.dispatchEvent(new Event('input'));
      await Promise.race([shown, new Promise((resolve) => setTimeout(resolve, 5000))]);
      const took = performance.now() - start;
      await done();
      return took;
    },
  };

  window.Worker = class extends Plain {
    /** @param {string | URL} address */
    constructor(address) {
      super(address);
      app.address = address;
    }

    /**
     * @override
     * @param {object} message
     */
    postMessage(message) {
      if ('module' in message) app.greeting = message;
      probe.messages++;
      super.postMessage(message);
    }

    /**
     * @override
     * @param {((event: MessageEvent<{ result?: { figures?: unknown } }>) => void) | null} handler
     */
    set onmessage(handler) {
      if (!handler) return;
      let start = 0;
      this.addEventListener('message', () => (start = performance.now()));
      this.addEventListener('message', handler);
      // The promises that the handler settles have all run before the next listener does.
      this.addEventListener(
        'message',
        (/** @type {MessageEvent<{ result?: { figures?: unknown } }>} */ { data }) => {
          if (!data.result?.figures) return;
          probe.frames.push(performance.now() - start);
          onFrame?.();
        },
      );
    }
  };
  new PerformanceObserver((tasks) =>
    probe.longTasks.push(...tasks.getEntries().map(({ duration }) => duration)),
  ).observe({ type: 'longtask' });
  Object.assign(window, { probe });
}
