//! A uniform travels across to the CDF and down into the histogram.

mod characteristic;
mod figures;
mod law;
mod narration;
mod spec;
#[cfg(test)]
mod tests;
mod work;

use std::cell::OnceCell;

use crate::labs::prelude::*;
use crate::random::inversion::{Geometric, Inversion, table};
use crate::stats::goodness::chi_square;
use law::Law;

pub const LAB: Entry = Entry::of::<InverseTransform>();

const DRAWS_SHOWN: usize = 400;
/// Coins are tossed beside the formula only if a head comes within this many tosses on average.
const MOST_TOSSES: f64 = 1000.0;

pub struct InverseTransform {
    law: Law,
    bins: Histogram,
    mirror: bool,
    /// The height on the CDF that is looked up, and the value there.
    lookup: Point,
    view: &'static str,
    theory: OnceCell<Theory>,
}

struct Theory {
    mean: Option<f64>,
    chances: Vec<f64>,
    has_wild_tail: bool,
    cdf_error: f64,
}

tally! {
    pub struct Tally {
        moments: Moments,
        histogram: Histogram,
        /// Draws no greater than the one looked up.
        below: u64,
        /// Each is U and its image.
        draws: First<Point>,
        latest: Latest<Point>,
        /// Averages of the images of U and 1 - U.
        antithetic: Moments,
        /// Comparisons in a linear and in a binary search of a table.
        comparisons: [Moments; 2],
        tosses: Moments,
        tossed: Histogram,
    }
}

impl Lab for InverseTransform {
    const SPEC: Spec = spec::SPEC;

    type Tally = Tally;

    fn new(settings: &Settings) -> Result<Self, Refusal> {
        let (law, level) = (Law::new(settings)?, settings.number("level"));
        let mirror = settings.switch("mirror");
        let height = if mirror { 1.0 - level } else { level };
        let (bins, lookup) = (law.bins(), (height, law.sampler().quantile(height)));
        Ok(Self { law, bins, mirror, lookup, view: settings.view(), theory: OnceCell::new() })
    }

    fn chunk_trials(&self) -> u64 {
        let search = if matches!(self.law, Law::Cdf(_) | Law::Density(_)) { 128.0 } else { 16.0 };
        trials_for_cost(search + self.coin().and_then(Geometric::mean).unwrap_or(0.0))
    }

    fn simulate(&self, chunk: &mut Chunk) -> Tally {
        let mut coins = chunk.stream.fork();
        let uniforms: Vec<f64> = (0..chunk.count).map(|_| chunk.stream.uniform()).collect();
        let draws: Vec<f64> = uniforms.iter().map(|&u| self.image(u)).collect();
        let pairs = || uniforms.iter().copied().zip(draws.iter().copied());
        let mut tally = Tally {
            moments: Moments::of(&draws),
            histogram: self.bins.clone(),
            below: draws.iter().filter(|&&x| x <= self.lookup.1).count() as u64,
            draws: First::new(DRAWS_SHOWN, chunk.first),
            latest: Latest(pairs().next_back()),
            antithetic: Moments::default(),
            comparisons: Default::default(),
            tosses: Moments::default(),
            tossed: self.bins.clone(),
        };
        pairs().take(DRAWS_SHOWN).for_each(|pair| tally.draws.offer(|| pair));
        if let Law::Table(law) = &self.law {
            for &u in &uniforms {
                let found = work::SEARCHES.map(|search| search(law.cumulative(), self.height(u)));
                tally.histogram.add(found[0].row as f64);
                tally
                    .comparisons
                    .iter_mut()
                    .zip(found)
                    .for_each(|(count, table::Found { comparisons, .. })| count.add(comparisons as f64));
            }
        } else {
            tally.histogram.extend(&draws);
        }
        if let Some(coin) = self.coin() {
            let tosses: Vec<f64> = (0..chunk.count).map(|_| coin.toss(&mut coins)).collect();
            tally.tosses.extend(&tosses);
            tally.tossed.extend(&tosses);
        }
        if self.view == "map" {
            tally
                .antithetic
                .extend(&pairs().map(|(u, x)| x.midpoint(self.image(1.0 - u))).collect::<Vec<_>>());
        }
        if chunk.recording() {
            pairs().for_each(|(u, x)| chunk.record(&[("u", u), ("x", x)]));
        }
        tally
    }

