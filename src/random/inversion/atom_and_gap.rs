//! A law whose CDF has no ordinary inverse: it jumps at an atom and is flat across a gap.

use super::Inversion;

/// With probability `atom` the value is 1. Otherwise it is uniform on (0, 3), moved up by `gap` if above 2.
#[derive(Clone, Copy, Debug)]
pub struct AtomAndGap {
    atom: f64,
    gap: f64,
}

impl AtomAndGap {
    pub const ATOM_AT: f64 = 1.0;
    pub const GAP_FROM: f64 = 2.0;
    const LENGTH: f64 = 3.0;

    pub fn new(atom: f64, gap: f64) -> Result<Self, String> {
        if !(0.0..=1.0).contains(&atom) {
            return Err("The probability of the atom must be from 0 to 1.".into());
        }
        if (0.0..f64::INFINITY).contains(&gap) {
            Ok(Self { atom, gap })
        } else {
            Err("The gap must be 0 or more.".into())
        }
    }

    fn slope(&self) -> f64 {
        (1.0 - self.atom) / Self::LENGTH
    }
}

impl Inversion for AtomAndGap {
    fn quantile(&self, u: f64) -> f64 {
        let foot_of_jump = self.slope() * Self::ATOM_AT;
        if u < foot_of_jump {
            u / self.slope()
        } else if u <= foot_of_jump + self.atom {
            Self::ATOM_AT
        } else {
            let x = (u - self.atom) / self.slope();
            if x <= Self::GAP_FROM { x } else { x + self.gap }
        }
    }

    fn cdf(&self, x: f64) -> f64 {
        let length = x.clamp(0.0, Self::GAP_FROM) + (x - self.gap).clamp(Self::GAP_FROM, Self::LENGTH)
            - Self::GAP_FROM;
        (self.slope() * length + if x >= Self::ATOM_AT { self.atom } else { 0.0 }).min(1.0)
    }

    fn mean(&self) -> Option<f64> {
        let spread = Self::LENGTH * Self::LENGTH / 2.0 + self.gap * (Self::LENGTH - Self::GAP_FROM);
        Some(self.atom * Self::ATOM_AT + self.slope() * spread)
    }
}
