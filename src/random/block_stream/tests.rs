use rand::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256Plus;

use super::ziggurat::{LAYERS, TAIL};
use super::*;
use crate::math::{lanes::LANES, normal};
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

fn normals_from(bits: &[u64; LANES], retries: &mut Stream, out: &mut Lanes) {
    let bits = std::array::from_fn(|i| u64x2::from_array([bits[2 * i], bits[2 * i + 1]]));
    Ziggurat::get().fill(out, &bits, retries, |_, z| z);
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

#[test]
fn the_layers_close_at_the_top_of_the_bell() {
    assert_close(Ziggurat::get().tops[LAYERS - 1], 1.0, 1e-12);
}

#[test]
fn the_tail_is_right_beyond_six_deviations() {
    // The bottom layer's overhang must be the same share of the bell's area as the tails are.
    let [width, safe] = Ziggurat::get().widths[0].to_array();
    let share = (width / 4.0 - 2.0 * safe) * Ziggurat::get().tops[0] * normal::pdf(0.0);
    assert_close(share / (2.0 * normal::cdf(-TAIL)), 1.0, 1e-12);

    // Bits that point at its two ends. Two million draws from there stand for 37 billion normals.
    let bits = std::array::from_fn(|lane| if lane % 2 == 0 { 0 } else { u64::MAX << 14 });
    let (mut retries, mut block) = (Stream::new(1, 0), [0.0; LANES]);
    let (mut sizes, mut beyond_six) = (Histogram::new(4.1, 6.3, 11), 0);
    for _ in 0..31_250 {
        normals_from(&bits, &mut retries, &mut block);
        assert!(block[0] < -TAIL && block[1] > TAIL);
        sizes.extend(&block.map(f64::abs));
        beyond_six += block.iter().filter(|z| z.abs() > 6.0).count();
    }
    let beyond = |x: f64| normal::cdf(-x) / normal::cdf(-TAIL);
    assert_histogram_follows(&sizes, |x| 1.0 - beyond(x));
    let expected = 2e6 * beyond(6.0);
    assert_close(beyond_six as f64, expected, 4.0 * expected.sqrt());
}

#[test]
fn doubtful_points_are_kept_in_proportion_to_the_bell() {
    // In the top layer every point is doubtful. Those kept follow the cap of the bell above the layer's floor.
    let table = Ziggurat::get();
    let (edge, floor) = (table.widths[LAYERS - 1].to_array()[0] / 8.0, table.tops[LAYERS - 2]);
    let (mut stream, mut block, mut kept) = (Stream::new(1, 0), [0.0; LANES], Vec::new());
    for _ in 0..500 {
        let bits = std::array::from_fn(|_| stream.bits() | (LAYERS as u64 - 1) << 4);
        normals_from(&bits, &mut stream, &mut block);
        let proposed = bits.map(|bits| (2.0 * open_unit(bits) - 1.0) * edge);
        kept.extend(block.iter().zip(proposed).filter(|(x, y)| (*x - y).abs() < 1e-14).map(|(x, _)| *x));
    }
    let area = |x: f64| (normal::cdf(x) - normal::cdf(-edge)) / normal::pdf(0.0) - floor * (x + edge);
    assert_follows(&kept, |x| area(x) / area(edge));
}
