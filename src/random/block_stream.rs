//! Independent draws, a block at a time.

use super::{draws::Draws, stream::Stream};
use crate::math::lanes::Lanes;

/// The plain source of draws: every value independent of every other.
#[derive(Clone, Debug)]
pub struct BlockStream {
    main: Stream,
    extra: Stream,
}

impl BlockStream {
    pub fn new(stream: &mut Stream) -> Self {
        Self { main: stream.fork(), extra: stream.fork() }
    }
}

impl Draws for BlockStream {
    fn normals(&mut self, out: &mut Lanes) {
        out.fill_with(|| self.main.normal());
    }

    fn uniforms(&mut self, out: &mut Lanes) {
        out.fill_with(|| self.main.uniform());
    }

    fn extra(&mut self) -> &mut Stream {
        &mut self.extra
    }
}
