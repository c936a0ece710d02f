use super::spec::View;
use super::{HestonLab, HestonPath, Tally, ladder, smile};
use crate::labs::prelude::*;
use crate::labs::processes::path_figures;
use crate::process::model::heston::Scheme;
use crate::process::model::heston_paths::HestonStep;

/// What the view draws besides the trials.
#[derive(Default)]
pub struct Theory {
    density: Vec<Point>,
    smile: Vec<Point>,
    scale: ladder::LadderScale,
}

impl HestonLab {
    fn work_out_theory(&self) -> Theory {
        let ((low, high), (least, most)) = (self.price_range, self.return_range);
        match self.view {
            View::Paths => Theory {
                density: self.law.price_density(self.option.spot, low, high, 80),
                ..Theory::default()
            },
            View::Smile => Theory {
                density: self.law.density(least, most, 100),
                smile: smile::exact(self),
                ..Theory::default()
            },
            View::Bias => Theory { scale: ladder::LadderScale::new(self), ..Theory::default() },
        }
    }

    pub(super) fn figures(&self, tally: &Tally, kept: &Kept<Self>) -> Report {
        let theory = self.theory.get_or_init(|| self.work_out_theory());
        let (layout, figures) = match self.view {
            View::Paths => {
                let (end, peak) =
                    (kept.trials.latest().map(|trial| trial.price), path_figures::peak(&theory.density));
                let margin = path_figures::margin("Final", &tally.price_bins, &theory.density, peak, end);
                (Layout::Margin, vec![self.prices(kept), margin, self.variances(kept)])
            }
            View::Smile => (
                Layout::Row,
                vec![self.returns(tally, kept, &theory.density), smile::figure(self, tally, &theory.smile)],
            ),
            View::Bias => {
                let (names, spread) = (("paths", "price"), (self.exact, theory.scale.deviation));
                let convergence =
                    charts::convergence(&tally.payoffs, self.trials, names, Some(self.exact), spread);
                let ladder =
                    tally.ladder.as_ref().expect("this view has one").figure(self, tally, &theory.scale);
                (Layout::MainAndSide, vec![ladder, convergence, self.variances(kept)])
            }
        };
        Report { figures, ..Report::new(layout) }
    }

    fn prices(&self, kept: &Kept<Self>) -> Figure {
        let y = Axis::over("price", self.price_range);
        let mut figure = Figure::plot("paths", "Price", charts::time_axis(self.option.maturity), y);
        figure.add(Layer::paths("paths", Role::Sample, earlier(kept, |path| &path.prices)).opacity(0.35));
        let strike = [0.0, self.option.maturity].map(|time| (time, self.option.strike));
        figure.add(Layer::curve("strike", Role::Exact, strike.into()).size(1.0).dashed().keyed());
        if let Some(trial) = kept.details.latest() {
            path_figures::grow(&mut figure, "this path", Role::Sample, trial.prices.clone());
        }
        figure
    }

    fn variances(&self, kept: &Kept<Self>) -> Figure {
        let (model, maturity) = (self.model, self.option.maturity);
        let reach = |share: f64| {
            let (mean, deviation, _) = HestonStep::new(model, 0.0, share * maturity).matched(model.v0);
            mean + 3.0 * deviation
        };
        let top = 1.1 * [0.0, 0.1, 0.3, 1.0].map(reach).into_iter().fold(1e-4, f64::max);
        let floor = if model.scheme == Scheme::FullTruncation { -0.12 * top } else { 0.0 };
        let mut figure =
            Figure::plot("variance", "Variance", charts::time_axis(maturity), Axis::new("v", floor, top));
        figure.add(Layer::paths("paths", Role::Guide, earlier(kept, |path| &path.variances)).opacity(0.3));
        let mean =
            Layer::function("mean", Role::Exact, (0.0, maturity), &|time| model.expected_variance(time));
        figure.add(mean.size(1.25).dashed().keyed());
        if let Some(trial) = kept.details.latest() {
            path_figures::grow(&mut figure, "this path", Role::Guide, trial.variances.clone());
        }
        figure
    }

    fn returns(&self, tally: &Tally, kept: &Kept<Self>, density: &[Point]) -> Figure {
        let (range, top) = (self.return_range, 1.2 * path_figures::peak(density));
        let x = Axis::over("log return", range).percent();
        let mut figure = Figure::plot("returns", "Returns", x, Axis::new("density", 0.0, top));
        figure.add(charts::density_bars("paths", Role::Sample, &tally.return_bins));
        if self.skewness.is_some() {
            let (mean, deviation) = (self.law.mean(), self.law.deviation());
            let bell =
                Layer::function("normal", Role::Muted, range, &|x| normal::scaled_pdf(x, mean, deviation));
            figure.add(bell.dashed().keyed());
        }
        figure.add(Layer::curve("exact", Role::Exact, density.to_vec()).size(1.5).keyed());
        if let Some(trial) = kept.details.latest() {
            let log_return = (trial.price.1 / self.option.spot).ln();
            charts::drop_into(&mut figure, &tally.return_bins, log_return, top, (0.0, 1.0));
        }
        figure
    }
}

fn earlier(kept: &Kept<HestonLab>, line: fn(&HestonPath) -> &Vec<Point>) -> Vec<Vec<Point>> {
    kept.details.earlier().iter().map(line).cloned().collect()
}
