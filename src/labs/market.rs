//! The market parameters, which mean the same in every lab. Their defaults are the three-month 40 call.

use super::prelude::*;

/// The most dates that a path may have.
pub const MAX_STEPS: f64 = 20_000.0;

options!(Kind { Call: ("call", "Call"), Put: ("put", "Put") });

pub const SPOT: Setting<f64> =
    Setting::number("Spot", "40", 1e-6, 1e9).symbol("S₀").slider(10.0, 160.0).shared_as("spot");
pub const STRIKE: Setting<f64> =
    Setting::number("Strike", "40", 1e-6, 1e9).symbol("K").slider(10.0, 160.0).shared_as("strike");
pub const RATE: Setting<f64> = Setting::percent("Interest", "0.08", -0.5, 0.5)
    .symbol("r")
    .slider(-0.02, 0.15)
    .help("A year, compounded continuously")
    .more()
    .shared_as("rate");
pub const DIVIDEND: Setting<f64> = Setting::percent("Dividend", "0", -0.5, 0.5)
    .symbol("q")
    .slider(0.0, 0.15)
    .help("A yield a year, paid continuously")
    .more()
    .shared_as("dividend");
pub const VOL: Setting<f64> =
    Setting::percent("Volatility", "0.3", 0.0, 3.0).symbol("σ").slider(0.01, 1.0).shared_as("vol");
pub const MATURITY: Setting<f64> = Setting::number("Maturity", "0.25", 0.001, 50.0)
    .symbol("T")
    .unit("years")
    .slider(0.05, 3.0)
    .shared_as("maturity");
pub const KIND: Setting<Kind> = Setting::choice("Option").shared_as("kind");
pub const DRIFT: Setting<f64> = Setting::percent("Drift", "0.08", -1.0, 1.0)
    .symbol("μ")
    .slider(-0.2, 0.3)
    .help("The expected growth rate of the price")
    .shared_as("drift");
pub const STEPS: Setting<usize> =
    Setting::whole("Dates", "12", 1.0, MAX_STEPS).symbol("m").log_slider(1.0, 500.0).shared_as("steps");
pub const IMPLIED_VOL: Setting<f64> = Setting::percent("Implied vol", "0.2", 0.0, 3.0)
    .symbol("σᵢ")
    .slider(0.05, 0.6)
    .role(Role::Guide)
    .help("The volatility at which the option is sold")
    .shared_as("implied_vol");
pub const COST: Setting<f64> = Setting::percent("Trading cost", "0", 0.0, 0.1)
    .slider(0.0, 0.01)
    .help("The share of each trade's value that is lost")
    .shared_as("cost");

/// The option of a lab whose settings have a field for each of these.
macro_rules! contract {
    ($settings:expr) => {{
        let Settings { kind, spot, strike, rate, dividend, maturity, .. } = *$settings;
        Contract { kind, spot, strike, rate, dividend, maturity }
    }};
}
pub(crate) use contract;
