use super::{BarrierLab, LADDER, Tally, Theory, WatchedPath};
use crate::labs::prelude::*;
use crate::labs::pricing::pricer::EstimatorName;
use crate::labs::pricing::pricer::estimate_cell;

impl BarrierLab {
    pub(super) fn path_figure(&self, kept: &Kept<Self>) -> Figure {
        let (pricer, level, out) = (&self.pricer, self.barrier.level, self.barrier.style.knocks_out());
        let (mut low, mut high) = pricer.path_window(&[level, pricer.option.strike]);
        // No path goes on beyond a knock-out barrier that is checked often, so that side needs little room.
        if out && self.barrier.headroom() > 0.0 && (low..high).contains(&level) && pricer.steps() >= 12 {
            if self.barrier.style.side() > 0.0 {
                high = high.min(level + (level - low) / 4.0);
            } else {
                low = low.max(level - (high - level) / 5.0);
            }
        }
        let mut figure = pricer.path_figure("Paths", (low, high));
        let walks = kept.details.first();
        let lines = |hit: bool| {
            walks.iter().filter(|walk| walk.hit.is_some() == hit).map(|walk| walk.points.clone()).collect()
        };
        let (clear_role, hit_role) =
            if out { (Role::Sample, Role::Contrast) } else { (Role::Muted, Role::Sample) };
        let (hit_name, shape) = if out { ("knocked out", Shape::Cross) } else { ("knocked in", Shape::Ring) };
        figure.add(
            Layer::paths(if out { "alive" } else { "never in" }, clear_role, lines(false))
                .opacity(0.35)
                .keyed(),
        );
        figure.add(Layer::paths("reached it", hit_role, lines(true)).opacity(0.55));
        figure.add(pricer.strike_line("strike", Role::Exact));
        let checks = &pricer.times()[1..=self.barrier.schedule.checks()];
        let rule = Layer::horizontal("barrier", Role::Guide, level).labelled(0.0);
        if self.continuous || checks.len() > 100 {
            figure.add(rule.size(2.5));
        } else {
            figure.add(rule.size(1.0));
            let marks = checks.iter().map(|&time| (time, level)).collect();
            figure.add(
                Layer::points("check", Role::Guide, marks)
                    .size(if checks.len() > 25 { 2.2 } else { 3.5 })
                    .opacity(1.0)
                    .keyed(),
            );
        }
        let hits = walks.iter().filter_map(|walk| walk.hit).collect();
        figure.add(Layer::points(hit_name, Role::Contrast, hits).shape(shape).size(4.0).opacity(1.0).keyed());
        if let Some(WatchedPath { points, hit, .. }) = kept.details.latest() {
            let role = if hit.is_some() { hit_role } else { clear_role };
            figure.add(Layer::curve("this path", role, points.clone()).size(2.5).during(0.0, 0.8));
            figure.add(Layer::spot(role, points[points.len() - 1]).during(0.8, 0.8));
        }
        figure
    }

