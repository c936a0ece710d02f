//! The discount rates that true probabilities need: path by path, and why no single one will do.

use super::spec::param;
use super::{RiskNeutral, Tally, moves_text};
use crate::finance::binomial::Tree;
use crate::labs::prelude::*;

/// Beyond this many steps the table holds the first walks, and not every path.
const STEPS_LISTED: usize = 6;
const STRIKES: u32 = 60;

impl RiskNeutral {
    pub(super) fn paths_table(&self, kept: &Kept<Self>) -> Figure {
        let steps = self.tree.steps();
        let lists_all = steps <= STEPS_LISTED;
        let paths: Vec<Vec<bool>> = if lists_all {
            (0..1u32 << steps)
                .map(|path| (0..steps).rev().map(|bit| path >> bit & 1 == 0).collect())
                .collect()
        } else {
            kept.trials.first().iter().map(|trial| trial.moves.clone()).collect()
        };
        let rates = if steps <= 3 { "Rates, %" } else { "Mean rate, %" };
        let mut table = Table::new(&["Path", "Chance", rates, "Payoff", "Discounted"]);
        let (mut total, decimals) = (0.0, format::decimals_for(self.option.spot, 5));
        for moves in &paths {
            let ups = moves.iter().filter(|&&up| up).count();
            let chance = self.p.powi(ups as i32) * (1.0 - self.p).powi((steps - ups) as i32);
            let payoff = self.tree.value(steps, ups);
            let discounted = payoff * self.tree.path_discount(self.p, moves).unwrap_or(0.0);
            total += chance * discounted;
            table.rows.push(vec![
                Cell::text(&moves_text(moves)),
                if lists_all { Cell::fixed(chance, 4) } else { Cell::number(chance, 2) }.role(Role::Second),
                self.rates_cell(moves),
                Cell::fixed(payoff, decimals),
                Cell::fixed(discounted, decimals).role(Role::Sample),
            ]);
        }
        table.marked =
            kept.trials.latest().and_then(|trial| paths.iter().position(|moves| *moves == trial.moves));
        if !lists_all {
            return Figure::table("paths", "The first walks", table).note("there are too many paths to list");
        }
        Figure::table("paths", "Every path", table)
            .note(&format!("weighted by chance, {}", format::fixed(total, decimals)))
    }

    fn rates_cell(&self, moves: &[bool]) -> Cell {
        if moves.len() > 3 {
            let discount = self.tree.path_discount(self.p, moves).unwrap_or(f64::NAN);
            return Cell::fixed(-100.0 * discount.ln() / self.option.maturity, 1);
        }
        let rate = |step: usize| {
            let ups = moves[..step].iter().filter(|&&up| up).count();
            format::fixed(100.0 * self.tree.discount_rate(self.p, step, ups).unwrap_or(f64::NAN), 1)
        };
        Cell::text(&(0..moves.len()).map(rate).collect::<Vec<_>>().join(", "))
    }

    pub(super) fn one_rate_figure(&self, tally: &Tally) -> Figure {
        let (exact, expected) = (self.tree.value(0, 0), self.tree.expected_payoff(self.p));
        let works = self.tree.single_rate(self.p).unwrap_or(self.option.rate);
        let low = works.min(self.option.rate).min(0.1) - 0.1;
        let high = works.max(self.option.rate).max(0.2) + 0.1;
        let (low, high) = (low.min(self.discount_rate), high.max(self.discount_rate));
        let price_at = |rate: f64| self.single_discount(rate) * expected;
        let (x, y) =
            (Axis::new("discount rate", low, high).percent(), Axis::new("price", 0.0, 1.1 * price_at(low)));
        let mut figure =
            Figure::plot("one-rate", "One rate for every path", x, y).drag_sets(param::discount_rate);
        figure.add(Layer::vertical("interest r", Role::Muted, self.option.rate).size(1.0).labelled(0.0));
        figure.add(Layer::horizontal("right price", Role::Exact, exact).dashed().labelled(low));
        figure.add(Layer::function("discounted true mean", Role::Contrast, (low, high), &price_at).keyed());
        if let Some(mean) = tally.payoffs.moments().mean() {
            let at = (self.discount_rate, self.single_discount(self.discount_rate) * mean);
            figure.add(Layer::points("simulated", Role::Contrast, vec![at]).size(5.0).opacity(1.0).keyed());
        }
        figure
    }

    pub(super) fn strikes_figure(&self) -> Figure {
        let Contract { spot, strike, .. } = self.option;
        let (from, to) = (0.25 * spot.min(strike), 1.4 * spot.max(strike));
        let curve = self.rates_by_strike.get_or_init(|| {
            let rate = |strike: f64| {
                Tree::new(Contract { strike, ..self.option }, self.vol, self.tree.steps()).single_rate(self.p)
            };
            let strikes = (0..=STRIKES).map(|i| from + (to - from) * f64::from(i) / f64::from(STRIKES));
            strikes.filter_map(|strike| Some((strike, rate(strike)?))).collect()
        });
        let rates = curve.iter().map(|point| point.1).chain([self.discount_rate]);
        let (low, high) = rates.fold((0.0, 0.0), |(low, high), rate| (rate.min(low), rate.max(high)));
        let y = Axis::new("rate that works", low - 0.02 * (high - low), high + 0.08 * (high - low)).percent();
        let mut figure =
            Figure::plot("strikes", "Every option needs its own", Axis::new("strike K", from, to), y);
        figure.add(Layer::horizontal("your rate", Role::Contrast, self.discount_rate));
        figure.add(Layer::curve("rate that works", Role::Exact, curve.clone()));
        let own = self.tree.single_rate(self.p).map(|rate| (strike, rate));
        figure.add(
            Layer::points("this option", Role::Exact, own.into_iter().collect())
                .size(4.5)
                .opacity(1.0)
                .labelled(strike),
        );
        figure
    }
}
