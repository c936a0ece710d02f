//! The seven methods side by side: their histograms, errors and variance ratios.

use super::spec::{Aim, ComparedMethod, param};
use super::{FEW_PAID, FEW_SAMPLES, METHODS, Tally, VALUATIONS_SHOWN, ValuationsTally, VarianceReductionLab};
use crate::labs::{models, prelude::*};
use crate::stats::interval::squares_are_heavy;

const BINS: usize = 75;
/// A variance from fewer paying paths than this is uncertain by a quarter or more.
const HITS_FOR_A_RATIO: u64 = 100;
const TOO_FEW_HITS: &str = "too few hits to tell";

impl VarianceReductionLab {
    /// The deviation of a valuation from `draws` paths. None until a path has paid, or if it is only rounding.
    fn error(&self, tally: &Tally, method: usize) -> Option<Estimate> {
        let tallied = &tally.methods[method];
        let deviation = tallied.samples.deviation_estimate().filter(|_| tallied.paid > 0)?;
        let is_heavy =
            squares_are_heavy(self.relative_variance(method), tallied.paths) || self.has_poor_shift(method);
        let error = deviation
            .affine(0.0, (self.estimators[method].batch() as f64 / self.draws as f64).sqrt())
            .withheld_if(is_heavy, Doubt::HeavyTail);
        (deviation.value > 1e-12 * tallied.samples.mean()?.abs()).then_some(error)
    }

    /// How many plain paths one path of this method is worth. The two are simulated independently.
    fn ratio(&self, tally: &Tally, method: usize) -> Option<Estimate> {
        let (plain, own) = (self.error(tally, 0)?, self.error(tally, method)?);
        if tally.methods[method].samples.count() < FEW_SAMPLES {
            return None;
        } else if method == 0 {
            return Some(Estimate::new(1.0, 0.0));
        }
        let of_errors = plain.over(own)?;
        let mut ratio = of_errors.through(&|ratio| ratio.powi(2), 2.0 * of_errors.value);
        if let (Some(_), Some(a), Some(b)) = (ratio.se, plain.se, own.se) {
            // The same error, rounded as released links have it.
            ratio.se = Some(2.0 * ratio.value * (a / plain.value).hypot(b / own.value));
        }
        let tells = ratio.interval().is_some_and(|(low, high)| low > 1.0 || high < 1.0);
        (ratio.value.is_finite() && (tells || !self.has_few_hits(tally, method))).then_some(ratio)
    }

    /// Whether so few paths have paid, in this method or the plain one, that a ratio near 1 would be noise.
    fn has_few_hits(&self, tally: &Tally, method: usize) -> bool {
        let few =
            |tallied: &ValuationsTally| tallied.paid < HITS_FOR_A_RATIO && tallied.paths > 10 * tallied.paid;
        few(&tally.methods[0]) || few(&tally.methods[method])
    }

    fn ratio_readout(&self, id: &str, label: &str, tally: &Tally, method: usize) -> Readout {
        let ratio = self.ratio(tally, method);
        let is_unknown = ratio.is_none() && self.has_few_hits(tally, method);
        Readout::estimate(id, label, ratio).note(if is_unknown { TOO_FEW_HITS } else { "" })
    }

    /// The variance of the final price over its squared mean, if this method's samples inherit that tail.
    fn relative_variance(&self, method: usize) -> f64 {
        let product = &self.product;
        let is_inherited = product.is_unbounded() && method != ComparedMethod::Importance.index();
        if is_inherited { (product.vol * product.vol * product.option.maturity).exp_m1() } else { 0.0 }
    }

    fn heavy_tail(&self, tally: &Tally) -> Option<Notice> {
        let method = self.method.index();
        models::heavy_tail(self.relative_variance(method), tally.methods[method].paths)
    }

    fn has_poor_shift(&self, method: usize) -> bool {
        method == ComparedMethod::Importance.index()
            && (self.estimators[method].shift() - self.fitted_shift()).abs() > 2.0
    }

