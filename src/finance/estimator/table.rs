//! The draws of one block, laid out before the model asks for them so that a method can shape them.

use crate::math::lanes::Lanes;
use crate::process::path::{PathBlock, PathModel};
use crate::random::{
    block_stream::BlockStream,
    draws::{Draws, step_by_normals},
    stream::Stream,
};

/// One row for each call that the model makes, one column for each path.
#[derive(Clone, Debug, Default)]
pub struct DrawTable {
    pub normals: Vec<Lanes>,
    pub uniforms: Vec<Lanes>,
}

impl DrawTable {
    pub fn fill_independently(&mut self, plain: &mut BlockStream) {
        self.normals.iter_mut().for_each(|row| plain.normals(row));
        self.uniforms.iter_mut().for_each(|row| plain.uniforms(row));
    }

    /// Has the model make its paths from this table, and from `plain` where the table ends.
    /// Returns how many rows of normals and of uniforms it took.
    pub fn drive(
        &self,
        model: &dyn PathModel,
        plain: &mut BlockStream,
        paths: &mut PathBlock,
    ) -> (usize, usize) {
        let mut reader = Reader { table: self, plain, normals: 0, uniforms: 0 };
        model.fill(&mut reader, paths);
        (reader.normals, reader.uniforms)
    }
}

struct Reader<'a> {
    table: &'a DrawTable,
    plain: &'a mut BlockStream,
    normals: usize,
    uniforms: usize,
}

impl Draws for Reader<'_> {
    fn normals(&mut self, out: &mut Lanes) {
        match self.table.normals.get(self.normals) {
            Some(row) => *out = *row,
            None => self.plain.normals(out),
        }
        self.normals += 1;
    }

    fn step(&mut self, now: &Lanes, law: (f64, f64), next: &mut Lanes) {
        if self.normals < self.table.normals.len() {
            return step_by_normals(self, now, law, next);
        }
        self.normals += 1;
        self.plain.step(now, law, next);
    }

    fn uniforms(&mut self, out: &mut Lanes) {
        match self.table.uniforms.get(self.uniforms) {
            Some(row) => *out = *row,
            None => self.plain.uniforms(out),
        }
        self.uniforms += 1;
    }

    fn extra(&mut self) -> &mut Stream {
        self.plain.extra()
    }
}
