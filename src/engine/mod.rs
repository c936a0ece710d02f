//! What every lab stands on: link -> settings -> chunks of trials -> tallies -> report.

pub mod choice;
pub mod chunk;
mod consistency;
pub mod field;
pub mod guard;
pub mod kept;
pub mod lab;
pub mod link;
pub mod param;
pub mod param_id;
pub mod printed;
pub mod readout;
pub mod report;
pub mod row;
pub mod run;
pub mod setting;
pub mod settings;
pub mod values;
