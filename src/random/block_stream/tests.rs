use rand::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256Plus;

use super::ziggurat::{POINTS, RIM};
use super::*;
use crate::math::normal;
use crate::random::{draws::step_by_normals, stream::open_unit};
use crate::stats::goodness::{assert_counts_follow, assert_follows};
use crate::stats::{comoments::CoMoments, histogram::Histogram, moments::Moments};
use crate::testing::{assert_close, assert_within_error};

fn source() -> BlockStream {
    BlockStream::new(&mut Stream::new(1, 0))
}

fn blocks(count: usize, draw: fn(&mut BlockStream, &mut Lanes)) -> impl Iterator<Item = Lanes> {
    let mut source = source();
    (0..count).map(move |_| {
        let mut block = [0.0; LANES];
        draw(&mut source, &mut block);
        block
    })
}

/// A chi-square test of every bin, and of what fell to either side.
fn assert_histogram_follows(histogram: &Histogram, cdf: impl Fn(f64) -> f64) {
    let counts = [&[histogram.below()], histogram.counts(), &[histogram.above()]].concat();
    let inner = (0..=histogram.counts().len()).map(|bin| cdf(histogram.edge(bin)));
    let edges: Vec<f64> = [0.0].into_iter().chain(inner).chain([1.0]).collect();
    assert_counts_follow(&counts, &edges.windows(2).map(|pair| pair[1] - pair[0]).collect::<Vec<_>>());
}

#[test]
fn each_side_is_the_librarys_generator() {
    for side in 0..2 {
        let seed = source().generators.0.map(|word| word.to_array()[side].to_le_bytes());
        let mut library = Xoshiro256Plus::from_seed(seed.as_flattened().try_into().unwrap());
        for u in blocks(10, BlockStream::uniforms).flatten().skip(side).step_by(2) {
            assert_eq!(u, open_unit(library.next_u64()));
        }
    }
}

#[test]
fn a_step_in_one_pass_has_the_digits_of_one_in_two() {
    let (mut tuned, mut plain, mut now) = (source(), source(), [0.0; LANES]);
    for _ in 0..1000 {
        let mut expected = [0.0; LANES];
        step_by_normals(&mut plain, &now, (0.01, 0.3), &mut expected);
        tuned.step(&now.clone(), (0.01, 0.3), &mut now);
        assert_eq!(now, expected);
    }
}

#[test]
fn draws_pass_kolmogorov_smirnov_tests() {
    assert_follows(&blocks(2000, BlockStream::uniforms).flatten().collect::<Vec<_>>(), |u| u);
    assert_follows(&blocks(2000, BlockStream::normals).flatten().collect::<Vec<_>>(), normal::cdf);
}

#[test]
fn neighbouring_lanes_and_dates_are_uncorrelated() {
    let sample: Vec<f64> = blocks(5000, BlockStream::normals).flatten().collect();
    let squares: Vec<f64> = sample.iter().map(|z| z * z).collect();
    for values in [&sample, &squares] {
        for lag in [1, 2, LANES] {
            let mut pairs = CoMoments::default();
            pairs.extend(&values[lag..], &values[..values.len() - lag]);
            assert_within_error(pairs.correlation_estimate(), 0.0);
        }
    }
}

#[test]
fn thirty_million_normals_have_the_right_shape_out_to_the_tails() {
    let (mut histogram, mut moments) = (Histogram::new(-4.75, 4.75, 38), Moments::default());
    for block in blocks(470_000, BlockStream::normals) {
        histogram.extend(&block);
        moments.extend(&block);
    }
    assert_histogram_follows(&histogram, normal::cdf);
    assert_within_error(moments.mean_estimate(), 0.0);
    assert_within_error(moments.variance_estimate(), 1.0);
}

/// The half-width of each layer.
fn edges() -> impl Iterator<Item = f64> {
    Ziggurat::get().steps.iter().map(|step| step * POINTS)
}

#[test]
fn layers_with_equal_chances_stack_up_to_corners_on_the_normal_density() {
    let mut height = 0.0;
    for edge in edges() {
        height += (1.0 - RIM) / LAYERS as f64 / (2.0 * edge);
        assert_close(height / normal::pdf(edge), 1.0, 1e-12);
    }
}

#[test]
fn the_rim_is_what_the_layers_leave_of_the_normal_law() {
    let of_layers = |x: f64| edges().map(|edge| (0.5 + 0.5 * x / edge).clamp(0.0, 1.0)).sum::<f64>();
    let cdf = |x: f64| (normal::cdf(x) - (1.0 - RIM) * of_layers(x) / LAYERS as f64) / RIM;
    let (mut stream, mut histogram) = (Stream::new(1, 0), Histogram::new(-4.5, 4.5, 900));
    (0..1_000_000).for_each(|_| histogram.add(Ziggurat::get().rim(&mut stream)));
    assert_histogram_follows(&histogram, cdf);
}

#[test]
fn the_wait_for_the_rim_is_geometric() {
    let (mut stream, mut waits) = (Stream::new(1, 0), Histogram::new(0.5, 2000.5, 2000));
    (0..1_000_000).for_each(|_| waits.add(wait_for_rim(&mut stream) as f64));
    assert_histogram_follows(&waits, |x| 1.0 - (1.0 - RIM).powf(x.ceil()));
}

#[test]
fn the_tail_is_right_beyond_six_deviations() {
    // No layer reaches 4.25, so out there these draws from the rim stand for 20 billion normals.
    const DRAWS: usize = 30_000_000;
    assert!(edges().all(|edge| edge < 4.25));
    let (mut stream, mut sizes) = (Stream::new(1, 0), Histogram::new(4.25, 6.25, 8));
    (0..DRAWS).for_each(|_| sizes.add(Ziggurat::get().rim(&mut stream).abs()));
    let beyond = |x: f64| 2.0 * normal::cdf(-x) / RIM;
    assert_histogram_follows(&sizes, |x| 1.0 - beyond(x));
    let expected = DRAWS as f64 * beyond(6.0);
    assert_close((sizes.counts()[7] + sizes.above()) as f64, expected, 4.0 * expected.sqrt());
}
