//! A product grid against random points, as the dimension grows.

mod figures;
mod integrand;
mod spec;

use self::spec::*;
use crate::labs::prelude::*;
use crate::math::number::brief;
use integrand::CubeIntegrand;

pub const LAB: Entry = Entry::of::<Dimensions>(&SPEC);

pub struct Dimensions {
    integrand: CubeIntegrand,
    dimension: usize,
    trials: u64,
}

#[derive(Clone, Copy, Serialize, Deserialize)]
pub struct Trial {
    /// The first two coordinates. With only one, the second is a half.
    point: Point,
    value: f64,
}

tally! {
    pub struct Tally {
        trace: Trace,
    }
}

impl Lab for Dimensions {
    type Settings = Settings;
    type Tally = Tally;
    type Trial = Trial;
    type Detail = ();

    fn new(settings: &Settings) -> Result<Self, Refusal> {
        let integrand = CubeIntegrand::new(settings).map_err(param::h.blame())?;
        Ok(Self { integrand, dimension: settings.dimension, trials: settings.trials })
    }

    fn chunk_trials(&self) -> u64 {
        trials_for_cost(4.0 * self.dimension as f64)
    }

    fn trials_shown(&self) -> usize {
        1024
    }

    fn simulate(&self, chunk: &mut Chunk<Self>) -> Tally {
        let d = self.dimension;
        let coordinates: Vec<f64> = (0..chunk.count * d).map(|_| chunk.stream.uniform()).collect();
        let values = self.integrand.at_points(&coordinates, d);
        let mut tally = Tally { trace: Trace::new(chunk.first) };
        tally.trace.extend(&values);
        let point = |i: usize| (coordinates[i * d], if d > 1 { coordinates[i * d + 1] } else { 0.5 });
        chunk.trials.offer_each(chunk.count, |i| Trial { point: point(i), value: values[i] });
        tally
    }

    fn row(&self, &Trial { point: (x1, x2), value }: &Trial) -> Row {
        Row::of([("x1", x1), ("x2", if self.dimension > 1 { x2 } else { f64::NAN }), ("f", value)])
    }

    fn report(&self, tally: &Tally, kept: &Kept<Self>) -> Result<Report, Refusal> {
        let moments = tally.trace.moments();
        if moments.mean().is_some_and(|mean| !mean.is_finite()) {
            return Err(param::h
                .refuse("The integrand is undefined, or too large to compute, at a point that was drawn."));
        }
        let mut report = Report::new(Layout::MainAndSide);
        report.figure(figures::race(self, tally));
        report.figure(figures::coverage(self, kept));
        report.figure(figures::by_dimension(self));
        self.readouts(moments, &mut report);
        if self.is_needle() {
            let text = "This integral hides in a tiny part of the cube. The estimate is usually too low, so it has no error bar.";
            report.notice(Notice::warning("needle", text));
        }
        if (self.integrand.mass - 1.0).abs() > 1e-9 {
            let text =
                format!("h integrates to {}, so it has been divided by that.", brief(self.integrand.mass));
            report.notice(Notice::info("normalised", text));
        }
        if let (Some(trial), Some(mean)) = (kept.trials.latest(), moments.mean()) {
            let [first, second] = [trial.point.0, trial.point.1].map(|x| format::fixed(x, 3));
            report.step(
                "draw",
                match self.dimension {
                    1 => first,
                    2 => format!("({first}, {second})"),
                    _ => format!("({first}, {second}, …)"),
                },
            );
            report.step(
                if self.integrand.combination == Combination::Product { "product" } else { "mean" },
                format::number(trial.value, 4),
            );
            report.outcome("average", format::number(mean, 5), Role::Sample);
        }
        Ok(report)
    }
}

impl Dimensions {
    /// Whether the whole run is too short to bring the true standard error under a tenth of the answer.
    fn is_needle(&self) -> bool {
        let deviation = self.integrand.deviation(self.dimension);
        deviation > 5.0 && deviation > 0.1 * (self.trials as f64).sqrt()
    }

