//! What every lab stands on: link -> settings -> chunks of trials -> tallies -> report.

pub mod chunk;
pub mod field;
pub mod lab;
pub mod link;
pub mod param;
pub mod readout;
pub mod report;
pub mod run;
pub mod settings;
