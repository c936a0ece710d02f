//! The market parameters, which mean the same in every lab. Their defaults are the three-month 40 call.

use super::prelude::*;
use crate::finance::contract::{Contract, Kind};

/// The most dates that a path may have.
pub const MAX_STEPS: f64 = 20_000.0;

pub const SPOT: Param = Param::number("spot", "Spot", "40", 1e-6, 1e9).symbol("S₀").slider(10.0, 160.0);
pub const STRIKE: Param = Param::number("strike", "Strike", "40", 1e-6, 1e9).symbol("K").slider(10.0, 160.0);
pub const RATE: Param = Param::percent("rate", "Interest", "0.08", -0.5, 0.5)
    .symbol("r")
    .slider(-0.02, 0.15)
    .help("A year, compounded continuously")
    .more();
pub const DIVIDEND: Param = Param::percent("dividend", "Dividend", "0", -0.5, 0.5)
    .symbol("q")
    .slider(0.0, 0.15)
    .help("A yield a year, paid continuously")
    .more();
pub const VOL: Param = Param::percent("vol", "Volatility", "0.3", 0.0, 3.0).symbol("σ").slider(0.01, 1.0);
pub const MATURITY: Param =
    Param::number("maturity", "Maturity", "0.25", 0.001, 50.0).symbol("T").unit("years").slider(0.05, 3.0);
pub const KIND: Param = Param::choice("kind", "Option", &[("call", "Call"), ("put", "Put")]);
pub const DRIFT: Param = Param::percent("drift", "Drift", "0.08", -1.0, 1.0)
    .symbol("μ")
    .slider(-0.2, 0.3)
    .help("The expected growth rate of the price");
pub const STEPS: Param =
    Param::whole("steps", "Dates", "12", 1.0, MAX_STEPS).symbol("m").log_slider(1.0, 500.0);

/// For a lab that declares `kind`, `spot`, `strike`, `rate`, `dividend` and `maturity`.
pub fn contract(settings: &Settings) -> Contract {
    Contract {
        kind: if settings.choice("kind") == "put" { Kind::Put } else { Kind::Call },
        spot: settings.number("spot"),
        strike: settings.number("strike"),
        rate: settings.number("rate"),
        dividend: settings.number("dividend"),
        maturity: settings.number("maturity"),
    }
}
