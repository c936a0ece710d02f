import {
  catalog,
  digits,
  expect,
  follow,
  isChosen,
  labTest,
  open,
  reaches,
  test,
  trials,
  watchWorkers,
} from './lab';

/** Runs in the page: a seeded user who works the controls, often without waiting for a result. */
async function meddle({ seed, actions }) {
  const random = () => (seed = (seed * 48271) % 2147483647) / 2147483647;
  const pick = (items) => items[Math.floor(random() * items.length)];
  const usable = (selector) =>
    [...document.querySelectorAll(selector)].filter(
      (control) => !control.closest('[hidden], [data-param=trials]'),
    );
  const set = (control, value) => {
    if (!control) return;
    control.value = value;
    for (const event of ['input', 'change']) control.dispatchEvent(new Event(event, { bubbles: true }));
  };
  const moves = [
    () => pick(usable('.run-buttons button, .pin, .dice, .action')).click(),
    () => pick(usable('.views button, .field input[type=checkbox], .presets button')).click(),
    () => {
      const slider = pick(usable('input[type=range]'));
      for (let move = 0; slider && move < 3; move++)
        set(slider, +slider.min + random() * (slider.max - slider.min));
    },
    () => {
      const menu = pick(usable('main select'));
      set(menu, pick(menu.options).value);
    },
    () =>
      set(
        pick(usable('.field input[type=text], .field textarea')),
        pick(['', '0', '1', '2', '-1', '0,5', '1e9', 'x', '<b>', '1/0']),
      ),
  ];
  for (let action = 0; action < actions; action++) {
    pick(moves)();
    await new Promise((done) => setTimeout(done, pick([0, 0, 10, 60])));
  }
}

catalog().forEach(({ id }, index, labs) => {
  if (!isChosen(id)) return;
  labTest(`${id} survives random use and shows no stale result`, async ({ page }) => {
    await follow(page, `${labs.at(index - 1).id}?run=play`, 'running');
    await follow(page, `${id}?run=pause`, 'paused');
    await page.evaluate(meddle, { seed: 1000 + index, actions: 20 });
    await page.setViewportSize({ width: 400 + 20 * index, height: 500 });
    await page.evaluate(meddle, { seed: 2000 + index, actions: 20 });
    await page.setViewportSize({ width: 1280, height: 720 });

    // Back to sound settings, by way of a preset, and then two changes in the middle of its run.
    await page.evaluate(() => {
      document.querySelector('.presets button').click();
      document.querySelector('.dice').click();
      const seed = document.querySelector('[name=seed]');
      seed.value = '12345';
      seed.dispatchEvent(new Event('change'));
    });
    await reaches(page, 'done');
    const shown = await digits(page);
    await open(page, `${id}?seed=12345&run=finish`);
    expect(await digits(page)).toEqual(shown);
  });
});

for (const [job, how] of [
  ['simulate', 'error'],
  ['simulate', 'silence'],
  ['report', 'error'],
]) {
  test(`a worker that dies of ${how} during ${job} is replaced, with the same result`, async ({ page }) => {
    const link = 'hedging?trials=1000000&workers=2&run=finish';
    await open(page, link);
    const expected = await digits(page);
    await watchWorkers(page);
    await open(page, link, 'running');
    await page.waitForFunction(
      ([job, how]) => {
        const { state, trials } = document.querySelector('main').dataset;
        const victim = [...window.workers].find(
          ({ lastCall }) => (lastCall === 'simulate') === (job === 'simulate'),
        );
        if (state !== 'running' || trials === '0' || !victim) return false;
        victim.terminate();
        if (how === 'error') victim.dispatchEvent(new ErrorEvent('error', { message: 'out of memory' }));
        return true;
      },
      [job, how],
    );
    await reaches(page, 'done', 1_000_000);
    expect(await digits(page)).toEqual(expected);
  });
}

for (const [what, files] of [
  ['module', '**/*.wasm*'],
  ['worker', '**/worker*'],
]) {
  test(`a ${what} that fails to download gets a message and a second try`, async ({ page, faults }) => {
    await page.route(files, (route) => route.abort());
    await open(page, 'box-muller?run=finish', 'error');
    await expect(page.getByRole('alert')).toContainText('Check your connection');
    await page.unroute(files);
    await page.getByRole('button', { name: 'Try again' }).click();
    await reaches(page, 'done');
    expect(faults.splice(0).filter((fault) => !fault.includes('Failed to load resource'))).toEqual([]);
  });
}

test('a browser without SIMD is told which ones will do', async ({ page }) => {
  await page.addInitScript(() => (WebAssembly.validate = () => false));
  await open(page, 'box-muller', 'error');
  await expect(page.getByRole('alert')).toContainText(/SIMD.*Firefox/);
});

test('the Content-Security-Policy stops an inline script', async ({ page, faults }) => {
  await open(page, 'box-muller?run=finish');
  await page.evaluate(() =>
    document.body.append(
      Object.assign(document.createElement('script'), { textContent: 'window.ran = true' }),
    ),
  );
  expect(await page.evaluate(() => window.ran)).toBeUndefined();
  await expect.poll(() => faults).toEqual([expect.stringContaining('Content Security Policy')]);
  faults.length = 0;
});

test('a hundred changes of lab leak nothing', async ({ page, context }) => {
  await page.addInitScript(() => {
    const { instantiate } = WebAssembly;
    WebAssembly.instantiate = async (...args) => (window.instance = await instantiate(...args));
  });
  await watchWorkers(page);
  await open(page, 'box-muller?run=finish&workers=2');
  const tools = await context.newCDPSession(page);
  const tour = async (rounds) => {
    for (let round = 0; round < rounds; round++) {
      for (const lab of ['acceptance-rejection', 'gbm', 'european', 'hedging', 'box-muller']) {
        // Without Playwright's handles, which would themselves keep old pages alive.
        await page.evaluate(async (hash) => {
          const followed = new Promise((done) => addEventListener('hashchange', done, { once: true }));
          location.hash = hash;
          await followed;
          while (!document.querySelector('[data-state=done] .exercise'))
            await new Promise((done) => setTimeout(done, 20));
        }, `#/${lab}?trials=2000&run=finish&workers=2`);
      }
    }
    for (let pass = 0; pass < 3; pass++) await tools.send('HeapProfiler.collectGarbage');
    const { nodes, jsEventListeners } = await tools.send('Memory.getDOMCounters');
    const inPage = await page.evaluate(() => ({
      wasm: window.instance.exports.memory.buffer.byteLength,
      workers: window.workers.size,
    }));
    return { nodes, jsEventListeners, heap: (await tools.send('Runtime.getHeapUsage')).usedSize, ...inPage };
  };
  const [before, after] = [await tour(2), await tour(20)];
  expect(await trials(page)).toBe(2000);
  expect(after.workers).toBe(before.workers);
  // One leaked page in a hundred would double these.
  expect(after.nodes).toBeLessThan(1.5 * before.nodes);
  expect(after.jsEventListeners).toBeLessThan(1.5 * before.jsEventListeners);
  expect(after.heap - before.heap).toBeLessThan(2e6);
  expect(after.wasm - before.wasm).toBeLessThan(5e5);
});
