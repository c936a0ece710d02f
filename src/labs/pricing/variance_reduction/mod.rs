//! One trial values the same option by each of seven methods, from the same number of paths.

mod comparison;
mod narration;
mod pictures;
mod product;
mod spec;
#[cfg(test)]
mod tests;

use std::cell::OnceCell;

use self::product::{Product, Style};
use self::spec::METHODS;
use crate::finance::estimator::{Control, Estimator, Method};
use crate::labs::prelude::*;
use crate::math::lanes::{LANES, Lanes};
use crate::process::{bridge::Bridge, gbm::Gbm, path::PathModel, path::even_times};
use crate::random::stream::Stream;
use crate::stats::{comoments::CoMoments, merge::Merge};

pub const LAB: Entry = Entry::of::<VarianceReduction>();

/// The most paths times dates in one valuation.
const MAX_WORK: usize = 1 << 20;
const VALUATIONS_SHOWN: usize = 5000;
const PATHS_SHOWN: usize = 512;
/// With fewer paying paths than this, the spread of the payoffs is itself a guess.
const FEW_PAID: u64 = 30;
/// With fewer independent samples than this, their variance is too rough to compare with another.
const FEW_SAMPLES: u64 = 20;

struct VarianceReduction {
    product: Product,
    model: Gbm,
    /// In the order of `METHODS`.
    estimators: Vec<Estimator>,
    control: Control,
    is_geometric: bool,
    bridge: Option<Bridge>,
    draws: usize,
    /// The method that is pictured and narrated.
    chosen: usize,
    zoom: f64,
    seed: u64,
    exact: OnceCell<f64>,
    fitted_shift: OnceCell<f64>,
}

/// One path. Money is discounted.
#[derive(Clone, Copy, Serialize, Deserialize)]
struct Path {
    /// W(T)/√T.
    shock: f64,
    /// The normals that the method's first two dimensions gave.
    leading: Point,
    payoff: f64,
    control: f64,
    weight: f64,
}

/// One method's valuation.
#[derive(Clone, Default, Serialize, Deserialize)]
struct Valuation {
    value: f64,
    mean_payoff: f64,
    mean_control: f64,
    paid: u64,
    shown: Vec<Path>,
}

tally! {
    #[derive(Default)]
    struct Record {
        /// Independent and discounted: single paths, pairs, or whole valuations.
        samples: Moments,
        paths: u64,
        paid: u64,
        /// The control against the payoff, or a payoff against its mirror image's.
        pairs: CoMoments,
        /// The correlation of those pairs within each valuation that has enough paying paths to tell.
        correlations: Moments,
        valuations: u64,
    }
}

impl Record {
    /// Payoffs are far from normal, so the error comes from how the correlation varies between valuations.
    fn correlation(&self) -> Option<Estimate> {
        let spread =
            self.correlations.mean_estimate().filter(|_| self.correlations.count() == self.valuations);
        let se =
            spread.and_then(|spread| spread.se).filter(|&se| se > 1e-12 && self.valuations >= FEW_SAMPLES);
        Some(Estimate { value: self.pairs.correlation()?, se })
    }
}

tally! {
    struct Tally {
        records: [Record; METHODS.len()],
        values: First<[f64; METHODS.len()]>,
        latest: Latest<Vec<Valuation>>,
    }
}

impl Lab for VarianceReduction {
    const SPEC: Spec = spec::SPEC;

    type Tally = Tally;

    fn new(settings: &Settings) -> Result<Self, Refusal> {
        let (style, steps) = match settings.choice("payoff") {
            "asian" => (Style::Asian, settings.count("steps")),
            "european" => (Style::European, 1),
            _ => (Style::Straddle, 1),
        };
        let (option, vol, draws) =
            (market::contract(settings), settings.number("vol"), settings.count("draws"));
        if draws * steps > MAX_WORK {
            let limit = format::count((MAX_WORK / steps) as u64);
            return Err(Refusal::new(
                "draws",
                format!("With {steps} dates, one valuation may have at most {limit} paths."),
            ));
        }
        let product = Product { style, option, vol, steps };
        let model = Gbm::new(option.spot, option.carry(), vol, even_times(option.maturity, steps));
        let is_geometric = style == Style::Asian && settings.choice("control") == "geometric";
        let control =
            if is_geometric { product.geometric_control() } else { Control::final_price(option.forward()) };
        let bridge = style == Style::Asian && settings.switch("bridge");
        let methods = [
            Method::Plain,
            Method::Antithetic,
            Method::Control {
                control: control.clone(),
                beta: (settings.choice("beta") == "1").then_some(1.0),
            },
            Method::Stratified { strata: draws },
            Method::LatinHypercube { points: draws },
            Method::Importance {
                shift: (settings.choice("aim") == "chosen").then(|| settings.number("shift")),
            },
            Method::Sobol { points: draws, bridge },
        ];
        let estimators =
            methods.into_iter().map(|method| Estimator::new(method, &model, &product, settings.seed));
        Ok(Self {
            estimators: estimators.collect::<Result<_, _>>().map_err(Refusal::of("method"))?,
            bridge: bridge.then(|| Bridge::new(model.times())),
            chosen: METHODS.iter().position(|method| method.0 == settings.choice("method")).unwrap_or(0),
            zoom: settings.number("zoom"),
            seed: settings.seed,
            exact: OnceCell::new(),
            fitted_shift: OnceCell::new(),
            product,
            model,
            control,
            is_geometric,
            draws,
        })
    }

