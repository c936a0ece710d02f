"""The benchmark's peers: the same work in vectorised NumPy and in QuantLib, on one core.

Usage: python peers.py WORK TRIALS. Prints the versions, then answers each line of input, NumPy or QuantLib,
with the milliseconds and the estimate of one run.
"""

import math
import statistics
import sys
import time
from collections.abc import Callable
from functools import partial

import numpy as np
import QuantLib as ql
import scipy
from numpy.typing import NDArray
from scipy.special import ndtr

Array = NDArray[np.float64]
Kernel = Callable[[np.random.Generator, int], Array]

BLOCK_SIZES = (2_000, 5_000, 10_000, 25_000, 100_000)
SPOT, STRIKE, RATE, VOL, DATES, BARRIER = 40.0, 40.0, 0.08, 0.3, 252, 60.0
V0, KAPPA, THETA, XI, RHO, HESTON_STEPS = 0.04, 0.5, 0.04, 1.0, -0.9, 52


def hedging(rng: np.random.Generator, n: int) -> Array:
    strike, rate, dividend, vol, implied, maturity, steps = 100.0, 0.01, 0.01, 0.3, 0.2, 0.5, 126
    dt, whole = maturity / steps, implied * math.sqrt(maturity)
    premium = math.exp(-rate * maturity) * strike * (ndtr(whole / 2) - ndtr(-whole / 2))
    moneyness, price, wealth = np.zeros(n), np.full(n, strike), np.full(n, premium)
    for left in dt * np.arange(steps, 0, -1):
        deviation = implied * math.sqrt(left)
        delta = ndtr(moneyness / deviation + ((rate - dividend) * left / deviation + deviation / 2))
        delta *= math.exp(-dividend * left)
        moneyness += vol * math.sqrt(dt) * rng.standard_normal(n) - vol**2 / 2 * dt
        moved = strike * np.exp(moneyness)
        wealth *= 1 + rate * dt
        wealth += delta * (moved - price * (1 + (rate - dividend) * dt))
        price = moved
    return wealth - np.maximum(price - strike, 0)


def log_step(rng: np.random.Generator, n: int) -> Array:
    step = rng.standard_normal(n)
    step *= VOL / math.sqrt(DATES)
    step += (RATE - VOL**2 / 2) / DATES
    return step


def asian(rng: np.random.Generator, n: int) -> Array:
    log_price, total = np.full(n, math.log(SPOT)), np.zeros(n)
    for _ in range(DATES):
        log_price += log_step(rng, n)
        total += np.exp(log_price)
    return math.exp(-RATE) * np.maximum(total / DATES - STRIKE, 0)


def barrier(rng: np.random.Generator, n: int) -> Array:
    log_price, highest = np.full(n, math.log(SPOT)), np.full(n, -np.inf)
    for _ in range(DATES):
        log_price += log_step(rng, n)
        np.maximum(highest, log_price, out=highest)
    return math.exp(-RATE) * np.maximum(np.exp(log_price) - STRIKE, 0) * (highest < math.log(BARRIER))


def heston(rng: np.random.Generator, n: int) -> Array:
    """Andersen's QE scheme with his martingale correction; each branch works on its own paths only."""
    dt = 1 / HESTON_STEPS
    decay, spread = math.exp(-KAPPA * dt), dt * (1 - RHO**2) / 2
    of_next = dt * (KAPPA * RHO / XI - 0.5) / 2 + RHO / XI
    tilt = of_next + spread / 2
    log_price, variance = np.full(n, math.log(100.0)), np.full(n, V0)
    following, correction = np.empty(n), np.empty(n)
    for _ in range(HESTON_STEPS):
        mean = THETA * (1 - decay) + decay * variance
        psi = XI**2 * (1 - decay) / KAPPA * (decay * variance + THETA * (1 - decay) / 2) / mean**2
        smooth, rough = np.flatnonzero(psi <= 1.5), np.flatnonzero(psi > 1.5)
        ratio = 2 / psi[smooth]
        b2 = ratio - 1 + np.sqrt(ratio * (ratio - 1))
        a = mean[smooth] / (1 + b2)
        following[smooth] = a * (np.sqrt(b2) + rng.standard_normal(smooth.size)) ** 2
        room = 1 - 2 * tilt * a
        correction[smooth] = np.log(room) / 2 - tilt * b2 * a / room
        positive = 2 / (psi[rough] + 1)
        beta = positive / mean[rough]
        following[rough] = np.maximum(np.log(positive) + rng.standard_exponential(rough.size), 0) / beta
        correction[rough] = -np.log(1 - positive + beta * positive / (beta - tilt))
        shock = np.sqrt(spread * (variance + following)) * rng.standard_normal(n)
        log_price += correction - spread / 2 * variance + of_next * following + shock
        variance, following = following, variance
    return np.maximum(np.exp(log_price) - 100.0, 0)


