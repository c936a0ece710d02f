//! The exact value of a typed payoff that reads the price on dates, from those of payoffs on a final price.

use super::typed;
use crate::finance::contract::Contract;
use crate::finance::payoff::Typed;
use crate::process::model::Model;

/// As `typed`, and also the value of
/// - a payoff of one date's price, which is a European option that is paid late;
/// - a payoff of the return between two dates, or the earlier price times one, such as a forward-start option;
/// - a sum of any of these, such as a cliquet.
pub fn dated(payoff: &Typed, option: &Contract, model: &Model, steps: usize) -> Option<f64> {
    if payoff.dates().is_empty() {
        return typed(payoff, option, model, steps);
    }
    let value = |term: &Typed| {
        if term.dates().is_empty() {
            return typed(term, option, model, steps);
        }
        let (start, end, growth) = match term.price_times()?[..] {
            [] => (0.0, option.maturity, 1.0),
            [end] => (0.0, end, 1.0),
            // The return is independent of the earlier price, unless the variance has a memory.
            [start, end] if !matches!(model, Model::Heston(_)) => {
                let degree = term.degree().filter(|&degree| degree == 0.0 || degree == 1.0)?;
                (start, end, (degree * option.carry() * start).exp())
            }
            _ => return None,
        };
        let period = Contract { maturity: end - start, ..*option };
        let value = typed(&term.ending_at(end), &period, model, 1)?;
        Some(growth * value * option.discount() / period.discount())
    };
    value(payoff).or_else(|| payoff.terms().iter().map(value).sum())
}