    fn readouts(&self, moments: &Moments, report: &mut Report) {
        let (d, budget) = (self.dimension, moments.count() as f64);
        let finite = |value: f64| value.is_finite().then_some(value);
        let estimate = Readout::estimate(
            "estimate",
            "Monte Carlo",
            moments.mean_given(Spread::of(Some(self.integrand.deviation(d)))),
        )
        .role(Role::Sample);
        report.readout(estimate.exact(1.0).heavy_tailed(self.is_needle()));

        let grid = self.integrand.finest_grid(d, budget);
        let note = grid.map_or("none is this small".into(), |grid| {
            format!("{} per axis", format::count(grid.per_axis.into()))
        });
        let value = grid.and_then(|grid| finite(self.integrand.on_grid(grid, d)));
        report.readout(
            Readout::maybe("grid", "Best grid at this cost", value)
                .role(Role::Contrast)
                .exact(1.0)
                .biased(true)
                .note(&note),
        );

        let per_axis = grid.map(|grid| grid.per_axis.into());
        report.readout(Readout::maybe("per_axis", "Grid points on each axis", per_axis).minor());

        let typical = finite(self.integrand.deviation(d) / budget.sqrt());
        report.readout(Readout::maybe("typical_error", "Typical random error", typical).note("σ/√n"));
        let rival = typical.and_then(|error| self.integrand.coarsest_grid(d, error));
        let cost = rival.and_then(|grid| finite(grid.cost(d)));
        let note = rival.map_or(String::new(), |grid| {
            let (per_axis, digits) =
                (format::count(grid.per_axis.into()), d as f64 * f64::from(grid.per_axis).log10());
            if cost.is_some() {
                format!("{per_axis} per axis")
            } else {
                format!("{per_axis} per axis: a {}-digit number", digits as u64 + 1)
            }
        });
        report.readout(Readout::maybe("grid_cost", "Grid points to match it", cost).note(&note));
    }
}

#[cfg(test)]
mod tests {
    use std::f64::consts::PI;

    use crate::labs::testing::{finish, refusal};
    use crate::testing::assert_close;

    #[test]
    fn the_grid_value_is_the_sum_over_every_grid_point() {
        let h = |i: u32| PI / 2.0 * (PI * (f64::from(i % 5) + 0.5) / 5.0).sin();
        for (combine, f) in [
            ("product", (|a, b, c| a * b * c) as fn(f64, f64, f64) -> f64),
            ("average", |a, b, c| (a + b + c) / 3.0),
        ] {
            let sum: f64 = (0..125).map(|i| f(h(i), h(i / 5), h(i / 25))).sum();
            let report = finish(&format!("dimensions?dimension=3&trials=125&combine={combine}"));
            assert_close(report.get("grid").value.unwrap(), sum / 125.0, 1e-12);
        }
    }

    #[test]
    fn the_gauss_rule_is_exact_for_a_cubic() {
        assert_close(
            finish("dimensions?rule=gauss&h=x^3&dimension=2&trials=16").get("grid").value.unwrap(),
            1.0,
            1e-12,
        );
    }

    #[test]
    fn the_typical_error_is_the_closed_form_and_the_sample_agrees() {
        let report = finish("dimensions?dimension=4");
        let exact = (((PI * PI / 8.0).powi(4) - 1.0) / 1e5).sqrt();
        assert_close(report.get("typical_error").value.unwrap(), exact, 1e-12);
        // The kurtosis is under 5, so a deviation from 100,000 samples is good to √(4/4n) = 0.32%.
        assert_close(report.get("estimate").se.unwrap() / exact, 1.0, 4.0 * 0.0032);
    }

    #[test]
    fn a_function_with_no_integral_to_scale_by_is_refused() {
        assert!(refusal("dimensions?h=x-1/2").message.contains("integrates to 0"));
        assert!(refusal("dimensions?h=1/sqrt(x)").message.contains("square"));
    }
}
