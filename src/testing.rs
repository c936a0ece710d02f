//! What the tests share: the reference values, and assertions with honest tolerances.

use serde_json::Value;

use crate::finance::contract::{Contract, Kind};
use crate::stats::estimate::Estimate;

/// One case of a family in `tests/reference/reference.json`.
#[derive(Debug)]
pub struct Case(pub Value);

pub fn reference(family: &str) -> Vec<Case> {
    let all: Value = serde_json::from_str(include_str!("../tests/reference/reference.json")).unwrap();
    let cases = all[family]["cases"].as_array().unwrap_or_else(|| panic!("no family {family}"));
    assert!(!cases.is_empty());
    cases.iter().cloned().map(Case).collect()
}

impl Case {
    pub fn input(&self, name: &str) -> f64 {
        self.0["inputs"][name].as_f64().unwrap_or_else(|| panic!("no input {name}"))
    }

    pub fn output(&self, name: &str) -> f64 {
        self.0[name].as_f64().unwrap_or_else(|| panic!("no output {name}"))
    }

    pub fn value(&self) -> f64 {
        self.output("value")
    }

    /// The accuracy of the reference alone.
    pub fn tolerance(&self) -> f64 {
        self.output("abs_tol")
    }

    pub fn steps(&self) -> usize {
        self.input("n") as usize
    }

    pub fn contract(&self) -> Contract {
        Contract {
            kind: if self.0["inputs"]["kind"] == "put" { Kind::Put } else { Kind::Call },
            spot: self.input("spot"),
            strike: self.input("strike"),
            rate: self.input("rate"),
            dividend: self.input("dividend"),
            maturity: self.input("maturity"),
        }
    }

    /// The inputs as the keys of a link.
    pub fn query(&self) -> String {
        let pair = |(name, value): (&String, &Value)| {
            let key = if name == "n" { "steps" } else { name };
            format!("{key}={}", value.as_str().map_or_else(|| value.to_string(), str::to_owned))
        };
        self.0["inputs"].as_object().unwrap().iter().map(pair).collect::<Vec<_>>().join("&")
    }
}

#[track_caller]
pub fn assert_close(found: f64, expected: f64, tolerance: f64) {
    assert!((found - expected).abs() <= tolerance, "found {found}, expected {expected} ± {tolerance}");
}

/// Within four standard errors, which a correct estimate misses once in 16,000 times.
#[track_caller]
pub fn assert_within_error(estimate: impl Into<Option<Estimate>>, exact: f64) {
    let estimate = estimate.into().expect("an estimate");
    assert_close(estimate.value, exact, 4.0 * estimate.error_towards(exact).expect("an interval"));
}
