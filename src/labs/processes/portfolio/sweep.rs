//! The same holdings, on the same draws, under every common correlation that they can have.

use super::spec::param;
use super::{PortfolioLab, Tally, holdings};
use crate::labs::prelude::*;
use crate::labs::processes::path_figures;
use crate::process::portfolio::Portfolio;

pub const SIMULATED: u32 = 9;

pub fn portfolios(like: &Portfolio, count: u32) -> Vec<(f64, Portfolio)> {
    let (holdings, least) = (like.holdings(), holdings::least_correlation(like.holdings().len()));
    let at = |index: u32| {
        let rho = 1.0 - (1.0 - least) * (1.0 - f64::from(index) / f64::from(count - 1));
        Some((rho, Portfolio::new(holdings.to_vec(), &holdings::common(holdings.len(), rho).ok()?)))
    };
    (0..count).filter_map(at).collect()
}

pub fn exact(lab: &PortfolioLab) -> Vec<(f64, [f64; 3])> {
    let exact = |(rho, portfolio): (f64, Portfolio)| Some((rho, lab.question.exact(&portfolio)?));
    portfolios(&lab.case.portfolio, 2 * SIMULATED - 1).into_iter().filter_map(exact).collect()
}

pub fn figures(lab: &PortfolioLab, tally: &Tally) -> Vec<Figure> {
    let chance = plot(lab, "chance", "Reaching the target", rough_axis(lab, "probability", 0..1).percent());
    let mut figures = vec![plot(lab, "risk", "Risk", rough_axis(lab, "loss", 1..3)), chance];
    let looks = [
        (1, "probability", Role::Second, Shape::Dot),
        (0, "at risk", Role::Contrast, Shape::Dot),
        (0, "shortfall", Role::Third, Shape::Diamond),
    ];
    let swept = lab.sweep.iter().zip(&tally.sweep);
    let swept: Vec<_> = swept.map(|((rho, case), risk)| (*rho, case.estimates(risk, lab.question))).collect();
    let own = lab.case.estimates(&tally.risk, lab.question);
    for (which, (figure, name, role, shape)) in looks.into_iter().enumerate() {
        let (figure, exact) = (&mut figures[figure], &lab.theory().sweep);
        let points: Vec<_> = swept.iter().filter_map(|(rho, found)| Some((*rho, found[which]?))).collect();
        figure.add(if exact.is_empty() {
            Layer::curve("", role, points.iter().map(|(rho, found)| (*rho, found.value)).collect()).size(1.0)
        } else {
            let curve = exact.iter().map(|(rho, exact)| (*rho, exact[which])).collect();
            Layer::curve(&format!("{name}, exactly"), Role::Exact, curve).size(1.25)
        });
        figure.add(path_figures::error_bars(role, &points));
        figure.add(path_figures::dots(name, role, &points).shape(shape).keyed());
        let own: Vec<_> = lab.rho.zip(own[which]).into_iter().collect();
        figure.add(path_figures::dots("", role, &own).shape(Shape::Ring).size(6.0));
    }
    figures
}

fn plot(lab: &PortfolioLab, id: &str, title: &str, y: Axis) -> Figure {
    let least = holdings::least_correlation(lab.case.portfolio.holdings().len());
    let mut figure = Figure::plot(id, title, Axis::new("correlation of every pair", least - 0.05, 1.05), y);
    let Some(rho) = lab.rho else { return figure };
    figure.add(Layer::vertical("ρ", Role::Guide, rho).dashed());
    figure.drag_sets(param::rho)
}

/// An axis that holds these of the three estimates, as the pilot runs have them.
fn rough_axis(lab: &PortfolioLab, label: &str, which: std::ops::Range<usize>) -> Axis {
    let mut ends = Vec::new();
    for (_, case) in &lab.sweep {
        let mut risk = case.empty_risk(lab.question);
        risk.extend(lab.question, &case.pilot);
        let found = &case.estimates(&risk, lab.question)[which.clone()];
        ends.extend(found.iter().flatten().map(|found| found.bounds()));
        if which.start > 0 && found[0].is_none() {
            // Beyond the pilot's reach, its worst outcome is the best guess.
            ends.push((0.0, 1.4 * (lab.question.start - case.pilot[0])));
        }
    }
    let low = ends.iter().map(|ends| ends.0).fold(0.0, f64::min);
    let (low, high) = path_figures::padded(low, ends.iter().map(|ends| ends.1).fold(1e-3, f64::max));
    Axis::new(label, if which.start == 0 { 0.0 } else { low }, high + 0.08 * (high - low))
}
