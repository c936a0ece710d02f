//! How the narrated path got its value on the chosen date.

use super::spec::View;
use super::{Brownian, Path};
use crate::labs::prelude::*;
use crate::process::bridge::construction::Construction;

fn three(value: f64) -> String {
    format::fixed(value, 3)
}

/// As "0.5 + 0.125 × −1.2".
fn sum(start: f64, deviation: f64, normal: f64) -> String {
    format!("{} + {} × {}", three(start), three(deviation), three(normal))
}

impl Brownian {
    pub(super) fn narrate(&self, report: &mut Report, trial: &Path) {
        let Path { normals, motion, second } = trial;
        let date = if self.view == View::Construction { self.date_of(self.used - 1) } else { self.date };
        let draw = (0..self.dates()).position(|draw| self.date_of(draw) == date).unwrap_or(0);
        report.step("normal", format!("{}; {}", format::number(self.times[date], 4), three(normals[draw])));
        match &self.construction {
            Construction::Increments(root_steps) => {
                report.step("increment", sum(motion[date - 1], root_steps[date - 1], normals[date - 1]));
            }
            Construction::Bridge(_) if draw == 0 => {
                report.step("end", format!("{} × {}", three(self.horizon().sqrt()), three(normals[0])));
            }
            Construction::Bridge(bridge) => {
                let infill = bridge.infills()[draw];
                let (left, right) = (motion[infill.left], motion[infill.right]);
                report.step("neighbours", format!("{}, {}", three(left), three(right)));
                report.step(
                    "infill",
                    sum(left + infill.fraction * (right - left), infill.deviation, normals[draw]),
                );
            }
            Construction::Cholesky(lower) => {
                let more = if date > 1 { " + …" } else { "" };
                report.step(
                    "product",
                    format!("{} × {}{more}", three(lower[(date - 1, 0)]), three(normals[0])),
                );
            }
        }
        report.step("standard", three(motion[date]));
        report.outcome("position", three(self.position(date, motion[date])), Role::Sample);
        if let Some(second) = second {
            report.outcome("second", three(self.position(date, second[date])), Role::Third);
        }
    }
}
