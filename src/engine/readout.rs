//! A number under the figures, with its error and its exact value.

use serde::Serialize;
use tsify::Tsify;

use crate::figure::Role;
use crate::stats::estimate::{Basis, Doubt, Estimate};

#[derive(Clone, Debug, Serialize, Tsify)]
pub struct Readout {
    pub id: String,
    pub label: String,
    pub value: Option<f64>,
    /// One standard error.
    pub se: Option<f64>,
    /// The 95% interval. Without a standard error, it is not symmetric.
    pub interval: Option<(f64, f64)>,
    /// What the value estimates, by an independent route.
    pub exact: Option<f64>,
    pub role: Option<Role>,
    /// Listed with the lesson instead of under the figures.
    pub minor: bool,
    /// Known to differ from `exact` by more than chance.
    pub biased: bool,
    /// Measured on this device, so no seed replays it.
    pub measured: bool,
    #[serde(skip)]
    pub(super) note: String,
    #[serde(skip)]
    pub(super) basis: Basis,
    #[serde(skip)]
    pub(super) percent: bool,
    #[serde(skip)]
    pub(super) digits: Option<usize>,
}

impl Readout {
    /// A simulated value; none while there are too few trials.
    #[inline(never)]
    pub fn estimate(id: &str, label: &str, estimate: Option<Estimate>) -> Self {
        let readout = Self::maybe(id, label, estimate.map(|estimate| estimate.value));
        let Some(estimate) = estimate else { return readout };
        match estimate.interval() {
            Some((low, high)) if !(high - low).is_finite() => readout,
            interval => Self { se: estimate.se, interval, basis: estimate.basis, ..readout },
        }
    }

    pub fn as_estimate(&self) -> Option<Estimate> {
        Some(Estimate { value: self.value?, se: self.se, basis: self.basis })
    }

    /// Takes the interval away, where theory shows that it would mislead.
    pub fn withheld_if(self, is_doubtful: bool, doubt: Doubt) -> Self {
        if !is_doubtful || self.value.is_none() {
            return self;
        }
        Self { se: None, interval: None, basis: Basis::Withheld(doubt), ..self }
    }

    /// For a run whose trials are too few for the mean of a heavy tail, which then tends to fall short.
    pub fn heavy_tailed(self, is_heavy: bool) -> Self {
        Self { biased: self.biased || is_heavy, ..self }.withheld_if(is_heavy, Doubt::HeavyTail)
    }

    /// A value that has no sampling error.
    pub fn value(id: &str, label: &str, value: f64) -> Self {
        Self::maybe(id, label, Some(value))
    }

    #[inline(never)]
    pub fn maybe(id: &str, label: &str, value: Option<f64>) -> Self {
        debug_assert!(value.is_none_or(f64::is_finite), "readout {id} is {value:?}");
        let (id, label, value) = (id.into(), label.into(), value.filter(|value| value.is_finite()));
        Self {
            id,
            label,
            value,
            se: None,
            interval: None,
            basis: Basis::Normal,
            exact: None,
            role: None,
            minor: false,
            biased: false,
            measured: false,
            note: String::new(),
            percent: false,
            digits: None,
        }
    }

    pub fn exact(mut self, exact: impl Into<Option<f64>>) -> Self {
        let exact = exact.into();
        debug_assert!(exact.is_none_or(f64::is_finite), "the exact value of {} is {exact:?}", self.id);
        self.exact = exact.filter(|exact| exact.is_finite());
        self
    }

    /// A few words below the value, after the exact one.
    #[inline(never)]
    pub fn note(mut self, note: &str) -> Self {
        self.note = note.into();
        self
    }

    pub fn percent(mut self) -> Self {
        self.percent = true;
        self
    }

    /// The significant figures to print of a value that has no error to decide them.
    pub fn digits(mut self, digits: usize) -> Self {
        self.digits = Some(digits);
        self
    }

    pub fn role(mut self, role: Role) -> Self {
        self.role = Some(role);
        self
    }

    pub fn minor(mut self) -> Self {
        self.minor = true;
        self
    }

    pub fn biased(mut self, biased: bool) -> Self {
        self.biased = biased;
        self
    }

    pub fn measured(mut self) -> Self {
        self.measured = true;
        self
    }
}
