use super::{discrepancy::worst_box, *};
use crate::stats::{comoments::CoMoments, moments::Moments};
use crate::testing::{assert_close, assert_within_error, reference};

fn square(sequence: Sequence, count: u32) -> Vec<(f64, f64)> {
    (0..count).map(|point| (sequence.coordinate(point, 0), sequence.coordinate(point, 1))).collect()
}

#[test]
fn unscrambled_sobol_points_match_the_reference() {
    for case in reference("sobol") {
        let rows: Vec<Vec<f64>> = serde_json::from_value(case.0["value"].clone()).unwrap();
        assert_eq!(rows.len(), case.input("count") as usize);
        for (point, row) in (case.input("start") as u32..).zip(rows) {
            let found: Vec<f64> = (0..row.len()).map(|dimension| sobol::corner(point, dimension)).collect();
            assert_eq!(found, row);
        }
    }
}

#[test]
fn halton_points_mirror_their_digits() {
    assert_eq!(
        square(Sequence::Halton, 4),
        [(0.5, 1.0 / 3.0), (0.25, 2.0 / 3.0), (0.75, 1.0 / 9.0), (0.125, 4.0 / 9.0)]
    );
    assert_eq!(Sequence::Halton.coordinate(0, 255), 1.0 / 1619.0);
}

#[test]
fn no_coordinate_touches_the_edge() {
    for sequence in [Sequence::Random(1), Sequence::Halton, Sequence::Sobol, Sequence::Scrambled(1)] {
        for dimension in [0, MAX_DIMENSIONS - 1] {
            let inside = |point| (f64::MIN_POSITIVE..1.0).contains(&sequence.coordinate(point, dimension));
            assert!((0..MAX_POINTS).all(inside), "{sequence:?}");
        }
    }
}

#[test]
fn sobol_points_put_one_in_every_dyadic_box_scrambled_or_not() {
    for sequence in [Sequence::Sobol, Sequence::Scrambled(7), Sequence::Scrambled(u64::MAX)] {
        for columns in (0..=8).map(|power| 1usize << power) {
            let rows = 256 / columns;
            let mut counts = [0; 256];
            for (x, y) in square(sequence, 256) {
                counts[(x * columns as f64) as usize * rows + (y * rows as f64) as usize] += 1;
            }
            assert_eq!(counts, [1; 256], "{sequence:?} in {columns} columns");
        }
    }
}

#[test]
fn a_scrambled_point_is_uniform_with_uncorrelated_coordinates() {
    let mut stream = Stream::new(3, 0);
    for (first, second) in [(0, 1), (0, 4), (5, 5 + MAX_DIMENSIONS)] {
        let (mut values, mut pairs) = (Moments::default(), CoMoments::default());
        for _ in 0..40_000 {
            let sequence = Sequence::Scrambled(stream.bits());
            values.add(sequence.coordinate(0, second));
            pairs.add(sequence.coordinate(0, first), sequence.coordinate(0, second));
        }
        assert_within_error(values.mean_estimate(), 0.5);
        assert_within_error(values.variance_estimate(), 1.0 / 12.0);
        assert_within_error(pairs.correlation_estimate(), 0.0);
    }
}

#[test]
fn the_worst_box_is_the_one_that_trying_every_box_finds() {
    let tied = vec![(0.5, 0.5), (0.5, 0.25), (0.75, 0.25), (0.5, 0.5)];
    let sets = (1..30).map(|count| square(Sequence::Random(count.into()), count));
    for points in sets.chain([tied, square(Sequence::Sobol, 32)]) {
        let edges = || points.iter().chain(&[(1.0, 1.0)]);
        let mut largest = 0f64;
        for (x, y) in edges().flat_map(|a| edges().map(|b| (a.0, b.1))) {
            let closed = points.iter().filter(|p| p.0 <= x && p.1 <= y).count() as f64;
            let open = points.iter().filter(|p| p.0 < x && p.1 < y).count() as f64;
            let n = points.len() as f64;
            largest = largest.max(closed / n - x * y).max(x * y - open / n);
        }
        assert_close(worst_box(&points).discrepancy, largest, 1e-15);
    }
    assert_eq!(worst_box(&[(0.5, 0.5)]).discrepancy, 0.75);
}
