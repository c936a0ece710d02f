use std::f64::consts::TAU;

use num_complex::Complex64;

use super::*;
use crate::math::quadrature::Integral;
use crate::random::stream::Stream;
use crate::testing::assert_close;

fn formula(text: &str) -> Formula {
    Formula::parse(text, &["x", "y"]).unwrap()
}

const FUNCTIONS: [&str; 27] = [
    "exp", "ln", "log2", "log10", "sqrt", "abs", "sin", "cos", "tan", "sec", "csc", "cot", "asin", "acos",
    "atan", "sinh", "cosh", "tanh", "sech", "floor", "ceil", "round", "sign", "gamma", "erf", "normcdf",
    "norminv",
];

/// A formula in x that may use any part of the language.
fn random_text(stream: &mut Stream, depth: u32) -> String {
    let mut pick = |count: usize| (stream.uniform() * count as f64) as usize;
    let (kind, which) = (if depth == 0 { 0 } else { pick(6) }, pick(27 * 12 * 7));
    let mut part = || random_text(stream, depth.saturating_sub(1));
    match kind {
        0 => ["x", "x", "(x-1)", "(0.3x)", "0.5", "2", "(-x)"][which % 7].into(),
        1 | 2 => format!("{}({})", FUNCTIONS[which % 27], part()),
        3 | 4 => {
            let op = ["+", "-", "*", "/", "*", "/", "^", "<", ">=", "==", " and ", " or "][which % 12];
            format!("({}{op}{})", part(), part())
        }
        _ => match which % 7 {
            0 => format!("max({}, {})", part(), part()),
            1 => format!("min({}, {})", part(), part()),
            2 => format!("if({} < 0.4, {}, {})", part(), part(), part()),
            power => format!("({})^{}", part(), ["3", "(-2)", "70", "1.7"][power - 3]),
        },
    }
}

/// A centre and a half-width.
fn random_place(stream: &mut Stream) -> (f64, f64) {
    (2.0 * stream.normal(), 10f64.powf(0.7 - 3.0 * stream.uniform()))
}

#[test]
fn a_range_holds_every_value() {
    let (mut stream, mut checked) = (Stream::new(1, 0), 0);
    for _ in 0..6000 {
        let (text, (centre, half)) = (random_text(&mut stream, 3), random_place(&mut stream));
        let f = formula(&text).expression();
        let range = f.range(&[(centre - half, centre + half)]);
        for value in
            (-10..=10).map(|i| f.at(&[centre + half * (f64::from(i) / 10.0)])).filter(|y| y.is_finite())
        {
            let slack = 1e-9 * value.abs() + 1e-300;
            let holds = range.low.rounded() - slack <= value && value <= range.high.rounded() + slack;
            assert!(holds, "{text} near {centre} ± {half}: {value} is outside {range:?}");
            checked += 1;
        }
    }
    assert!(checked > 50_000);
}

/// Cauchy's estimate bounds the nth difference of a function that is analytic on a disc.
#[test]
fn a_disc_bounds_the_differences_wherever_the_range_is_smooth() {
    let (mut stream, mut checked) = (Stream::new(2, 0), 0);
    for _ in 0..10_000 {
        let (text, (centre, half)) = (random_text(&mut stream, 3), random_place(&mut stream));
        let f = formula(&text).expression();
        let (range, reach) =
            (f.range(&[(centre - half, centre + half)]), f.reach(&[(centre, 4.0 * half)]).rounded());
        let [a, b, c] = [-half, 0.0, half].map(|offset| f.at(&[centre + offset]));
        if range.is_smooth && (reach + a + b + c).is_finite() {
            // The series' terms shrink at least fourfold, and sum to 1/3 of the reach; the even ones to 1/15.
            let slack = 1e-9 * b.abs() + 1e-13;
            assert!((c - b).abs().max((a - b).abs()) <= reach / 3.0 + slack, "{text} near {centre} ± {half}");
            assert!((a - 2.0 * b + c).abs() <= 2.0 * reach / 15.0 + slack, "{text} near {centre} ± {half}");
            checked += u32::from(reach > 0.0);
        }
    }
    assert!(checked > 2000);
}

