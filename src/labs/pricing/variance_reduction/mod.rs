//! One trial values the same option by each of seven methods, from the same number of paths.

mod comparison;
mod narration;
mod pictures;
mod product;
mod spec;
#[cfg(test)]
mod tests;
mod valuation;

use self::product::Product;
use self::spec::*;
use self::valuation::{ShownPath, Valuation};
use crate::finance::estimator::{ControlVariate, Estimator, Technique};
use crate::labs::prelude::*;
use crate::process::{bridge::Bridge, gbm::Gbm, path::PathModel, path::even_times};

pub const LAB: Entry = Entry::of::<VarianceReductionLab>(&SPEC);

const METHODS: usize = ComparedMethod::ALL.len();
/// The most paths times dates in one valuation.
const MAX_WORK: usize = 1 << 20;
const VALUATIONS_SHOWN: usize = 5000;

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

tally! {
    #[derive(Default)]
    struct ValuationsTally {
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

impl ValuationsTally {
    /// Payoffs are far from normal, so the error comes from how the correlation varies between valuations.
    fn correlation(&self) -> Option<Estimate> {
        let spread =
            self.correlations.mean_estimate().filter(|_| self.correlations.count() == self.valuations);
        let se =
            spread.and_then(|spread| spread.se).filter(|&se| se > 1e-12 && self.valuations >= FEW_SAMPLES);
        Some(Estimate::new(self.pairs.correlation()?, se.unwrap_or(0.0)))
    }
}

tally! {
    struct Tally {
        methods: [ValuationsTally; METHODS],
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
            return Err(param::draws
                .refuse(format!("With {steps} dates, one valuation may have at most {limit} paths.")));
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
            estimators: estimators.collect::<Result<_, _>>().map_err(param::method.blame())?,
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
}
