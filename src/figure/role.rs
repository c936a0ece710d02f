//! What a colour means. The colours themselves are in `www/styles/tokens.css`.

use serde::{Deserialize, Serialize};
use tsify::Tsify;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, Tsify)]
#[serde(rename_all = "lowercase")]
pub enum Role {
    /// Theory: exact values, targets, densities. The colour of ink.
    Exact,
    /// What is simulated. Blue.
    Sample,
    /// What is rejected, lost, biased or wrong. Orange.
    Contrast,
    /// What steers the method: an envelope, a barrier, an input. Purple.
    Guide,
    /// Further series: green, magenta and gold.
    Second,
    Third,
    Fourth,
    /// Background. Grey.
    Muted,
}

impl Role {
    /// A role for each of several series of equal standing.
    pub fn series(index: usize) -> Self {
        use Role::*;
        [Sample, Contrast, Second, Guide, Fourth, Third, Muted][index % 7]
    }
}
