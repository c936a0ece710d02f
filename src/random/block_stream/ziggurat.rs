//! A ziggurat whose layers lie wholly under the bell, as McFarland (2016) proposed.
//!
//! The layers have equal areas, so a point across a random layer is a normal with no test at all. What they
//! leave uncovered, a thin rim, has a sampler of its own, which takes its exact share of the draws.

use std::f64::consts::FRAC_PI_2;
use std::sync::OnceLock;

use crate::math::normal;
use crate::random::stream::Stream;

pub const LAYERS: usize = 2048;

/// The share of the bell that the layers leave. With a rim of two layers' area, the last would not fit.
pub const RIM: f64 = 3.0 / (LAYERS + 3) as f64;

/// A point across a layer is an odd 32-bit number, of either sign, times the layer's step.
pub const POINTS: f64 = (1u64 << 31) as f64;

pub struct Ziggurat {
    /// From the bottom up.
    pub steps: [f64; LAYERS],
    /// The top corner of each layer, which is on the bell, and then the top of the bell.
    corners: Vec<(f64, f64)>,
    /// Running sums of the tail's area and those of the boxes between corners, which together cover the rim.
    areas: Vec<f64>,
}

fn bell(x: f64) -> f64 {
    libm::exp(-x * x / 2.0)
}

impl Ziggurat {
    #[inline(always)]
    pub fn get() -> &'static Self {
        static TABLE: OnceLock<Ziggurat> = OnceLock::new();
        TABLE.get_or_init(Self::new)
    }

    fn new() -> Self {
        let area = FRAC_PI_2.sqrt() * (1.0 - RIM) / LAYERS as f64;
        let (mut corners, mut edge, mut floor) = (Vec::new(), 10.0, 0.0);
        for _ in 0..LAYERS {
            // Narrow the layer, which raises its top, until its corner comes to rest on the bell.
            let under_top = |edge: f64| (-2.0 * libm::log(floor + area / edge)).sqrt();
            while under_top(edge) < edge {
                edge = under_top(edge);
            }
            floor += area / edge;
            corners.push((edge, floor));
        }
        corners.push((0.0, 1.0));
        let mut areas = vec![2.0 * FRAC_PI_2.sqrt() * normal::cdf(-corners[0].0)];
        for (index, ends) in corners.windows(2).enumerate() {
            areas.push(areas[index] + (ends[0].0 - ends[1].0) * (ends[1].1 - ends[0].1));
        }
        Self { steps: std::array::from_fn(|layer| corners[layer].0 / POINTS), corners, areas }
    }

    /// A draw from the rim, by rejection from its boxes and by inversion in its tail.
    #[inline(never)]
    pub fn rim(&self, stream: &mut Stream) -> f64 {
        loop {
            let signed = 2.0 * stream.uniform() - 1.0;
            let place = signed.abs() * self.areas[LAYERS];
            let Some(below) = self.areas.partition_point(|&area| area < place).checked_sub(1) else {
                return normal::quantile(stream.uniform() * normal::cdf(-self.corners[0].0)).copysign(signed);
            };
            let ((right, bottom), (left, top)) = (self.corners[below], self.corners[below + 1]);
            let x = left + stream.uniform() * (right - left);
            if bottom + stream.uniform() * (top - bottom) < bell(x) {
                return x.copysign(signed);
            }
        }
    }
}

/// How many normals come from the layers before the next comes from the rim: a geometric wait.
pub fn wait_for_rim(stream: &mut Stream) -> usize {
    (libm::log(stream.uniform()) / libm::log1p(-RIM)) as usize
}
