//! The view that runs Euler's and Milstein's steps on the same noise as the exact one.

use super::GbmLab;
use crate::labs::prelude::*;
use crate::labs::processes::path_figures;
use crate::process::model::discretisation::{Approximation, Diffusion, coarsen};
use crate::process::path::even_times;

/// Each with its name, the first word of its readouts' ids, and its looks.
const SCHEMES: [(Approximation, &str, &str, Role, Shape); 2] = [
    (Approximation::Euler, "Euler", "euler", Role::Contrast, Shape::Dot),
    (Approximation::Milstein, "Milstein", "milstein", Role::Second, Shape::Diamond),
];
/// The numbers of steps of the convergence study, each half of the one before.
const LADDER: [usize; 8] = [128, 64, 32, 16, 8, 4, 2, 1];
/// The order is the slope between the first rung and this one.
const SLOPE_RUNG: usize = 3;

tally! {
    /// Squared gaps to the exact final price, in units of the spot, for each scheme.
    #[derive(Default)]
    pub struct Tally {
        squares: [Moments; 2],
        ladder: [[Moments; LADDER.len()]; 2],
        slope_ends: [CoMoments; 2],
        negative: u64,
    }
}

fn exact_prices(stock: Diffusion, noise: &[Lanes]) -> Lanes {
    let mut ends = [0.0; LANES];
    noise.iter().for_each(|dw| lanes::add_to(&mut ends, dw));
    lanes::exp(&ends.map(|end| stock.log_factor(stock.horizon, end)))
}

fn squared_gaps(stock: Diffusion, scheme: Approximation, noise: &[Lanes], exact: &Lanes) -> Lanes {
    lanes::combine(&stock.final_prices(scheme, noise), exact, |price, exact| (price - exact).powi(2))
}

fn root_of_mean(squares: &Moments) -> Option<Estimate> {
    squares.mean_estimate().map(Estimate::sqrt)
}

/// The order of convergence, from how many times larger the error is on the coarser rung.
fn order(error_ratio: f64) -> Option<f64> {
    Some(error_ratio.log2() / SLOPE_RUNG as f64).filter(|order| order.is_finite())
}

impl Tally {
    /// Adds the first `count` paths of `noise`, and as many on the ladder with noise from `draws`.
    pub fn add(&mut self, lab: &GbmLab, noise: &[Lanes], draws: &mut dyn Draws, count: usize) {
        let (stock, exact) = (lab.stock, exact_prices(lab.stock, noise));
        for (squares, (scheme, ..)) in self.squares.iter_mut().zip(SCHEMES) {
            squares.extend(&squared_gaps(stock, scheme, noise, &exact)[..count]);
        }
        let mut least = [f64::INFINITY; LANES];
        for row in noise {
            least.iter_mut().zip(row).for_each(|(least, &dw)| *least = if dw < *least { dw } else { *least });
        }
        let turns = |&&dw: &&f64| stock.factor(Approximation::Euler, lab.dt(), dw) < 0.0;
        self.negative += least[..count].iter().filter(turns).count() as u64;

        let (mut noise, root_dt) = (vec![[0.0; LANES]; LADDER[0]], (stock.horizon / LADDER[0] as f64).sqrt());
        for row in &mut noise {
            draws.normals(row);
            *row = row.map(|z| z * root_dt);
        }
        let (exact, mut finest) = (exact_prices(stock, &noise), [[0.0; LANES]; 2]);
        for rung in 0..LADDER.len() {
            for (index, (scheme, ..)) in SCHEMES.into_iter().enumerate() {
                let squares = squared_gaps(stock, scheme, &noise, &exact);
                self.ladder[index][rung].extend(&squares[..count]);
                match rung {
                    0 => finest[index] = squares,
                    SLOPE_RUNG => self.slope_ends[index].extend(&finest[index][..count], &squares[..count]),
                    _ => {}
                }
            }
            coarsen(&mut noise);
        }
    }

    /// Both ends of the slope come from the same paths, so its error takes their covariance into account.
    fn order_estimate(&self, index: usize) -> Option<Estimate> {
        let [fine, coarse] = [0, SLOPE_RUNG].map(|rung| &self.ladder[index][rung]);
        let (low, high) = (fine.mean()?, coarse.mean()?);
        let variance = fine.variance()? / (low * low) + coarse.variance()? / (high * high)
            - 2.0 * self.slope_ends[index].covariance()? / (low * high);
        let se = (variance / fine.count() as f64).sqrt() / (2.0 * SLOPE_RUNG as f64 * std::f64::consts::LN_2);
        Some(coarse.as_skewed(Estimate::new(order((high / low).sqrt())?, se)))
    }

