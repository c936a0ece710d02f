use crate::labs::testing::finish;
use crate::stats::goodness::REJECT_BELOW;
use crate::testing::assert_within_error;

#[test]
fn twelve_uniforms_have_the_right_variance_and_are_caught_by_their_tails() {
    let report = finish("normal-methods?method=twelve");
    assert_within_error(report.estimate("variance"), 1.0);
    // Twice the chance that the sum is below 3, by inclusion and exclusion.
    assert_within_error(
        report.estimate("beyond_three"),
        2.0 * (531_441.0 - 12.0 * 4096.0 + 66.0) / 479_001_600.0,
    );
    assert!(report.get("p_value").value.unwrap() < REJECT_BELOW);
}

#[test]
fn the_narrated_uniforms_are_those_that_made_the_pair() {
    let steps = finish("normal-methods?method=box-muller&trials=5000").steps;
    let numbers = |line: usize| -> Vec<f64> {
        steps[line].value.split(", ").map(|text| crate::math::number::read(text).unwrap()).collect()
    };
    let (uniforms, pair) = (numbers(0), numbers(2));
    let tail = (-(pair[0] * pair[0] + pair[1] * pair[1]) / 2.0).exp();
    crate::testing::assert_close(tail, uniforms[0], 0.001);
}