    fn value_range(&self) -> (f64, f64) {
        let (exact, error) = (self.exact(), self.product.deviation() / (self.draws as f64).sqrt());
        // Where the price rests on very rare paths, the exact deviation dwarfs anything that a run will see.
        let reach = (4.0 * error).min(20.0 * exact).max(1e-6 * exact).max(1e-100) / self.zoom;
        ((exact - reach).max(-reach / 20.0), exact + reach)
    }

    pub(super) fn histograms(&self, tally: &Tally, kept: &Kept<Self>) -> Figure {
        let (low, high) = self.value_range();
        let floor = |method: usize| (METHODS - 1 - method) as f64;
        let x = Axis::new("value from one valuation", low, high);
        let y = Axis::new("", 0.0, METHODS as f64).hidden();
        let values = kept.trials.first();
        let note = if values.len() == VALUATIONS_SHOWN {
            "first 5,000; × is the variance ratio"
        } else {
            "× is the variance ratio"
        };
        let mut figure = Figure::plot("valuations", "Repeated valuations", x, y).note(note);
        for (method, (_, name)) in ComparedMethod::OPTIONS.iter().copied().enumerate() {
            let mut histogram = Histogram::new(low, high, BINS);
            values.iter().for_each(|values| histogram.add(values[method]));
            let tallest = histogram.counts().iter().fold(4, |tallest, &count| tallest.max(count)) as f64;
            let (base, role) =
                (floor(method), if method == self.method.index() { Role::Sample } else { Role::Muted });
            let bar = |(bin, &count): (usize, &u64)| {
                let top = base + 0.58 * count as f64 / tallest;
                (count > 0).then(|| Bar { from: histogram.edge(bin), to: histogram.edge(bin + 1), base, top })
            };
            let bars =
                Layer::bars(name, role, histogram.counts().iter().enumerate().filter_map(bar).collect());
            figure.add(Layer::paths("", Role::Muted, vec![vec![(low, base), (high, base)]]));
            figure.add(bars.opacity(0.8).outside(histogram.below() + histogram.above()));
            let ink = if method == self.method.index() { Role::Sample } else { Role::Exact };
            figure.add(Layer::label(name, ink, (low, base + 0.7), Side::Right));
            if let Some(ratio) = self.ratio(tally, method) {
                let text = format!("× {}", format::number(ratio.value, 2));
                figure.add(Layer::label(
                    &text,
                    if ratio.interval().is_some_and(|(_, high)| high < 1.0) { Role::Contrast } else { ink },
                    (high, base + 0.7),
                    Side::Left,
                ));
            } else if method > 0 && self.has_few_hits(tally, method) {
                figure.add(Layer::label(TOO_FEW_HITS, Role::Muted, (high, base + 0.7), Side::Left));
            }
        }
        figure.add(Layer::vertical("exact", Role::Exact, self.exact()).size(1.0).dashed());
        if let Some(valuations) = kept.details.latest() {
            figure.add(
                Layer::spot(
                    Role::Sample,
                    (valuations[self.method.index()].value, floor(self.method.index())),
                )
                .size(4.0)
                .during(0.8, 0.8),
            );
        }
        figure
    }

