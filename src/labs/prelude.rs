//! What nearly every lab uses.

pub use std::cell::{LazyCell, OnceCell};

pub use serde::{Deserialize, Serialize};

pub(super) use super::{charts, market};
pub use crate::engine::choice::Choice;
pub(crate) use crate::engine::choice::{choice, options};
pub use crate::engine::chunk::{Chunk, blocks_for_cost, trials_for_cost};
pub use crate::engine::kept::Kept;
pub use crate::engine::lab::{Entry, Lab, Packed};
pub use crate::engine::param::{Preset, Spec};
pub use crate::engine::param_id::ParamId;
pub use crate::engine::readout::Readout;
pub use crate::engine::report::{Layout, Menu, Notice, Refusal, Report};
pub use crate::engine::row::Row;
pub use crate::engine::setting::Setting;
pub(crate) use crate::engine::settings::settings;
pub use crate::figure::{Axis, Bar, Cell, Figure, Layer, Patch, Point, Role, Shape, Side, Table, format};
pub use crate::finance::contract::{Contract, Kind};
pub use crate::math::formula::Formula;
pub use crate::math::lanes::{self, LANES, Lanes};
pub use crate::math::normal;
pub use crate::random::{block_stream::BlockStream, draws::Draws, stream::Stream};
pub use crate::stats::comoments::CoMoments;
pub use crate::stats::estimate::{Doubt, Estimate};
pub use crate::stats::first_and_latest::{First, Latest};
pub use crate::stats::histogram::Histogram;
pub use crate::stats::interval::Spread;
pub(crate) use crate::stats::merge::tally;
pub use crate::stats::moments::Moments;
pub use crate::stats::trace::Trace;
