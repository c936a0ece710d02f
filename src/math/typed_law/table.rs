//! A typed table of values and their probabilities.

use super::SLACK;
use crate::math::number::brief;

/// Its rows are in order of value, however they were typed.
#[derive(Clone, Debug)]
pub struct ProbabilityTable {
    values: Vec<f64>,
    cumulative: Vec<f64>,
}

impl ProbabilityTable {
    pub fn new(values: &[f64], probabilities: &[f64]) -> Result<Self, String> {
        if values.len() != probabilities.len() {
            let counts =
                format!("the values number {} and the probabilities {}", values.len(), probabilities.len());
            return Err(format!("Each value needs one probability, but {counts}."));
        }
        let (mut ordered, mut cumulative) = (Vec::new(), Vec::new());
        for (index, (&value, &probability)) in values.iter().zip(probabilities).enumerate() {
            if !(0.0..=1.0).contains(&probability) {
                let fault = if probability < 0.0 { "negative" } else { "above 1" };
                return Err(format!("Probability {} is {fault}: {}.", index + 1, brief(probability)));
            }
            let row = ordered.partition_point(|&earlier| earlier < value);
            if ordered.get(row) == Some(&value) {
                return Err(format!(
                    "The value {} appears a second time, as entry {}.",
                    brief(value),
                    index + 1
                ));
            }
            ordered.insert(row, value);
            cumulative.insert(row, probability);
        }
        let mut total = 0.0;
        for entry in &mut cumulative {
            total += *entry;
            *entry = total;
        }
        if (total - 1.0).abs() > SLACK {
            let (side, gap) =
                (if total > 1.0 { "too much" } else { "too little" }, brief((total - 1.0).abs()));
            return Err(format!(
                "The probabilities must sum to 1, but sum to {}: {gap} {side}.",
                brief(total)
            ));
        }
        // The last entry becomes exactly 1, so that every uniform finds a row.
        cumulative.iter_mut().for_each(|entry| *entry /= total);
        Ok(Self { values: ordered, cumulative })
    }

    pub fn values(&self) -> &[f64] {
        &self.values
    }

    pub fn cumulative(&self) -> &[f64] {
        &self.cumulative
    }

    pub fn probability(&self, row: usize) -> f64 {
        self.cumulative[row] - self.cumulative[..row].last().unwrap_or(&0.0)
    }

    pub fn cdf(&self, x: f64) -> f64 {
        *self.cumulative[..self.values.partition_point(|&value| value <= x)].last().unwrap_or(&0.0)
    }

    /// The expectation of a function of the row.
    pub fn expectation(&self, of_row: impl Fn(usize) -> f64) -> f64 {
        (0..self.values.len()).map(|row| self.probability(row) * of_row(row)).sum()
    }
}