    pub fn report(&self, lab: &GbmLab, noise: Option<&[f64]>, report: &mut Report) {
        let stock = lab.stock;
        report.figure(same_noise_figure(lab, noise.unwrap_or_default()));
        report.figure(self.strong_figure(lab));
        report.figure(weak_figure(lab));
        // The squared gap varies as the squared price does.
        let unsteady =
            (4.0 * stock.vol * stock.vol * stock.horizon).exp_m1() > (lab.trials as f64).sqrt().max(10.0);
        // A squared gap is far more skewed than a small sample of them shows.
        let enough = 400.0 * (4.8 * stock.vol * stock.vol * stock.horizon).exp();
        if unsteady {
            let text = "The mean squared gap rests on paths too rare for this many trials, so the measured gaps \
                        tend to fall short of the exact ones.";
            report.notice(Notice::warning("heavy-tail", text));
        }
        for (index, (scheme, name, id, role, _)) in SCHEMES.into_iter().enumerate() {
            let is_early = (self.squares[index].count() as f64) < enough;
            let gap = root_of_mean(&self.squares[index])
                .map(|gap| gap.affine(0.0, lab.spot).withheld_if(is_early, Doubt::FewSamples));
            let exact = |steps| stock.strong_error(scheme, steps);
            let readouts = [
                Readout::estimate(&format!("{id}_error"), &format!("{name}'s gap"), gap)
                    .exact(lab.spot * exact(lab.steps)),
                Readout::estimate(
                    &format!("{id}_order"),
                    &format!("{name}'s order"),
                    self.order_estimate(index),
                )
                .exact(order(exact(LADDER[SLOPE_RUNG]) / exact(LADDER[0]))),
            ];
            report.readouts.extend(readouts.map(|readout| readout.role(role).heavy_tailed(unsteady)));
        }
        let negative = Estimate::proportion(self.negative, self.squares[0].count());
        let chance = stock.chance_euler_goes_negative(lab.steps);
        let negative =
            Readout::estimate("euler_negative", "Euler below zero", negative).percent().exact(chance);
        report.readout(if chance > 1e-3 { negative } else { negative.minor() });
        if let Some(noise) = noise {
            let lines = [("exact", Role::Sample), ("euler", Role::Contrast), ("milstein", Role::Second)];
            for ((line, role), path) in lines.into_iter().zip(three_paths(lab, noise)) {
                report.outcome(line, format::number(path[lab.steps], 4), role);
            }
        }
    }

    fn strong_figure(&self, lab: &GbmLab) -> Figure {
        let theory = SCHEMES
            .map(|(scheme, ..)| over_the_ladder(&|steps| lab.spot * lab.stock.strong_error(scheme, steps)));
        let mut figure = log_log("strong", "A path's error", "rms gap", &theory.concat());
        for (((_, name, _, role, shape), line), rungs) in SCHEMES.into_iter().zip(theory).zip(&self.ladder) {
            figure.add(Layer::curve(&format!("{name}, exactly"), role, line).size(1.25));
            let point = |(steps, squares): (usize, &Moments)| {
                Some((steps as f64, root_of_mean(squares)?.affine(0.0, lab.spot)))
            };
            let points: Vec<_> = LADDER.into_iter().zip(rungs).filter_map(point).collect();
            figure.add(path_figures::dots(name, role, &points).shape(shape).keyed());
        }
        figure
    }
}

fn weak_figure(lab: &GbmLab) -> Figure {
    let line = over_the_ladder(&|steps| lab.spot * lab.stock.weak_error(steps).abs());
    let mut figure = log_log("weak", "The mean's error", "bias", &line);
    figure.add(Layer::curve("both schemes", Role::Exact, line).size(1.5));
    figure.note(if lab.stock.drift == 0.0 { "none without a drift" } else { "both schemes, exactly" })
}

fn over_the_ladder(error: &dyn Fn(usize) -> f64) -> Vec<Point> {
    LADDER.into_iter().rev().map(|steps| (steps as f64, error(steps))).collect()
}

/// Axes that hold `points`.
fn log_log(id: &str, title: &str, label: &str, points: &[Point]) -> Figure {
    let least = points.iter().map(|point| point.1).filter(|&y| y > 0.0).fold(f64::INFINITY, f64::min);
    Figure::plot(
        id,
        title,
        Axis::log("steps m", 0.85, 150.0),
        Axis::log(label, least / 1.6, path_figures::peak(points) * 1.6),
    )
}

/// The exact prices, Euler's and Milstein's.
fn three_paths(lab: &GbmLab, noise: &[f64]) -> [Vec<f64>; 3] {
    [None, Some(Approximation::Euler), Some(Approximation::Milstein)].map(|scheme| {
        let mut path = vec![lab.spot];
        for (step, &dw) in noise.iter().enumerate() {
            let exact = || lab.stock.log_factor(lab.dt(), dw).exp();
            path.push(
                path[step] * scheme.map_or_else(exact, |scheme| lab.stock.factor(scheme, lab.dt(), dw)),
            );
        }
        path
    })
}

fn same_noise_figure(lab: &GbmLab, noise: &[f64]) -> Figure {
    let paths = three_paths(lab, noise);
    let extreme = |pick: fn(f64, f64) -> f64| paths.iter().flatten().copied().fold(lab.spot, pick);
    let (low, high) =
        path_figures::padded(extreme(f64::min).min(0.9 * lab.spot), extreme(f64::max).max(1.1 * lab.spot));
    let x = charts::time_axis(lab.stock.horizon);
    let mut figure =
        Figure::plot("same-noise", "One noise", x, Axis::new("price", low, high)).note(charts::THIS_TRIAL);
    if low < 0.0 {
        figure.add(Layer::horizontal("zero", Role::Muted, 0.0));
    }
    let times = even_times(lab.stock.horizon, lab.steps);
    let [exact, euler, milstein] = paths.map(|path| charts::path(&times, &path));
    let layers = [
        Layer::curve("exact", Role::Sample, exact).size(3.0),
        Layer::curve("Euler", Role::Contrast, euler).size(1.5),
        Layer::curve("Milstein", Role::Second, milstein).dashed(),
    ];
    layers.into_iter().for_each(|layer| figure.add(layer.keyed().during(0.0, 1.0)));
    figure
}