/// On a bounded function, the midpoint rule is off by at most a step times the variation.
#[test]
fn a_proved_integral_agrees_with_a_fine_midpoint_rule() {
    const STEPS: u32 = 20_000;
    let (mut stream, mut checked) = (Stream::new(4, 0), 0);
    for _ in 0..200 {
        let (text, (centre, half)) = (random_text(&mut stream, 3), random_place(&mut stream));
        let (f, lower, upper) = (formula(&text).expression(), centre - half - 1.0, centre + half + 1.0);
        let Some(integral) = Integral::proved(&f, lower, upper).ok().filter(Integral::is_bounded) else {
            continue;
        };
        let step = (upper - lower) / f64::from(STEPS);
        let heights: Vec<f64> = (0..STEPS).map(|i| f.at(&[lower + step * (f64::from(i) + 0.5)])).collect();
        let variation: f64 = heights.windows(2).map(|pair| (pair[1] - pair[0]).abs()).sum();
        let (sum, size) =
            heights.iter().fold((0.0, 0.0), |(sum, size), y| (sum + step * y, size + step * y.abs()));
        // Rounding can make a pulse about 10⁻⁸ wide, as it does in floor(cos x).
        let allowed = step * variation + integral.error() + 1e-10 * size + 1e-7;
        assert!((integral.total() - sum).abs() <= allowed, "{text} from {lower} to {upper}: {sum}");
        checked += 1;
    }
    assert!(checked > 80);
}

#[test]
fn a_disc_holds_the_values_of_complex_arithmetic() {
    type Complex = fn(Complex64) -> Complex64;
    let functions: [(&str, Complex); 18] = [
        ("exp x", Complex64::exp),
        ("ln x", Complex64::ln),
        ("sqrt x", Complex64::sqrt),
        ("sin x", Complex64::sin),
        ("cos x", Complex64::cos),
        ("tan x", Complex64::tan),
        ("asin x", Complex64::asin),
        ("atan x", Complex64::atan),
        ("sinh x", Complex64::sinh),
        ("cosh x", Complex64::cosh),
        ("tanh x", Complex64::tanh),
        ("sech x", |z| z.cosh().inv()),
        ("1/(1+e^(20x))^2", |z| (1.0 + (20.0 * z).exp()).powi(-2)),
        ("x/(3e^(9x)+x^2)", |z| z / (3.0 * (9.0 * z).exp() + z * z)),
        ("x^7", |z| z.powi(7)),
        ("x^-2.5", |z| z.powf(-2.5)),
        ("x^x", |z| z.powc(z)),
        ("x/(1+x^2)", |z| z / (1.0 + z * z)),
    ];
    let mut stream = Stream::new(3, 0);
    for (text, complex) in functions {
        let (f, mut checked) = (formula(text).expression(), 0);
        for (centre, radius) in (0..300).map(|_| random_place(&mut stream)) {
            let (value, reach) = (f.at(&[centre]), f.reach(&[(centre, radius)]).rounded());
            if (value + reach).is_finite() {
                let rim = (0..32).map(|i| centre + Complex64::from_polar(radius, TAU * f64::from(i) / 32.0));
                let farthest = rim.map(|z| (complex(z) - value).norm()).fold(0.0, f64::max);
                assert!(
                    farthest <= reach * (1.0 + 1e-9) + 1e-14 * value.abs(),
                    "{text} at {centre} ± {radius}"
                );
                checked += 1;
            }
        }
        assert!(checked > 50, "{text}");
    }
}

#[test]
fn a_product_is_evaluated_although_its_factors_overflow() {
    let gamma_density = (199.0 * 300f64.ln() - 300.0 - libm::lgamma(200.0)).exp();
    for (text, x, exact) in [
        ("x^199 exp(-x) / gamma(200)", 300.0, gamma_density),
        ("exp(-x) / (1 + exp(-x))^2", -400.0, (-400f64).exp()),
        ("exp(x/2) / sqrt(1 + exp(x))", 1000.0, 1.0),
        ("ln(1 + exp(x))", 5000.0, 5000.0),
        ("exp(-x) exp(x/2) exp(x/2)", 800.0, 1.0),
        ("x^60 * 1e300 * 1e300", 1e-10, 1.0),
        ("cosh(x) / sinh(x)", -900.0, -1.0),
        ("ln(normcdf(x)) / x^2", -1e6, -0.5),
        ("exp(x) < exp(2x)", 800.0, 1.0),
        ("gamma(200) / gamma(199)", 0.0, 199.0),
    ] {
        let (f, mut block) = (formula(text), [0.0; 2]);
        assert_close(f.at(&[x]), exact, 1e-10 * exact.abs());
        f.over(&[&[1.0, x], &[]], &mut block);
        assert_eq!(block, [f.at(&[1.0]), f.at(&[x])], "{text}");
    }
    assert_eq!([800.0, -800.0].map(|x| formula("exp(x)").at(&[x])), [f64::INFINITY, 0.0]);
}

#[test]
fn a_linear_piece_is_read_from_the_tree() {
    let around =
        |text| formula(text).expression().linear_around(&[2.0, 5.0]).map(|l| (l.intercept, l.slopes));
    assert_eq!(around("max(x - 1, 0) + |x - y| / 2"), Some((-1.0, vec![0.5, 0.5])));
    assert_eq!(around("(x^2 > 3) y + sqrt(min(y, 4))"), Some((2.0, vec![0.0, 1.0])));
    assert_eq!([around("x y"), around("x + 1e-300 exp(x)"), around("x/0")], [None, None, None]);
}