    fn chunk_trials(&self) -> u64 {
        trials_for_cost((METHODS.len() * self.draws.max(LANES) * (self.product.steps + 4)) as f64)
    }

    fn simulate(&self, chunk: &mut Chunk) -> Tally {
        let values = First::new(VALUATIONS_SHOWN, chunk.first);
        let mut tally = Tally { records: Default::default(), values, latest: Latest::default() };
        for trial in 1..=chunk.count {
            let is_last = trial == chunk.count;
            let value = |(method, record)| self.value(method, record, &mut chunk.stream, is_last);
            let valuations: Vec<Valuation> = tally.records.iter_mut().enumerate().map(value).collect();
            let values = std::array::from_fn(|method| valuations[method].value);
            tally.values.offer(|| values);
            chunk.record(&std::array::from_fn::<_, { METHODS.len() }, _>(|method| {
                (METHODS[method].0, values[method])
            }));
            tally.latest.set(valuations);
        }
        tally
    }

    fn report(&self, tally: &Tally) -> Result<Report, Refusal> {
        let mut report = Report::new(Layout::Row);
        let valuation = tally.latest.get().map(|valuations| &valuations[self.chosen]);
        report.figure(self.picture(valuation.map_or(&[], |valuation| &valuation.shown)));
        report.figure(self.histograms(tally));
        self.add_readouts(&mut report, tally);
        self.add_notices(&mut report, tally);
        if let Some(valuation) = valuation {
            self.narrate(&mut report, valuation);
        }
        Ok(report)
    }
}

impl VarianceReduction {
    fn exact(&self) -> f64 {
        *self.exact.get_or_init(|| self.product.price())
    }

    fn fitted_shift(&self) -> f64 {
        let fit =
            || Estimator::new(Method::Importance { shift: None }, &self.model, &self.product, self.seed);
        *self.fitted_shift.get_or_init(|| fit().map_or(0.0, |fitted| fitted.shift()))
    }

    fn method(&self) -> &'static str {
        METHODS[self.chosen].0
    }

    /// The control's exact price.
    fn control_mean(&self) -> f64 {
        self.product.option.discount() * self.control.mean()
    }

    fn value(&self, method: usize, record: &mut Record, stream: &mut Stream, keeps_paths: bool) -> Valuation {
        let (estimator, id, discount) =
            (&self.estimators[method], METHODS[method].0, self.product.option.discount());
        let paths = self.draws.next_multiple_of(estimator.batch());
        // Strata come in order, so the first few would all lie on one side.
        let stride = if id == "stratified" { paths.div_ceil(PATHS_SHOWN) } else { 1 };
        let mut run = estimator.run(&self.model, &self.product, stream);
        let (mut valuation, mut pairs) = (Valuation::default(), CoMoments::default());
        for first in (0..paths).step_by(LANES) {
            let (block, count) = (run.next_block(), LANES.min(paths - first));
            let [payoffs, controls, values] =
                [&block.payoffs, &block.controls, &block.values].map(|row| &row[..count]);
            let share = |row: &[f64]| discount * row.iter().sum::<f64>() / paths as f64;
            valuation.value += share(values);
            valuation.mean_payoff += share(payoffs);
            valuation.mean_control += share(controls);
            valuation.paid += payoffs.iter().filter(|&&payoff| payoff > 0.0).count() as u64;
            record
                .samples
                .extend(&block.samples(count).iter().map(|sample| discount * sample).collect::<Vec<_>>());
            match id {
                "control" => pairs.extend(controls, payoffs),
                "antithetic" => payoffs.chunks_exact(2).for_each(|pair| pairs.add(pair[0], pair[1])),
                _ => {}
            }
            let wanted = if keeps_paths { PATHS_SHOWN - valuation.shown.len() } else { 0 };
            for lane in (0..count).filter(|lane| (first + lane) % stride == 0).take(wanted) {
                let (shock, leading) = self.shocks(&block.draws.normals, lane, id == "sobol");
                let (payoff, control) = (discount * payoffs[lane], discount * controls[lane]);
                valuation.shown.push(Path { shock, leading, payoff, control, weight: block.weights[lane] });
            }
        }
        record.pairs.merge(&pairs);
        record.correlations.extend(pairs.correlation().filter(|_| valuation.paid >= FEW_PAID).as_slice());
        record.valuations += 1;
        record.paths += paths as u64;
        record.paid += valuation.paid;
        valuation
    }

    /// A path's final shock and its two leading normals. The bridge has turned those into steps, so it is undone.
    fn shocks(&self, normals: &[Lanes], lane: usize, may_be_bridged: bool) -> (f64, Point) {
        let (maturity, steps) = (self.product.option.maturity, normals.len());
        let motion = |date: usize| {
            normals[..date].iter().map(|row| row[lane]).sum::<f64>() * (maturity / steps as f64).sqrt()
        };
        let shock = motion(steps) / maturity.sqrt();
        let middle =
            self.bridge.as_ref().filter(|_| may_be_bridged).and_then(|bridge| bridge.infills().get(1));
        let leading = match middle {
            Some(middle) => {
                (shock, (motion(middle.date) - middle.fraction * motion(steps)) / middle.deviation)
            }
            None => (normals[0][lane], normals.get(1).map_or(0.0, |row| row[lane])),
        };
        (shock, leading)
    }
}
