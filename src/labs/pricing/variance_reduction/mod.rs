//! One trial values the same option by each of seven methods, from the same number of paths.

mod comparison;
mod narration;
mod pictures;
mod product;
mod spec;
#[cfg(test)]
mod tests;

use self::product::Product;
use self::spec::*;

use crate::finance::estimator::{ControlVariate, Estimator, Technique};
use crate::labs::prelude::*;
use crate::process::{bridge::Bridge, gbm::Gbm, path::PathModel, path::even_times};
use crate::stats::{comoments::CoMoments, merge::Merge};

pub const LAB: Entry = Entry::of::<VarianceReductionLab>(&SPEC);

const METHODS: usize = ComparedMethod::ALL.len();
/// The most paths times dates in one valuation.
const MAX_WORK: usize = 1 << 20;
const VALUATIONS_SHOWN: usize = 5000;
const PATHS_SHOWN: usize = 512;
/// With fewer paying paths than this, the spread of the payoffs is itself a guess.
const FEW_PAID: u64 = 30;
/// With fewer independent samples than this, their variance is too rough to compare with another.
const FEW_SAMPLES: u64 = 20;

struct VarianceReductionLab {
    product: Product,
    model: Gbm,
    /// In the order of `ComparedMethod::ALL`.
    estimators: Vec<Estimator>,
    control: ControlVariate,
    is_geometric: bool,
    bridge: Option<Bridge>,
    draws: usize,
    /// The method that is pictured and narrated.
    method: ComparedMethod,
    zoom: f64,
    seed: u64,
    exact: OnceCell<f64>,
    fitted_shift: OnceCell<f64>,
}

/// One path. Money is discounted.
#[derive(Clone, Copy, Serialize, Deserialize)]
struct ShownPath {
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
    shown: Vec<ShownPath>,
}