def longstaff_schwartz(rng: np.random.Generator, n: int, block: int) -> float:
    """Fits a cubic rule on n paths, then values it on n fresh ones, as the lab does."""
    spot, strike, rate, vol, dates = 36.0, 40.0, 0.06, 0.2, 50
    mean, deviation, discount = (rate - vol**2 / 2) / dates, vol / math.sqrt(dates), math.exp(-rate / dates)
    prices = spot * np.exp(np.cumsum(mean + deviation * rng.standard_normal((dates, n)), axis=0))
    cash, rules = np.maximum(strike - prices[-1], 0), []
    for price in prices[-2::-1]:
        cash *= discount
        live = np.flatnonzero(price < strike)
        x = price[live] / strike - 0.85
        basis = np.stack([np.ones_like(x), x, x * x, x * x * x])
        rule = np.linalg.solve(basis @ basis.T, basis @ cash[live])
        payoff = strike - price[live]
        now = payoff > rule @ basis
        cash[live[now]] = payoff[now]
        rules.append(rule[::-1])
    total = 0.0
    for _ in range(n // block):
        price = np.full(block, spot)
        for date, rule in enumerate([*reversed(rules), np.zeros(1)], 1):
            price *= np.exp(mean + deviation * rng.standard_normal(price.size))
            now = strike - price > np.maximum(np.polyval(rule, price / strike - 0.85), 0)
            total += discount**date * (strike - price[now]).sum()
            price = price[~now]
    return total / n


def binned(values: Array, low: float, high: float) -> Array:
    """The labs also make a histogram and a variance, so the peers do."""
    np.bincount(np.clip((values - low) * (40 / (high - low)), 0, 40).astype(np.intp))
    values.var()
    return values


def acceptance_rejection(rng: np.random.Generator, n: int) -> Array:
    y = rng.random(n)
    return binned(y[3 * rng.random(n) < 60 * y * y * y * (1 - y) ** 2], 0, 1)


def box_muller(rng: np.random.Generator, n: int) -> Array:
    radius, angle = np.sqrt(-2 * np.log(1 - rng.random(n))), 2 * math.pi * rng.random(n)
    x, y = binned(radius * np.cos(angle), -4, 4), binned(radius * np.sin(angle), -4, 4)
    np.dot(x, y)
    return x


def quantlib(work: str, trials: int) -> float:
    """Time is counted so that the year has one day for each date."""
    today = ql.Date(1, 1, 2001)
    ql.Settings.instance().evaluationDate = today
    days = ql.Actual365Fixed()
    scale = 365 / DATES

    def curve(rate: float) -> ql.YieldTermStructureHandle:
        return ql.YieldTermStructureHandle(ql.FlatForward(today, rate, days))

    run = {"requiredSamples": trials, "seed": 1}
    surface = ql.BlackVolTermStructureHandle(ql.BlackConstantVol(today, ql.NullCalendar(), VOL * math.sqrt(scale), days))
    process = ql.BlackScholesMertonProcess(ql.makeQuoteHandle(SPOT), curve(0), curve(RATE * scale), surface)
    call, expiry = ql.PlainVanillaPayoff(ql.Option.Call, STRIKE), ql.EuropeanExercise(today + DATES)
    if work == "asian":
        dates = [today + day for day in range(1, DATES + 1)]
        option = ql.DiscreteAveragingAsianOption(ql.Average.Arithmetic, dates, call, expiry)
        option.setPricingEngine(ql.MCDiscreteArithmeticAPEngine(process, "pr", brownianBridge=False, **run))
    elif work == "barrier":
        option = ql.BarrierOption(ql.Barrier.UpOut, BARRIER, 0, call, expiry)
        option.setPricingEngine(ql.MCBarrierEngine(process, "pr", timeSteps=DATES, isBiased=True, **run))
    else:
        model = ql.HestonProcess(curve(0), curve(0), ql.makeQuoteHandle(100), V0, KAPPA, THETA, XI, RHO)
        option = ql.VanillaOption(ql.PlainVanillaPayoff(ql.Option.Call, 100), ql.EuropeanExercise(today + 365))
        option.setPricingEngine(ql.MCEuropeanHestonEngine(model, "pr", timeSteps=HESTON_STEPS, **run))
    return option.NPV()


def timed(work: Callable[[], float]) -> tuple[float, float]:
    start = time.perf_counter()
    value = work()
    return 1e3 * (time.perf_counter() - start), value


def in_numpy(work: str, trials: int, block: int) -> float:
    rng = np.random.Generator(np.random.SFC64(1))  # NumPy's fastest generator
    if work == "longstaff-schwartz":
        return longstaff_schwartz(rng, trials, block)
    kernels: dict[str, Kernel] = {
        "hedging": hedging, "asian": asian, "barrier": barrier, "heston": heston,
        "acceptance-rejection": acceptance_rejection, "box-muller": box_muller,
    }
    return statistics.fmean(kernels[work](rng, block).mean() for _ in range(trials // block))


def main(work: str, trials: int) -> None:
    tries = [(timed(partial(in_numpy, work, trials, size))[0], size) for size in 3 * BLOCK_SIZES]
    peers = {"NumPy": partial(in_numpy, work, trials, min(tries)[1]), "QuantLib": partial(quantlib, work, trials)}
    print(f"NumPy {np.__version__}, SciPy {scipy.__version__}, QuantLib {ql.__version__}", flush=True)
    for line in sys.stdin:
        print(*timed(peers[line.strip()]), flush=True)


if __name__ == "__main__":
    main(sys.argv[1], int(sys.argv[2]))
