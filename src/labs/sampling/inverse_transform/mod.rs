//! A uniform travels across to the CDF and down into the histogram.

mod characteristic;
mod figures;
mod law;
mod narration;
mod spec;
#[cfg(test)]
mod tests;
mod work;

use self::spec::*;
use crate::labs::prelude::*;
use crate::random::inversion::{Geometric, Inversion};
use crate::stats::goodness::chi_square;
use law::Distribution;

pub const LAB: Entry = Entry::of::<InverseTransform>(&SPEC);

/// Coins are tossed beside the formula only if a head comes within this many tosses on average.
const MOST_TOSSES: f64 = 1000.0;

pub struct InverseTransform {
    law: Distribution,
    bins: Histogram,
    mirror: bool,
    /// The height on the CDF that is looked up, and the value there.
    lookup: Point,
    view: View,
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
        /// Averages of the images of U and 1 - U.
        antithetic: Moments,
        /// Comparisons in a linear and in a binary search of a table.
        comparisons: [Moments; 2],
        tosses: Moments,
        tossed: Histogram,
    }
}

impl Lab for InverseTransform {
    type Settings = Settings;
    type Tally = Tally;
    /// U and its image.
    type Trial = Point;
    type Detail = ();

    fn new(settings: &Settings) -> Result<Self, Refusal> {
        let (law, level) = (Distribution::new(settings)?, settings.level);
        let mirror = settings.mirror;
        let height = if mirror { 1.0 - level } else { level };
        let (bins, lookup) = (law.bins(), (height, law.sampler().quantile(height)));
        Ok(Self { law, bins, mirror, lookup, view: settings.view, theory: OnceCell::new() })
    }

    fn chunk_trials(&self) -> u64 {
        let search =
            if matches!(self.law, Distribution::Cdf(_) | Distribution::Density(_)) { 128.0 } else { 16.0 };
        trials_for_cost(search + self.coin().and_then(Geometric::mean).unwrap_or(0.0))
    }

    fn trials_shown(&self) -> usize {
        400
    }

    fn simulate(&self, chunk: &mut Chunk<Self>) -> Tally {
        let mut coins = chunk.stream.fork();
        let uniforms: Vec<f64> = (0..chunk.count).map(|_| chunk.stream.uniform()).collect();
        let draws: Vec<f64> = uniforms.iter().map(|&u| self.image(u)).collect();
        let tosses: Vec<f64> =
            self.coin().map_or(Vec::new(), |coin| (0..chunk.count).map(|_| coin.toss(&mut coins)).collect());
        chunk.trials.offer_each(chunk.count, |i| (uniforms[i], draws[i]));
        self.tally_of(&uniforms, &draws, &tosses)
    }

    fn row(&self, &(u, x): &Point) -> Row {
        Row::of([("u", u), ("x", x)])
    }

    fn report(&self, tally: &Tally, kept: &Kept<Self>) -> Result<Report, Refusal> {
        let (layout, figures) = match self.view {
            View::Draw => {
                (Layout::Stack, vec![figures::crossing(self, kept), figures::histogram(self, tally, kept)])
            }
            View::Map => (Layout::Row, vec![figures::ladder(self, kept), figures::opposites(self, kept)]),
            View::Work => (Layout::Row, work::figures(self, tally, kept)),
        };
        let mut report = Report { figures, ..Report::new(layout) };
        self.readouts(tally, &mut report);
        work::readouts(self, tally, &mut report);
        self.notices(&mut report);
        if let Some(&draw) = kept.trials.latest() {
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

    fn tally_of(&self, uniforms: &[f64], draws: &[f64], tosses: &[f64]) -> Tally {
        let (mut histogram, mut comparisons) = (self.bins.clone(), [Moments::default(); 2]);
        if let Distribution::Table(law) = &self.law {
            for &u in uniforms {
                let found = work::SEARCHES.map(|search| search(law.cumulative(), self.height(u)));
                histogram.add(found[0].row as f64);
                comparisons.iter_mut().zip(found).for_each(|(all, found)| all.add(found.comparisons as f64));
            }
        } else {
            histogram.extend(draws);
        }
        let pair_mean = |(u, x): (&f64, &f64)| x.midpoint(self.image(1.0 - u));
        let antithetic = if self.view == View::Map {
            uniforms.iter().zip(draws).map(pair_mean).collect()
        } else {
            Vec::new()
        };
        Tally {
            moments: Moments::of(draws),
            histogram,
            below: draws.iter().filter(|&&x| x <= self.lookup.1).count() as u64,
            antithetic: Moments::of(&antithetic),
            comparisons,
            tosses: Moments::of(tosses),
            tossed: self.bins.with(tosses),
        }
    }

    fn coin(&self) -> Option<&Geometric> {
        let Distribution::Geometric(coin) = &self.law else { return None };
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
        let is_crowded = self.view == View::Map || matches!(self.law, Distribution::Table(_));
        report.readout(if is_crowded { fit.minor() } else { fit });
        if self.view == View::Map {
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
            report.notice(Notice::warning("truncated", text).offer("Use 256 terms", [param::terms.to(256)]));
        }
        if matches!(self.law, Distribution::Geometric(_)) && self.coin().is_none() {
            report.notice(Notice::info(
                "no-tossing",
                "A head is too rare to wait for by tossing. The formula still needs only one uniform.",
            ));
        }
    }
}
