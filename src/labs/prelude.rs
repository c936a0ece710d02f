//! What nearly every lab uses.

pub use serde::{Deserialize, Serialize};

pub use super::engine::chunk::{Chunk, trials_for_cost};
pub use super::engine::lab::{Entry, Lab, Packed};
pub use super::engine::param::{Param, Preset, Spec};
pub use super::engine::readout::Readout;
pub use super::engine::report::{Layout, Menu, Notice, Refusal, Report};
pub use super::engine::settings::Settings;
pub(super) use super::{charts, market};
pub use crate::figure::{Axis, Bar, Cell, Figure, Layer, Patch, Point, Role, Shape, Side, Table, format};
pub use crate::stats::estimate::Estimate;
pub use crate::stats::histogram::Histogram;
pub use crate::stats::kept::{First, Latest};
pub(crate) use crate::stats::merge::tally;
pub use crate::stats::moments::Moments;
pub use crate::stats::trace::Trace;
