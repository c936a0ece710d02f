//! Replays a link natively: `cargo run --example run -- 'backtest?series=own' file=prices.csv`.
//! Each further argument names a key and the UTF-8 file that holds its value.

use std::{env, fs, process::ExitCode};

fn replay() -> Result<String, String> {
    let mut arguments = env::args().skip(1);
    let link = arguments.next().ok_or("usage: run LINK [KEY=FILE]...")?;
    let mut files = Vec::new();
    for argument in arguments {
        let (key, path) = argument.split_once('=').ok_or(format!("{argument}: expected KEY=FILE"))?;
        files.push((key.to_owned(), fs::read_to_string(path).map_err(|error| format!("{path}: {error}"))?));
    }
    let extra: Vec<_> = files.iter().map(|(key, text)| (key.as_str(), text.as_str())).collect();
    monte_carlo_lab::run(&link, &extra)
}

fn main() -> ExitCode {
    match replay() {
        Ok(readouts) => {
            print!("{readouts}");
            ExitCode::SUCCESS
        }
        Err(reason) => {
            eprintln!("{reason}");
            ExitCode::FAILURE
        }
    }
}
