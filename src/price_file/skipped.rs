//! The rows that gave no price, counted by reason.

use super::quoted;

const EXAMPLES: usize = 3;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Reason {
    Missing,
    UnreadablePrice,
    NotPositive,
    UnreadableDate,
    Misaligned,
    RepeatedDate,
    EarlierInDay,
    OtherPeriod,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Skipped {
    pub reason: Reason,
    pub count: usize,
    /// The first few different values, each with its line.
    pub examples: Vec<(usize, String)>,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Skips(pub Vec<Skipped>);

impl Skips {
    pub fn add(&mut self, reason: Reason, line: usize, value: &dyn Fn() -> String) {
        let at = self.0.iter().position(|skipped| skipped.reason == reason).unwrap_or_else(|| {
            self.0.push(Skipped { reason, count: 0, examples: Vec::new() });
            self.0.len() - 1
        });
        let skipped = &mut self.0[at];
        skipped.count += 1;
        if skipped.examples.len() < EXAMPLES {
            let value = value();
            if skipped.examples.iter().all(|(_, seen)| *seen != value) {
                skipped.examples.push((line, value));
            }
        }
    }

    pub fn count(&self, reason: Reason) -> usize {
        self.0.iter().find(|skipped| skipped.reason == reason).map_or(0, |skipped| skipped.count)
    }

    pub fn total(&self) -> usize {
        self.0.iter().map(|skipped| skipped.count).sum()
    }

    /// A sentence that gives every count, with examples; none if no row was skipped.
    pub fn account(&self) -> Option<String> {
        let total = self.total();
        let reasons: Vec<String> = self.0.iter().map(Skipped::words).collect();
        let rows = if total == 1 { "row was" } else { "rows were" };
        (total > 0).then(|| format!("{total} {rows} skipped: {}.", reasons.join("; ")))
    }
}

impl Skipped {
    fn words(&self) -> String {
        let reason = match self.reason {
            Reason::Missing => "with no price",
            Reason::UnreadablePrice => "with an unreadable price",
            Reason::NotPositive => "with a price of zero or less",
            Reason::UnreadableDate => "with an unreadable date",
            Reason::Misaligned => "with the wrong number of cells",
            Reason::RepeatedDate => "with a repeated date, whose last row is kept",
            Reason::EarlierInDay => "from earlier in a day, whose last price is kept",
            Reason::OtherPeriod => "for another length of period, such as a year among months",
        };
        let example = |(line, value): &(usize, String)| {
            format!("{} on line {line}", if value.is_empty() { "a blank".into() } else { quoted(value) })
        };
        let examples: Vec<String> = self.examples.iter().map(example).collect();
        format!("{} {reason} ({})", self.count, examples.join(", "))
    }
}
