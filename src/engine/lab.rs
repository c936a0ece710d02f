//! What a lab is, and the form in which the engine holds any of them.

use std::any::Any;

use serde::{Deserialize, Serialize, de::DeserializeOwned};

use super::chunk::{Chunk, Span};
use super::consistency;
use super::kept::Kept;
use super::param::{Param, Spec};
use super::report::{Refusal, Report};
use super::row::Row;
use super::settings::{Declared, FromValues};
use super::values::Values;
use crate::figure::Table;
use crate::stats::merge::Merge;

pub trait Lab: Sized + 'static {
    type Settings: Declared;

    /// What all the trials add up to.
    type Tally: Merge + Clone + Serialize + DeserializeOwned;

    /// The numbers of one trial: a point of a figure, a row of the export.
    type Trial: Clone + Serialize + DeserializeOwned;

    /// What is too large to build for every trial of an export, such as a whole path; `()` if there is nothing.
    type Detail: Clone + Serialize + DeserializeOwned;

    /// Runs in every worker on every change, so exact values that are slow to compute wait for `report`.
    fn new(settings: &Self::Settings) -> Result<Self, Refusal>;

    /// Links replay by it, so it depends on the settings alone and never changes once released.
    fn chunk_trials(&self) -> u64;

    /// The number of trials that there are, where data or a sequence sets one.
    fn trial_limit(&self) -> Option<u64> {
        None
    }

    /// Work that comes before any trial, done once and told as a share from 0 to 1.
    fn fit(&self, _progress: &mut dyn FnMut(f64)) -> Packed {
        Packed::default()
    }

    /// Every worker's copy of the lab takes what `fit` gave.
    fn adopt(&mut self, _fitted: &Packed) {}

    /// How many of the first trials the engine keeps for the report, beside the latest.
    fn trials_shown(&self) -> usize {
        0
    }

    /// The same for their details.
    fn details_shown(&self) -> usize {
        0
    }

    /// And for their lines.
    fn lines_shown(&self) -> usize {
        0
    }

    /// Draws, values and tallies the chunk's trials, and offers each to the chunk.
    fn simulate(&self, chunk: &mut Chunk<Self>) -> Self::Tally;

    /// A trial as the export has it.
    fn row(&self, trial: &Self::Trial) -> Row;

    /// Refuses when the trials show the settings to be unsound, as when a typed formula is undefined.
    fn report(&self, tally: &Self::Tally, kept: &Kept<Self>) -> Result<Report, Refusal>;
}

/// A value on its way between workers.
#[derive(Clone, Default)]
pub struct Packed(pub Vec<u8>);

impl Packed {
    pub fn new<T: Serialize>(value: &T) -> Self {
        Self(postcard::to_allocvec(value).expect("plain data"))
    }

    pub fn unpack<'a, T: Deserialize<'a>>(&'a self) -> T {
        postcard::from_bytes(&self.0).expect("bytes that this module packed")
    }
}

/// All that comes of some consecutive trials.
type Tallied<L> = (<L as Lab>::Tally, Kept<L>);

/// The same with its type hidden.
pub(super) type AnyTally = Box<dyn Any>;

/// A lab with its types hidden.
pub(super) trait AnyLab {
    fn chunk_trials(&self) -> u64;
    fn trial_limit(&self) -> Option<u64>;
    fn fit(&self, progress: &mut dyn FnMut(f64)) -> Packed;
    fn adopt(&mut self, fitted: &Packed);
    fn simulate(&self, span: Span) -> Packed;
    /// Adds a row for each trial.
    fn export(&self, span: Span, table: &mut Table);
    fn unpack(&self, tally: &Packed) -> AnyTally;
    fn merge(&self, earlier: &mut AnyTally, later: &AnyTally);
    /// Reports on `whole` followed by `tail`, and changes neither.
    fn report(&self, whole: &AnyTally, tail: Option<&AnyTally>) -> Result<Report, Refusal>;
}

impl<L: Lab> AnyLab for L {
    fn chunk_trials(&self) -> u64 {
        Lab::chunk_trials(self)
    }

    fn trial_limit(&self) -> Option<u64> {
        Lab::trial_limit(self)
    }

    fn fit(&self, progress: &mut dyn FnMut(f64)) -> Packed {
        Lab::fit(self, progress)
    }

    fn adopt(&mut self, fitted: &Packed) {
        Lab::adopt(self, fitted);
    }

    fn simulate(&self, span: Span) -> Packed {
        Packed::new(&tallied(self, Chunk::for_display(self, span)))
    }

    fn export(&self, span: Span, table: &mut Table) {
        let (_, kept) = tallied(self, Chunk::for_export(span));
        kept.trials.first().iter().for_each(|trial| self.row(trial).add_to(table));
    }

    fn unpack(&self, tally: &Packed) -> AnyTally {
        Box::new(tally.unpack::<Tallied<L>>())
    }

    #[inline(never)]
    fn merge(&self, earlier: &mut AnyTally, later: &AnyTally) {
        let (tally, kept) = earlier.downcast_mut::<Tallied<L>>().expect(OWN);
        let (later_tally, later_kept) = later.downcast_ref::<Tallied<L>>().expect(OWN);
        tally.merge(later_tally);
        kept.merge(later_kept);
    }

    fn report(&self, whole: &AnyTally, tail: Option<&AnyTally>) -> Result<Report, Refusal> {
        let joined = tail.map(|tail| {
            let mut joined: AnyTally = Box::new(whole.downcast_ref::<Tallied<L>>().expect(OWN).clone());
            AnyLab::merge(self, &mut joined, tail);
            joined
        });
        let (tally, kept) = joined.as_ref().unwrap_or(whole).downcast_ref::<Tallied<L>>().expect(OWN);
        Lab::report(self, tally, kept)
    }
}

/// Not inlined, so that the module holds each kernel once.
#[inline(never)]
fn tallied<L: Lab>(lab: &L, mut chunk: Chunk<L>) -> Tallied<L> {
    (Lab::simulate(lab, &mut chunk), chunk.into_kept())
}

const OWN: &str = "this lab's tally";

type Opener = fn(&mut Values) -> Result<Box<dyn AnyLab>, Refusal>;

/// A lab's line in the registry.
#[derive(Clone, Copy)]
pub struct Entry {
    pub spec: &'static Spec,
    pub params: &'static [Param],
    pub(super) open: Opener,
}

impl Entry {
    pub const fn of<L: Lab>(spec: &'static Spec) -> Self {
        let params = L::Settings::PARAMS;
        consistency::check(params, spec.presets);
        Self { spec, params, open: |values| Ok(Box::new(L::new(&L::Settings::take(values))?)) }
    }
}
