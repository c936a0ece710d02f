//! The kernels of Monte Carlo Lab. In a browser they run as WebAssembly; natively, [`run`] replays a link.

mod engine;
mod figure;
mod finance;
mod labs;
mod math;
mod price_file;
mod process;
mod random;
mod stats;
#[cfg(test)]
mod testing;
mod web;

use std::{sync::LazyLock, time::Instant};

use engine::{link::Link, report::Refusal};

/// Runs a link to its end and gives the readouts as CSV, or says why its settings are refused.
/// `extra` holds further keys, unescaped, such as the text of a price file.
///
/// ```
/// let readouts = monte_carlo_lab::run("#/box-muller?seed=1&trials=1000", &[]).unwrap();
/// assert!(readouts.contains("variance_x"));
/// ```
pub fn run(link: &str, extra: &[(&str, &str)]) -> Result<String, String> {
    let told = |refusal: &Refusal| format!("{}: {}", refusal.field, refusal.message);
    let mut whole = Link::read(link);
    whole.keys.extend(extra.iter().map(|&(key, value)| (key.into(), value.into())));
    let mut run = labs::registry::open(&whole, native_clock)
        .map_err(|all| all.iter().map(told).collect::<Vec<_>>().join("\n"))?;
    run.fit(&mut |_| {});
    run.advance_to(run.trials);
    Ok(run.report().map_err(|refusal| told(&refusal))?.readout_table().csv(link))
}

fn native_clock() -> f64 {
    static START: LazyLock<Instant> = LazyLock::new(Instant::now);
    1e3 * START.elapsed().as_secs_f64()
}
