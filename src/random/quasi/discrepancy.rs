//! The star discrepancy of points in the unit square.

/// The box from the origin whose share of the points is furthest from its area.
#[derive(Clone, Copy, Debug, Default)]
pub struct WorstBox {
    pub corner: (f64, f64),
    /// The gap between the share and the area.
    pub discrepancy: f64,
}

/// Exact, in time n². The worst box has its edges on points or on the square's far sides, and
/// either just includes those points or just leaves them out.
pub fn worst_box(points: &[(f64, f64)]) -> WorstBox {
    let mut from_the_left: Vec<(f64, f64)> = Vec::with_capacity(points.len());
    for &point in points {
        from_the_left.insert(from_the_left.partition_point(|other| other.0 < point.0), point);
    }
    let each = 1.0 / points.len().max(1) as f64;
    let mut worst = WorstBox::default();
    let mut offer = |corner, discrepancy| {
        if discrepancy > worst.discrepancy {
            worst = WorstBox { corner, discrepancy };
        }
    };
    // The heights of the points passed so far, in order, and the top of the square.
    let mut heights = vec![1.0];
    for next in 0..=points.len() {
        let point = from_the_left.get(next);
        let x = point.map_or(1.0, |point| point.0);
        for (below, &y) in heights.iter().enumerate() {
            let share = below as f64 * each;
            offer((x, y), x * y - share);
        }
        let Some(&(_, height)) = point else { break };
        let place = heights.partition_point(|&y| y < height);
        heights.insert(place, height);
        for (below, &y) in heights[..=next].iter().enumerate().skip(place) {
            let share = (below + 1) as f64 * each;
            offer((x, y), share - x * y);
        }
    }
    worst
}
