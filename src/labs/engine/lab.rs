//! What a lab is, and the form in which the engine holds any of them.

use std::any::Any;

use serde::{Deserialize, Serialize, de::DeserializeOwned};

use super::chunk::Chunk;
use super::param::Spec;
use super::report::{Refusal, Report};
use super::settings::Settings;
use crate::stats::merge::Merge;

pub trait Lab: Sized + 'static {
    const SPEC: Spec;

    type Tally: Merge + Clone + Serialize + DeserializeOwned;

    /// Runs in every worker on every change, so exact values that are slow to compute wait for `report`.
    fn new(settings: &Settings) -> Result<Self, Refusal>;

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

    fn simulate(&self, chunk: &mut Chunk) -> Self::Tally;

    /// Refuses when the trials show the settings to be unsound, as when a typed formula is undefined.
    fn report(&self, tally: &Self::Tally) -> Result<Report, Refusal>;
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

/// A lab's tally with its type hidden.
pub(super) type AnyTally = Box<dyn Any>;

/// A lab with its types hidden.
pub(super) trait AnyLab {
    fn chunk_trials(&self) -> u64;
    fn trial_limit(&self) -> Option<u64>;
    fn fit(&self, progress: &mut dyn FnMut(f64)) -> Packed;
    fn adopt(&mut self, fitted: &Packed);
    fn simulate(&self, chunk: &mut Chunk) -> Packed;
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

    fn simulate(&self, chunk: &mut Chunk) -> Packed {
        Packed::new(&Lab::simulate(self, chunk))
    }

    fn unpack(&self, tally: &Packed) -> AnyTally {
        Box::new(tally.unpack::<L::Tally>())
    }

    #[inline(never)]
    fn merge(&self, earlier: &mut AnyTally, later: &AnyTally) {
        earlier.downcast_mut::<L::Tally>().expect(OWN).merge(later.downcast_ref().expect(OWN));
    }

    fn report(&self, whole: &AnyTally, tail: Option<&AnyTally>) -> Result<Report, Refusal> {
        let joined = tail.map(|tail| {
            let mut joined: AnyTally = Box::new(whole.downcast_ref::<L::Tally>().expect(OWN).clone());
            AnyLab::merge(self, &mut joined, tail);
            joined
        });
        Lab::report(self, joined.as_ref().unwrap_or(whole).downcast_ref().expect(OWN))
    }
}

const OWN: &str = "this lab's tally";

type Opener = fn(&Settings) -> Result<Box<dyn AnyLab>, Refusal>;

/// A lab's line in the registry.
#[derive(Clone, Copy)]
pub struct Entry {
    pub spec: &'static Spec,
    /// None in a module that was built without this lab's code.
    pub(super) open: Option<Opener>,
}

impl Entry {
    /// `LABS=gbm,heston` in the build's environment compiles those labs alone: quicker, and a smaller module.
    pub const fn of<L: Lab>() -> Self {
        let open: Opener = |settings| Ok(Box::new(L::new(settings)?));
        Self {
            spec: const { &L::SPEC },
            open: if is_listed(option_env!("LABS"), L::SPEC.id) { Some(open) } else { None },
        }
    }

    #[cfg(test)]
    pub fn is_built(&self) -> bool {
        self.open.is_some()
    }
}

/// Whether a list with commas, if there is one, names `id`.
const fn is_listed(list: Option<&str>, id: &str) -> bool {
    let Some(wanted) = list else { return true };
    let (wanted, id) = (wanted.as_bytes(), id.as_bytes());
    let (mut start, mut end) = (0, 0);
    while end <= wanted.len() {
        if end == wanted.len() || wanted[end] == b',' {
            if wanted.split_at(end).0.split_at(start).1.eq_ignore_ascii_case(id) {
                return true;
            }
            start = end + 1;
        }
        end += 1;
    }
    false
}
