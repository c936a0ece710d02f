//! The same hedge rebalanced more and more often, on paths of its own with a fine grid of dates.

use super::{DeltaHedge, PRICE, axes};
use crate::finance::hedging::{BlockHedge, Hedge};
use crate::labs::models;
use crate::labs::prelude::*;
use crate::process::model::Model;
use crate::process::path::{PathBlock, PathModel, even_times};

pub const REBALANCES: [usize; 6] = [1, 4, 16, 64, 256, FINEST];
pub const FINEST: usize = 1024;

/// The P&L of each of a ladder's kernels.
pub type Rungs = Vec<Moments>;

pub struct FrequencyLadder {
    paths: Box<dyn PathModel>,
    /// One for each of `REBALANCES`, and as many again if a hedge at the true volatility is shown beside them.
    kernels: Vec<BlockHedge>,
    pilot: Rungs,
}

impl FrequencyLadder {
    /// `model` is set for paths of `dates` dates. Substeps that make those finer than the ladder's refine it too.
    pub fn new(
        hedge: Hedge,
        model: &Model,
        dates: usize,
        drift: f64,
        true_vol: f64,
    ) -> Result<Self, Refusal> {
        let (option, mut model) = (hedge.option, *model);
        if let Model::Heston(heston) = &mut model {
            heston.substeps = (dates.min(FINEST) * heston.substeps).div_ceil(FINEST);
        }
        let model = models::checked(model, option.maturity / FINEST as f64)?;
        let paths = model.paths(option.spot, drift, even_times(option.maturity, FINEST));
        let mut hedges = vec![hedge];
        if matches!(model, Model::Gbm { .. }) && hedge.hedge_vol != true_vol {
            hedges.push(Hedge { hedge_vol: true_vol, ..hedge });
        }
        let rungs =
            |&hedge: &Hedge| REBALANCES.map(|count| BlockHedge::new(hedge, paths.times(), FINEST / count));
        let kernels: Vec<_> = hedges.iter().flat_map(rungs).collect();
        let pilot = axes::pilot(&*paths, model.cost_per_step(), &kernels)?;
        Ok(Self { paths, kernels, pilot: pilot.iter().map(|sample| Moments::of(sample)).collect() })
    }

    pub fn simulate(&self, chunk: &mut Chunk<DeltaHedge>) -> Rungs {
        let (mut draws, mut paths) = (BlockStream::new(&mut chunk.stream), PathBlock::default());
        let mut rungs = vec![Moments::default(); self.kernels.len()];
        for count in chunk.blocks() {
            self.paths.fill(&mut draws, &mut paths);
            rungs
                .iter_mut()
                .zip(&self.kernels)
                .for_each(|(rung, kernel)| rung.extend(&kernel.pnl(&paths)[..count]));
        }
        rungs
    }

    pub fn mean_figure(&self, rungs: &Rungs) -> Figure {
        let (mut low, mut high) = (0f64, 0f64);
        for (low_end, high_end) in self.pilot.iter().filter_map(|rung| rung.mean_estimate()?.interval()) {
            (low, high) = (low.min(low_end), high.max(high_end));
        }
        let y = Axis::new("mean P&L", low - 0.15 * (high - low), high + 0.15 * (high - low));
        let mut figure = Figure::plot("mean", "And the mean?", rebalances_axis(), y);
        figure.add(Layer::zero_line());
        add_series(
            &mut figure,
            "mean P&L",
            Role::Sample,
            Shape::Dot,
            &estimates(rungs, Moments::mean_estimate),
        );
        figure
    }
}

impl DeltaHedge {
    pub(super) fn deviation_figure(&self, ladder: &FrequencyLadder, rungs: &Rungs) -> Figure {
        let rule = |count: usize| self.hedge().deviation_rule(self.true_vol, count);
        let sizes = ladder.pilot.iter().filter_map(Moments::deviation).chain([rule(1), rule(FINEST)]);
        let (low, high) = sizes.fold((f64::MAX, 0f64), |(low, high), size| (low.min(size), high.max(size)));
        let y = Axis::log("deviation of the P&L", low.max(high / 1e4) / 1.5, 1.6 * high);
        let mut figure = Figure::plot("frequency", "Does hedging more often help?", rebalances_axis(), y);

        let ruled = REBALANCES.iter().map(|&count| (count as f64, rule(count))).collect();
        figure.add(Layer::curve("√(π/(4m)) vega σ", Role::Exact, ruled).size(1.5).dashed().keyed());
        let (own, at_true_vol) = rungs.split_at(REBALANCES.len());
        if !at_true_vol.is_empty() {
            let points = estimates(at_true_vol, Moments::deviation_estimate);
            add_series(&mut figure, "hedged at the true vol", PRICE, Shape::Diamond, &points);
        }
        let points = estimates(own, Moments::deviation_estimate);
        let name = format!("hedged at {}", format::percent(self.hedge().hedge_vol, 3));
        add_series(&mut figure, &name, Role::Sample, Shape::Dot, &points);
        let label = |&(count, deviation): &(f64, Estimate)| {
            ((count, deviation.value * 1.04), format::number(deviation.value, 2))
        };
        figure.add(Layer::labels(Role::Sample, points.iter().map(label).collect(), Side::Above));
        figure
    }
}

fn rebalances_axis() -> Axis {
    let tick = |&count: &usize| (count as f64, format::count(count as u64));
    let ticks = REBALANCES.iter().map(tick).collect();
    Axis::log("rebalances m", 0.7, 1.5 * FINEST as f64).named(ticks)
}

/// An estimate for each of `REBALANCES`, from the first rungs.
fn estimates(rungs: &[Moments], estimate: fn(&Moments) -> Option<Estimate>) -> Vec<(f64, Estimate)> {
    REBALANCES.iter().zip(rungs).filter_map(|(&count, rung)| Some((count as f64, estimate(rung)?))).collect()
}

fn add_series(figure: &mut Figure, name: &str, role: Role, shape: Shape, estimates: &[(f64, Estimate)]) {
    let section =
        |&(count, estimate): &(f64, Estimate)| estimate.interval().map(|(low, high)| (count, low, high));
    let points: Vec<Point> = estimates.iter().map(|&(count, estimate)| (count, estimate.value)).collect();
    figure.add(Layer::band("", role, estimates.iter().filter_map(section).collect()));
    figure.add(Layer::curve("", role, points.clone()).size(1.5));
    figure.add(Layer::points(name, role, points).shape(shape).size(4.0).opacity(1.0).keyed());
}