    fn report(&self, tally: &Tally) -> Result<Report, Refusal> {
        let (layout, figures) = match self.view {
            "draw" => (Layout::Stack, vec![figures::crossing(self, tally), figures::histogram(self, tally)]),
            "map" => (Layout::Row, vec![figures::ladder(self, tally), figures::opposites(self, tally)]),
            _ => (Layout::Row, work::figures(self, tally)),
        };
        let mut report = Report { figures, ..Report::new(layout) };
        self.readouts(tally, &mut report);
        work::readouts(self, tally, &mut report);
        self.notices(&mut report);
        if let Some(&draw) = tally.latest.get() {
            narration::narrate(self, draw, &mut report);
        }
        Ok(report)
    }
}

impl InverseTransform {
    /// The height on the CDF that a uniform stands for, and the other way round.
    fn height(&self, u: f64) -> f64 {
        if self.mirror { 1.0 - u } else { u }
    }

    fn image(&self, u: f64) -> f64 {
        self.law.sampler().quantile(self.height(u))
    }

    fn coin(&self) -> Option<&Geometric> {
        let Law::Geometric(coin) = &self.law else { return None };
        (coin.mean()? <= MOST_TOSSES).then_some(coin)
    }

    fn theory(&self) -> &Theory {
        self.theory.get_or_init(|| Theory {
            mean: self.law.mean(),
            chances: self.law.chances(&self.bins),
            has_wild_tail: self.law.has_wild_tail(),
            cdf_error: self.law.cdf_error(),
        })
    }

    fn is_biased(&self) -> bool {
        self.theory().cdf_error > 1e-4
    }

    /// A mean of draws, without the error bar where the tail would make it a lie.
    fn mean_readout(&self, id: &str, label: &str, moments: &Moments) -> Readout {
        let theory = self.theory();
        let honest =
            |estimate: Estimate| Estimate { se: estimate.se.filter(|_| !theory.has_wild_tail), ..estimate };
        let estimate = moments.mean_estimate().filter(|estimate| estimate.value.is_finite()).map(honest);
        Readout::estimate(id, label, estimate).exact(theory.mean).biased(self.is_biased())
    }

    fn readouts(&self, tally: &Tally, report: &mut Report) {
        report.readout(self.mean_readout("mean", "Mean of the draws", &tally.moments).role(Role::Sample));
        let (level, image) = self.lookup;
        report.readout(
            Readout::value("quantile", &format!("F⁻¹({})", format::number(level, 15)), image)
                .role(Role::Guide)
                .note("the value looked up"),
        );
        let share = Readout::estimate(
            "share_below",
            "Draws up to that",
            Estimate::proportion(tally.below, tally.moments.count()),
        );
        report.readout(share.percent().exact(self.law.cdf(image)).biased(self.is_biased()));

        let histogram = &tally.histogram;
        let counts = [&[histogram.below()], histogram.counts(), &[histogram.above()]].concat();
        let p_value = chi_square(&counts, &self.theory().chances).map(|test| test.p_value);
        let fit =
            Readout::maybe("fit", "Chi-square p-value", p_value).digits(2).note("against the exact law");
        let is_crowded = self.view == "map" || matches!(self.law, Law::Table(_));
        report.readout(if is_crowded { fit.minor() } else { fit });
        if self.view == "map" {
            report.readout(self.mean_readout("antithetic_mean", "Mean of opposite pairs", &tally.antithetic));
        }
    }

    fn notices(&self, report: &mut Report) {
        let theory = self.theory();
        report.notices.extend(self.law.notice());
        if theory.mean.is_none() {
            let text = "The tail is so heavy that the mean is infinite or out of reach. The draws are right, but their average will not settle.";
            report.notice(Notice::warning("no-mean", text));
        } else if theory.has_wild_tail {
            let text = "Draws too rare to be seen carry most of the variance, so the mean has no honest error bar. The draws are right.";
            report.notice(Notice::warning("heavy-tail", text));
        }
        if self.is_biased() {
            let text = format!(
                "With so few terms the recovered CDF is off by up to {}, so the draws are biased.",
                format::number(theory.cdf_error, 2)
            );
            report.notice(
                Notice::warning("truncated", text).offer("Use 256 terms", vec![("terms", "256".into())]),
            );
        }
        if matches!(self.law, Law::Geometric(_)) && self.coin().is_none() {
            report.notice(Notice::info(
                "no-tossing",
                "A head is too rare to wait for by tossing. The formula still needs only one uniform.",
            ));
        }
    }
}
