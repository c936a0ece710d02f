use crate::labs::prelude::*;

pub const LAB: Entry = Entry::PENDING;