    /// The share of the paths that have reached the barrier by each date.
    pub(super) fn survival_figure(&self, tally: &Tally, theory: &Theory) -> Figure {
        let (times, hits) = (self.pricer.times(), &tally.hit_dates);
        let most = theory.continuous_survival.last().map_or(1.0, |end| (1.2 * (1.0 - end.1) + 0.01).min(1.0));
        let most = if self.pricer.uses(EstimatorName::Importance) { 1.0 } else { most };
        let (x, y) = (charts::time_axis(self.pricer.option.maturity), Axis::new("share", 0.0, 1.03 * most));
        let mut figure = Figure::plot("hits", "Reached", x, y.percent());
        // Each bin of the tally ends on a date.
        let date = |bin: usize| (hits.edge(bin + 1) as usize).min(self.pricer.steps());
        let staircase = |reached: &mut dyn FnMut(usize) -> f64| {
            let mut points = vec![(0.0, 0.0)];
            for bin in 0..hits.counts().len() {
                points.extend([
                    (times[date(bin)], points[points.len() - 1].1),
                    (times[date(bin)], reached(bin)),
                ]);
            }
            points
        };
        if hits.total() > 0 {
            let (shares, mut sum) = (hits.shares(), 0.0);
            let seen = staircase(&mut |bin| {
                sum += shares[bin];
                sum
            });
            figure.add(Layer::curve("on dates", Role::Contrast, seen).size(4.0).opacity(0.55).keyed());
        }
        if let Some(exact) = &theory.discrete {
            let exact = staircase(&mut |bin| 1.0 - exact.survival[date(bin)]);
            figure.add(Layer::curve("exact", Role::Exact, exact).size(1.0).keyed());
            let always = theory.continuous_survival.iter().map(|&(time, clear)| (time, 1.0 - clear));
            figure.add(Layer::curve("always", Role::Second, always.collect()).size(1.75).dashed().keyed());
        }
        figure
    }

    pub(super) fn monitoring_figure(&self, tally: &Tally, theory: &Theory) -> Figure {
        let (steps, always) = (self.pricer.steps() as f64, theory.continuous.unwrap_or(0.0));
        let known =
            theory.ladder.iter().map(|rung| rung.1).chain(theory.discrete.as_ref().map(|exact| exact.price));
        let (low, high) =
            known.fold((always, always), |(low, high), price| (low.min(price), high.max(price)));
        let margin = 0.1 * (high - low) + 0.03 * self.pricer.rough(Some(always)).1;
        let x = Axis::log("dates", 0.85, 1.3 * steps.max(LADDER[LADDER.len() - 1] as f64));
        let y = Axis::new("price", (low - margin).max(0.0), high + margin);
        let mut figure = Figure::plot("monitoring", "Dates miss crossings", x, y);
        figure.add(Layer::horizontal("exact, checked always", Role::Second, always).dashed().labelled(0.0));
        figure.add(
            Layer::curve("exact, on even dates", Role::Exact, theory.ladder.clone()).size(1.5).labelled(4.0),
        );
        let looks =
            [("on the dates", Role::Contrast, Shape::Dot), ("with the bridge", Role::Second, Shape::Diamond)];
        for ((name, role, shape), pair) in looks.into_iter().zip(&tally.compared) {
            let estimate =
                pair[usize::from(!self.barrier.style.knocks_out())].estimate(self.pricer.option.discount());
            let (whiskers, points) =
                estimate.iter().map(|&price| (charts::whisker(steps, price), (steps, price.value))).unzip();
            figure.add(Layer::paths("", role, whiskers).size(2.0).opacity(1.0));
            figure.add(Layer::points(name, role, points).shape(shape).size(5.0).opacity(1.0).keyed());
        }
        figure
    }

    pub(super) fn parity_table(&self, tally: &Tally) -> Figure {
        let mut table = Table::new(&["option", "on the dates", "with the bridge"]);
        let prices = tally
            .compared
            .each_ref()
            .map(|pair| pair.each_ref().map(|mean| mean.estimate(self.pricer.option.discount())));
        for (row, name) in ["knock-out", "knock-in"].into_iter().enumerate() {
            let [dates, always] = prices.map(|pair| estimate_cell(pair[row]));
            table.rows.push(vec![Cell::text(name), dates.role(Role::Contrast), always.role(Role::Second)]);
        }
        let sum = |[out, knock_in]: [Option<Estimate>; 2]| {
            out.zip(knock_in).map_or(f64::NAN, |(a, b)| a.value + b.value)
        };
        let [dates, always] = prices.map(|pair| Cell::number(sum(pair), 4));
        table.rows.push(vec![Cell::text("sum"), dates, always]);
        let note = if self.pricer.uses(EstimatorName::Control) {
            "without the control"
        } else {
            "from the same paths"
        };
        Figure::table("parity", "In plus out", table).note(note)
    }
}