    pub(super) fn add_readouts(&self, report: &mut Report, tally: &Tally) {
        let (tallied, estimator) =
            (&tally.methods[self.method.index()], &self.estimators[self.method.index()]);
        let (error, unpaid) =
            (self.error(tally, self.method.index()), tallied.paid == 0 && tallied.paths > 0);
        let price = if estimator.batch() > 2 {
            tallied.samples.mean_of_batches()
        } else {
            tallied.samples.mean_estimate()
        };
        let price = price.filter(|_| !unpaid).map(|price| Estimate { se: error.and(price.se), ..price });
        let spread = Spread::of(Some(self.product.option.discount() * estimator.rare_outcomes().deviation));
        let price = price.map(|price| tallied.samples.held_to(price, spread));
        let is_heavy = self.heavy_tail(tally).is_some() || self.has_poor_shift(self.method.index());
        let price = Readout::estimate("price", "Price", price)
            .exact(self.exact())
            .role(Role::Sample)
            .heavy_tailed(is_heavy);
        report.readout(if unpaid { price.note("no path has paid yet") } else { price });
        let plain = self.error(tally, 0).map(|plain| format!("plain {}", format::number(plain.value, 3)));
        report.readout(
            Readout::estimate("error", "Error of one valuation", error).note(&plain.unwrap_or_default()),
        );
        let exact =
            Some(self.product.deviation() / (self.draws as f64).sqrt()).filter(|error| error.is_finite());
        let plain =
            Readout::estimate("plain_error", "Plain: error of one valuation", self.error(tally, 0)).minor();
        report.readout(plain.exact(exact.filter(|_| self.product.steps == 1 && self.product.vol > 1e-3)));
        let ratio = self.ratio_readout("variance_ratio", "Variance ratio", tally, self.method.index());
        report.readout(if ratio.value.is_some() { ratio.note("at equal paths") } else { ratio });

        let rho = tallied.correlation();
        match self.method {
            ComparedMethod::Antithetic => {
                report.readout(Readout::estimate("correlation", "Correlation in a pair", rho))
            }
            ComparedMethod::Control => {
                let unexplained = rho.map(|rho| rho.through(&|rho| 1.0 - rho * rho, 2.0 * rho.value));
                report.readout(Readout::estimate("unexplained", "Unexplained, 1 − ρ²", unexplained));
                report.readout(Readout::estimate("correlation", "Correlation with the control", rho).minor());
                report.readout(Readout::value("beta", "Beta", estimator.beta()).minor());
            }
            ComparedMethod::Importance => {
                report.readout(Readout::value("shift", "Shift θ", estimator.shift()))
            }
            ComparedMethod::Plain
            | ComparedMethod::Stratified
            | ComparedMethod::Latin
            | ComparedMethod::Sobol => {}
        }
        for (method, (id, name)) in ComparedMethod::OPTIONS.iter().copied().enumerate().skip(1) {
            let (id, label) = (format!("ratio_{id}"), format!("{name}: variance ratio"));
            report.readout(self.ratio_readout(&id, &label, tally, method).minor());
        }
    }

    pub(super) fn add_notices(&self, report: &mut Report, tally: &Tally) {
        let (tallied, plain) = (&tally.methods[self.method.index()], &tally.methods[0]);
        let samples = tallied.samples.count();
        if samples == 0 {
            return;
        }
        if tallied.paid < FEW_PAID && tallied.paths > 10 * tallied.paid {
            let text = match tallied.paid {
                0 => "No path has paid yet, so there is no price and no error to show.".into(),
                paid => format!("Only {paid} of the paths paid, so the error bar is wide and rough."),
            };
            report.notice(Notice::warning("few-paid", text));
        } else if plain.paid < FEW_PAID && plain.paths > 10 * plain.paid && samples >= FEW_SAMPLES {
            report.notice(Notice::info(
                "few-plain",
                "So few plain paths have paid that the variance ratios are rough, or unknown.",
            ));
        } else if samples < FEW_SAMPLES && self.error(tally, self.method.index()).is_some() {
            let text = format!(
                "The error bar rests on {samples} independent samples, so it is widened by Student’s t."
            );
            report.notice(Notice::info("few-samples", text));
        }
        report.notices.extend(self.heavy_tail(tally));
        if self.has_poor_shift(self.method.index()) {
            let text = "This shift is far from where the payoff lies. The rare paths with large weights may not have been \
                        drawn yet, so the price can be much too low, and it has no error bar.";
            report.notice(
                Notice::warning("poor-shift", text).offer("Fit the shift", [param::aim.to(Aim::Fitted)]),
            );
        }
    }
}
