//! One run of one lab: it simulates any chunk, merges tallies in chunk order, and reports.

use super::chunk::Span;
use super::guard::{self, Progress};
use super::lab::{AnyLab, AnyTally, Entry, Packed};
use super::link::Link;
use super::param::Control;
use super::report::{Refusal, Report};
use super::values::{TRIALS, Values};
use crate::figure::Table;
use crate::random::stream::Stream;
use crate::stats::estimate::{Basis, Doubt, FEWEST_SAMPLES};

/// The most raw trials that one export holds.
pub const MAX_EXPORTED_TRIALS: u64 = 100_000;

pub struct Run {
    entry: &'static Entry,
    lab: Box<dyn AnyLab>,
    seed: u64,
    pub trials: u64,
    pub chunk_trials: u64,
    clock: fn() -> f64,
    fitted: Packed,
    /// The whole chunks so far, and how many they are.
    whole: Option<AnyTally>,
    chunks: u64,
    /// The part of the next chunk, which a longer part replaces.
    tail: Option<(AnyTally, u64)>,
}

impl Run {
    /// `fit` or `adopt` comes next.
    pub fn open(entry: &'static Entry, link: &Link, clock: fn() -> f64) -> Result<Self, Vec<Refusal>> {
        let mut values = Values::read(entry, link)?;
        let lab = (entry.open)(&mut values).map_err(|refusal| vec![refusal])?;
        Ok(Self {
            entry,
            seed: values.seed,
            trials: values.trials.min(lab.trial_limit().unwrap_or(u64::MAX)),
            chunk_trials: lab.chunk_trials(),
            lab,
            clock,
            fitted: Packed::default(),
            whole: None,
            chunks: 0,
            tail: None,
        })
    }

    pub fn fit(&mut self, progress: &mut dyn FnMut(f64)) -> Packed {
        let fitted = self.lab.fit(progress);
        self.adopt(fitted.clone());
        fitted
    }

    pub fn adopt(&mut self, fitted: Packed) {
        self.lab.adopt(&fitted);
        self.fitted = fitted;
    }

    /// Takes new values of display-only parameters and keeps the trials.
    pub fn redisplay(&mut self, link: &Link) -> Result<(), Vec<Refusal>> {
        self.lab = Self::open(self.entry, link, self.clock)?.lab;
        self.lab.adopt(&self.fitted);
        Ok(())
    }

    fn span(&self, index: u64, count: u64) -> Span {
        let (first, stream) = (index * self.chunk_trials, Stream::new(self.seed, index));
        Span { first, count: count as usize, stream, clock: self.clock }
    }

    /// The tally of the first `count` trials of chunk `index`.
    pub fn simulate(&self, index: u64, count: u64) -> Packed {
        self.lab.simulate(self.span(index, count))
    }

    /// Takes the tally of the first `count` trials of the next chunk.
    pub fn absorb(&mut self, tally: &Packed, count: u64) {
        let tally = self.lab.unpack(tally);
        if count < self.chunk_trials {
            self.tail = Some((tally, count));
            return;
        }
        match &mut self.whole {
            Some(whole) => self.lab.merge(whole, &tally),
            None => self.whole = Some(tally),
        }
        (self.chunks, self.tail) = (self.chunks + 1, None);
    }

    pub fn counted(&self) -> u64 {
        self.chunks * self.chunk_trials + self.tail.as_ref().map_or(0, |(_, count)| *count)
    }

    /// Simulates here, without workers, until `trials` are counted.
    pub fn advance_to(&mut self, trials: u64) {
        while self.counted() < trials.min(self.trials) {
            let count = self.chunk_trials.min(trials.min(self.trials) - self.chunks * self.chunk_trials);
            self.absorb(&self.simulate(self.chunks, count), count);
        }
    }

    pub fn report(&self) -> Result<Report, Refusal> {
        let (mut report, done) = (self.labs_report()?, self.counted());
        let most = if let Control::Number(range) = TRIALS.control { range.max as u64 } else { u64::MAX };
        let limit = self.lab.trial_limit().unwrap_or(most);
        guard::inspect(&mut report, Progress { done, planned: self.trials, limit });
        if done < FEWEST_SAMPLES {
            // The page says this once, for all of them.
            let few =
                report.readouts.iter_mut().filter(|one| one.basis == Basis::Withheld(Doubt::FewSamples));
            few.for_each(|readout| readout.basis = Basis::Normal);
        }
        Ok(report)
    }

    fn labs_report(&self) -> Result<Report, Refusal> {
        let tail = self.tail.as_ref().map(|(tally, _)| tally);
        match (&self.whole, tail) {
            (Some(whole), _) => self.lab.report(whole, tail),
            (None, Some(tail)) => self.lab.report(tail, None),
            (None, None) => {
                // Before the first trial, the algorithm's lines stand ready, without their numbers.
                let of = |count| self.lab.report(&self.lab.unpack(&self.simulate(0, count)), None);
                let mut steps = of(self.trials.min(1))?.steps;
                steps.iter_mut().for_each(|step| (step.value, step.role) = (String::new(), None));
                Ok(Report { steps, ..of(0)? })
            }
        }
    }

    /// Starts again on other streams, and keeps what the lab has worked out.
    #[cfg(test)]
    pub fn reseed(&mut self, seed: u64) {
        (self.seed, self.whole, self.chunks, self.tail) = (seed, None, 0, None);
    }

    /// The first `trials` raw trials, up to the limit of an export.
    pub fn raw_trials(&self, trials: u64) -> Table {
        let trials = trials.min(self.trials).min(MAX_EXPORTED_TRIALS);
        let mut table = Table::new(&["trial"]);
        for index in 0..trials.div_ceil(self.chunk_trials) {
            let count = self.chunk_trials.min(trials - index * self.chunk_trials);
            self.lab.export(self.span(index, count), &mut table);
        }
        table
    }
}
