//! Running labs in tests.

use crate::engine::{link::Link, readout::Readout, report::Refusal, report::Report, run::Run};
use crate::stats::estimate::Estimate;

/// A run of `link`, as in `hedging?vol=0.3`, fitted and ready for its first trial.
pub fn open(link: &str) -> Result<Run, Vec<Refusal>> {
    let mut run = super::registry::open(&Link::read(link), crate::native_clock)?;
    run.fit(&mut |_| {});
    Ok(run)
}

pub fn try_finish(link: &str) -> Result<Report, Vec<Refusal>> {
    let mut run = open(link)?;
    run.advance_to(run.trials);
    run.report().map_err(|refusal| vec![refusal])
}

#[track_caller]
pub fn finish(link: &str) -> Report {
    match try_finish(link) {
        Ok(report) => report,
        Err(refusals) => panic!("{link} is refused: {refusals:?}"),
    }
}

#[track_caller]
pub fn refusal(link: &str) -> Refusal {
    match try_finish(link) {
        Ok(_) => panic!("{link} is not refused"),
        Err(mut refusals) => refusals.remove(0),
    }
}

impl Report {
    #[track_caller]
    pub fn get(&self, id: &str) -> &Readout {
        let Some(readout) = self.readouts.iter().find(|readout| readout.id == id) else {
            panic!("no readout {id}")
        };
        readout
    }

    pub fn estimate(&self, id: &str) -> Option<Estimate> {
        self.get(id).as_estimate()
    }

    pub fn notice_text(&self, id: &str) -> Option<&str> {
        self.notices.iter().find(|notice| notice.id == id).map(|notice| notice.text.as_str())
    }
}
