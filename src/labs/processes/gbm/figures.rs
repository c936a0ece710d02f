use super::{GbmLab, Tally, log_return_at};
use crate::finance::exact_european::law::ReturnLaw;
use crate::labs::prelude::*;
use crate::labs::processes::path_figures;

/// How many of the tally's bins of the log return make one bar.
pub const FINER: usize = 25;

impl GbmLab {
    fn times(&self) -> impl Iterator<Item = f64> {
        // Crowded at the start, where the band opens fastest.
        (0..=60).map(|i| self.stock.horizon * (f64::from(i) / 60.0).powi(2))
    }

    /// The least and greatest log return, at any time, within `reach` deviations of its mean.
    fn reach(&self, reach: f64) -> (f64, f64) {
        let at = |z: f64| self.times().map(move |time| log_return_at(self.stock, time, z));
        (at(-reach).fold(0.0, f64::min), at(reach).fold(0.0, f64::max))
    }

    pub(super) fn price_range(&self) -> (f64, f64) {
        let (low, high) = self.reach(2.5);
        let (low, high) = path_figures::padded(self.spot * low.exp(), self.spot * high.exp());
        (if low < 0.25 * high { 0.0 } else { low }, high)
    }

    pub(super) fn log_range(&self) -> (f64, f64) {
        let (low, high) = self.reach(3.2);
        path_figures::padded(low.min(-0.001), high.max(0.001))
    }

    fn law(&self) -> ReturnLaw {
        ReturnLaw::with_jumps(self.meant.vol, &[], self.meant.drift, self.meant.horizon)
    }

    pub(super) fn paths_figures(&self, tally: &Tally, kept: &Kept<Self>) -> [Figure; 2] {
        let (spot, horizon, latest) = (self.spot, self.stock.horizon, kept.trials.latest());
        let (y, margin) = if self.log_scale {
            let (low, high) = self.log_range();
            let (bins, law) = (tally.log_bins.coarsened(FINER), self.law().density(low, high, 144));
            let end = latest.map(|trial| trial.log_return);
            let y = path_figures::log_price_axis("price, on a log scale", spot, bins.range());
            (y, path_figures::log_margin(spot, &bins, &law, path_figures::peak(&law), end))
        } else {
            let (low, high) = self.price_range();
            let law = self.law().price_density(spot, low, high, 144);
            let end = latest.map(|trial| spot * trial.log_return.exp());
            (
                Axis::new("price", low, high),
                path_figures::margin("Final", &tally.price_bins, &law, path_figures::peak(&law), end),
            )
        };
        let mut figure = Figure::plot("paths", "Price paths", charts::time_axis(horizon), y);
        let price = |time: f64, z: f64| spot * log_return_at(self.meant, time, z).exp();
        let z = normal::quantile(0.95);
        let band = self.times().map(|time| (time, price(time, -z), price(time, z))).collect();
        figure.add(Layer::band("middle 90%", Role::Muted, band).keyed());
        figure.add(Layer::paths("paths", Role::Sample, kept.lines.earlier().to_vec()));
        if let Some(path) = kept.details.latest() {
            path_figures::grow(&mut figure, "this path", Role::Sample, path.line.clone());
        }
        let mean = Layer::function("mean", Role::Guide, (0.0, horizon), &|time| self.mean_price(time));
        figure.add(mean.size(2.5).keyed());
        let median = Layer::function("median", Role::Second, (0.0, horizon), &|time| price(time, 0.0));
        figure.add(median.size(2.5).dashed().keyed());
        if self.stock.drift != self.meant.drift {
            let true_mean = |time: f64| spot * (self.stock.drift * time).exp();
            figure.add(
                Layer::function("mean without σ²/2", Role::Contrast, (0.0, horizon), &true_mean)
                    .size(3.5)
                    .keyed(),
            );
        }
        [figure, margin]
    }

    pub(super) fn one_step_figure(&self, tally: &Tally, kept: &Kept<Self>) -> Figure {
        let ((low, high), once) = (self.log_range(), &tally.one_step_bins);
        let law = self.law().density(low, high, 144);
        let (x, top) =
            (Axis::new("log return to the horizon", low, high).percent(), 1.25 * path_figures::peak(&law));
        let mut figure = Figure::plot("one-step", "The same law", x, Axis::new("density", 0.0, top));
        let bins = tally.log_bins.coarsened(FINER);
        let name = if self.steps == 1 {
            "m = 1".into()
        } else {
            format!("{} steps", format::count(self.steps as u64))
        };
        figure.add(charts::density_bars(&name, Role::Sample, &bins).keyed());
        figure.add(Layer::curve("normal", Role::Exact, law).size(1.5).keyed());
        let centre = |(bin, height)| (once.edge(bin) + once.width() / 2.0, height);
        let tops = once.densities().into_iter().enumerate().map(centre).filter(|top| top.1 > 0.0).collect();
        let tops = Layer::points("one step", Role::Third, tops).shape(Shape::Diamond).size(3.0).opacity(1.0);
        figure.add(tops.outside(once.below() + once.above()).keyed());
        if let Some(trial) = kept.trials.latest() {
            charts::drop_into(&mut figure, &bins, trial.log_return, top, (0.0, 1.0));
        }
        figure
    }

    pub(super) fn periods_figure(&self, tally: &Tally) -> Figure {
        let (vol, horizon) = (self.stock.vol, self.stock.horizon);
        let y =
            Axis::new("deviation of the log return", 0.0, (1.1 * vol * horizon.sqrt()).max(0.001)).percent();
        let x = Axis::new("length of the period (years)", 0.0, horizon);
        let mut figure = Figure::plot("periods", "Only the length counts", x, y);
        let law = Layer::function("σ√t", Role::Exact, (0.0, horizon), &|time| vol * time.sqrt());
        figure.add(law.size(1.5).labelled(0.9 * horizon));
        let deviations = |which: usize| -> Vec<_> {
            let point = |(moments, &length): (&[Moments; 2], &usize)| {
                Some((length as f64 * self.dt(), moments[which].deviation_estimate()?))
            };
            tally.periods.iter().zip(&self.periods).filter_map(point).collect()
        };
        figure.add(path_figures::dots("early", Role::Sample, &deviations(0)).keyed());
        figure.add(
            path_figures::dots("late", Role::Fourth, &deviations(1)).shape(Shape::Ring).size(6.5).keyed(),
        );
        figure
    }
}