tally! {
    #[derive(Default)]
    struct MethodTally {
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

impl MethodTally {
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
        methods: [MethodTally; METHODS],
    }
}

impl Lab for VarianceReductionLab {
    type Settings = Settings;
    type Tally = Tally;
    /// Each method's value.
    type Trial = [f64; METHODS];
    type Detail = Vec<Valuation>;

    fn new(settings: &Settings) -> Result<Self, Refusal> {
        let (style, steps) =
            (settings.payoff, if settings.payoff == PayoffKind::Asian { settings.steps } else { 1 });
        let (option, vol, draws) = (market::contract!(settings), settings.vol, settings.draws);
        if draws * steps > MAX_WORK {
            let limit = format::count((MAX_WORK / steps) as u64);
            return Err(Refusal::new(
                param::draws,
                format!("With {steps} dates, one valuation may have at most {limit} paths."),
            ));
        }
        let product = Product { style, option, vol, steps };
        let model = Gbm::new(option.spot, option.carry(), vol, even_times(option.maturity, steps));
        let (control, is_geometric) = match settings.control {
            ControlKind::Geometric if style == PayoffKind::Asian => (product.geometric_control(), true),
            ControlKind::Geometric | ControlKind::Stock => {
                (ControlVariate::final_price(option.forward()), false)
            }
        };
        let beta = match settings.beta {
            Beta::Fitted => None,
            Beta::One => Some(1.0),
        };
        let shift = match settings.aim {
            Aim::Fitted => None,
            Aim::Chosen => Some(settings.shift),
        };
        let bridge = style == PayoffKind::Asian && settings.bridge;
        let technique = |method: &ComparedMethod| match method {
            ComparedMethod::Plain => Technique::Plain,
            ComparedMethod::Antithetic => Technique::Antithetic,
            ComparedMethod::Control => Technique::Control { control: control.clone(), beta },
            ComparedMethod::Stratified => Technique::Stratified { strata: draws },
            ComparedMethod::Latin => Technique::LatinHypercube { points: draws },
            ComparedMethod::Importance => Technique::Importance { shift },
            ComparedMethod::Sobol => Technique::Sobol { points: draws, bridge },
        };
        let estimators = ComparedMethod::ALL
            .iter()
            .map(|method| Estimator::new(technique(method), &model, &product, settings.seed));
        Ok(Self {
            estimators: estimators.collect::<Result<_, _>>().map_err(Refusal::of(param::method))?,
            bridge: bridge.then(|| Bridge::new(model.times())),
            method: settings.method,
            zoom: settings.zoom,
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
        trials_for_cost((METHODS * self.draws.max(LANES) * (self.product.steps + 4)) as f64)
    }

    fn trials_shown(&self) -> usize {
        VALUATIONS_SHOWN
    }

    fn simulate(&self, chunk: &mut Chunk<Self>) -> Tally {
        let mut tally = Tally { methods: Default::default() };
        for _ in 0..chunk.count {
            let are_noted = chunk.details.wants_any_of(1);
            let value = |(&method, tallied)| self.value(method, tallied, &mut chunk.stream, are_noted);
            let valuations: Vec<Valuation> =
                ComparedMethod::ALL.iter().zip(&mut tally.methods).map(value).collect();
            chunk.trials.offer(|| std::array::from_fn(|method| valuations[method].value));
            chunk.details.offer(|| valuations.clone());
        }
        tally
    }

    fn row(&self, values: &[f64; METHODS]) -> Row {
        Row::of(ComparedMethod::ALL.iter().map(|method| (method.id(), values[method.index()])))
    }

    fn report(&self, tally: &Tally, kept: &Kept<Self>) -> Result<Report, Refusal> {
        let mut report = Report::new(Layout::Row);
        let valuation = kept.details.latest().map(|valuations| &valuations[self.method.index()]);
        report.figure(self.picture(valuation.map_or(&[], |valuation| &valuation.shown)));
        report.figure(self.histograms(tally, kept));
        self.add_readouts(&mut report, tally);
        self.add_notices(&mut report, tally);
        if let Some(valuation) = valuation {
            self.narrate(&mut report, valuation);
        }
        Ok(report)
    }
}

impl VarianceReductionLab {
    fn exact(&self) -> f64 {
        *self.exact.get_or_init(|| self.product.price())
    }

    fn fitted_shift(&self) -> f64 {
        let fit =
            || Estimator::new(Technique::Importance { shift: None }, &self.model, &self.product, self.seed);
        *self.fitted_shift.get_or_init(|| fit().map_or(0.0, |fitted| fitted.shift()))
    }

    /// The control's exact price.
    fn control_mean(&self) -> f64 {
        self.product.option.discount() * self.control.mean()
    }

    fn value(
        &self,
        method: ComparedMethod,
        tallied: &mut MethodTally,
        stream: &mut Stream,
        keeps_paths: bool,
    ) -> Valuation {
        let (estimator, discount) = (&self.estimators[method.index()], self.product.option.discount());
        let paths = self.draws.next_multiple_of(estimator.batch());
        // Strata come in order, so the first few would all lie on one side.
        let stride = if method == ComparedMethod::Stratified { paths.div_ceil(PATHS_SHOWN) } else { 1 };
        let mut run = estimator.run(&self.model, stream);
        let (mut valuation, mut pairs) = (Valuation::default(), CoMoments::default());
        for first in (0..paths).step_by(LANES) {
            let (block, count) = (run.next_block(&self.product), LANES.min(paths - first));
            let [payoffs, controls, values] =
                [&block.payoffs, &block.controls, &block.values].map(|row| &row[..count]);
            let share = |row: &[f64]| discount * row.iter().sum::<f64>() / paths as f64;
            valuation.value += share(values);
            valuation.mean_payoff += share(payoffs);
            valuation.mean_control += share(controls);
            valuation.paid += payoffs.iter().filter(|&&payoff| payoff > 0.0).count() as u64;
            tallied
                .samples
                .extend(&block.samples(count).iter().map(|sample| discount * sample).collect::<Vec<_>>());
            if method == ComparedMethod::Control {
                pairs.extend(controls, payoffs);
            } else if method == ComparedMethod::Antithetic {
                payoffs.chunks_exact(2).for_each(|pair| pairs.add(pair[0], pair[1]));
            }
            let wanted = if keeps_paths { PATHS_SHOWN - valuation.shown.len() } else { 0 };
            for lane in (0..count).filter(|lane| (first + lane) % stride == 0).take(wanted) {
                let (shock, leading) =
                    self.shocks(&block.draws.normals, lane, method == ComparedMethod::Sobol);
                let (payoff, control) = (discount * payoffs[lane], discount * controls[lane]);
                valuation.shown.push(ShownPath {
                    shock,
                    leading,
                    payoff,
                    control,
                    weight: block.weights[lane],
                });
            }
        }
        tallied.pairs.merge(&pairs);
        tallied.correlations.extend(pairs.correlation().filter(|_| valuation.paid >= FEW_PAID).as_slice());
        tallied.valuations += 1;
        tallied.paths += paths as u64;
        tallied.paid += valuation.paid;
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
