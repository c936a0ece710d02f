// The hedging work in plain JavaScript: polar normals, a polynomial CDF, and every constant of a step hoisted.

/**
 * Runs in the page, so it uses nothing from outside itself.
 * @param {number} paths
 * @returns {{ ms: number, value: number }} the time, and the mean P&L
 */
export function plainHedging(paths) {
  const [strike, rate, dividend, vol, implied, maturity, steps] = [100, 0.01, 0.01, 0.3, 0.2, 0.5, 126];
  /** @type {(x: number) => number} Abramowitz and Stegun 26.2.17, good to 7.5e-8. */
  const cdf = (x) => {
    const t = 1 / (1 + 0.2316419 * Math.abs(x));
    const series =
      t * (0.31938153 + t * (-0.356563782 + t * (1.781477937 + t * (-1.821255978 + t * 1.330274429))));
    const tail = 0.3989422804014327 * Math.exp(-0.5 * x * x) * series;
    return x > 0 ? 1 - tail : tail;
  };
  const start = performance.now();
  const dt = maturity / steps;
  const table = (/** @type {(left: number) => number} */ of) =>
    Float64Array.from({ length: steps }, (_, step) => of(maturity - step * dt));
  const slope = table((left) => 1 / (implied * Math.sqrt(left)));
  const shift = table((left) => ((rate - dividend + implied ** 2 / 2) * Math.sqrt(left)) / implied);
  const carry = table((left) => Math.exp(-dividend * left));
  const half = (implied * Math.sqrt(maturity)) / 2;
  const premium = Math.exp(-rate * maturity) * strike * (cdf(half) - cdf(-half));
  const [mean, deviation, interest, funding] = [
    (-vol * vol * dt) / 2,
    vol * Math.sqrt(dt),
    1 + rate * dt,
    1 + (rate - dividend) * dt,
  ];
  const normals = new Float64Array(steps);
  let total = 0;
  for (let path = 0; path < paths; path++) {
    for (let filled = 0; filled < steps;) {
      const u = 2 * Math.random() - 1;
      const v = 2 * Math.random() - 1;
      const s = u * u + v * v;
      if (s >= 1 || s === 0) continue;
      const stretch = Math.sqrt((-2 * Math.log(s)) / s);
      normals[filled++] = u * stretch;
      normals[filled++] = v * stretch;
    }
    let moneyness = 0;
    let price = strike;
    let wealth = premium;
    for (let step = 0; step < steps; step++) {
      const delta = (carry[step] ?? 0) * cdf(moneyness * (slope[step] ?? 0) + (shift[step] ?? 0));
      moneyness += mean + deviation * (normals[step] ?? 0);
      const moved = strike * Math.exp(moneyness);
      wealth = wealth * interest + delta * (moved - price * funding);
      price = moved;
    }
    total += wealth - Math.max(price - strike, 0);
  }
  return { ms: performance.now() - start, value: total / paths };
}
