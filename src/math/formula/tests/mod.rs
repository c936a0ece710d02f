mod doubts;
mod properties;
mod spellings;
mod typeset;

use std::f64::consts::{E, PI};

use super::*;
use crate::testing::assert_close;

const PAYOFF: &[&str] = &["S", "avg", "geo", "high", "low", "S0", "K"];

/// Those of a payoff if the text has an S.
fn variables_of(text: &str) -> &'static [&'static str] {
    if text.contains('S') && !text.starts_with('=') { PAYOFF } else { &["x", "y"] }
}

fn reading(text: &str) -> Reading {
    Reading::of(text, variables_of(text)).unwrap_or_else(|error| panic!("{text}: {error}"))
}

fn in_x(text: &str) -> Formula {
    Formula::parse(text, &["x"]).unwrap_or_else(|error| panic!("{text}: {error}"))
}

#[test]
fn formulas_read_as_a_student_writes_them() {
    let x = 0.3f64;
    let spellings: &[(f64, &[&str])] = &[
        (60.0 * x.powi(3) * 0.49, &["60x^3(1-x)^2", "60 x³ (1−x)²", "60*X**3*[1-x]^{2}", "60·x³×(1–x)²"]),
        (-0.09, &["-x^2", "-x²", "-x x", "x*-x", "-pow(x, 2)"]),
        (512.0, &["2^3^2", "2**3**2", "5.12e2", "2⁹"]),
        (-4.0, &["-2^2", "1-2-3", "-16/2/2", "(-2)2"]),
        ((-x).exp(), &["e^(-x)", "e^-x", "EXP(-x)", "Exp(−x)", "1/e^x"]),
        (x * (-x * x).exp(), &["xe^-x^2", "xexp(-x²)"]),
        (2.0 * E - x, &["2e-x"]),
        ((2.0 * PI * x).sin(), &["sin(2pi x)", "SIN(2πx)", "sin 2pix", "2 sin pi x cos pi x"]),
        (x.sin().powi(2), &["sin(x)^2", "sin^2(x)", "sin²x", "1 - cos^2 x"]),
        (0.7, &["|x-1|", "||x|-1|", "|1-|x||", "abs(x-1)", "7|x||1/3|", "|(2|x|)+0.1|", "70%"]),
        (x.ln(), &["ln(x)", "log(x)", "Ln x", "log10(x) ln 10", "ln|-x|"]),
        (x.sqrt(), &["sqrt(x)", "√x", "x^0.5", "x^(1/2)"]),
        (x.powi(-13), &["x^-13", "x⁻¹³", "1/x^13"]),
        (0.15, &["1/2x", "min(1, x/2, 2)", "MAX(0; x/2)", "(x-0.15)^+ + (-x)⁺", "x^+1/2"]),
        (1.0, &["x<1", "0<x<=0.3", "1 ≥ x > 0", "x != 1", "x==0.3", "x>1 or x>0 and x<1", "not x>1"]),
        (0.0, &["0.5<x<2", "x>1 && ln(-x)<1", "if(x>1, ln(-x), 0)", "floor(x)", "normcdf(0)-1/2"]),
        (24.0, &["gamma(5)", "96 arctan(1)/pi"]),
    ];
    for (expected, texts) in spellings {
        for text in *texts {
            let found = in_x(text).at(&[x]);
            assert!((found - expected).abs() <= 1e-14 * expected.abs(), "{text} gave {found}");
        }
    }
}

#[test]
fn variables_may_have_several_letters_and_numbers() {
    let payoff = Formula::parse("max(avg-K,0) + S/S₀ + s_0", &["S", "S0", "avg", "low", "K"]).unwrap();
    assert_eq!(payoff.at(&[6.0, 3.0, 50.0, f64::NAN, 40.0]), 15.0);
    assert_eq!([0, 1, 2, 3, 4].map(|index| payoff.uses(index)), [true, true, true, false, true]);
    assert_eq!(Formula::parse("Y1Y₂^2", &["Y1", "Y2"]).unwrap().at(&[2.0, 3.0]), 18.0);
    assert!(Formula::parse("Y12", &["Y1", "Y2"]).is_err());
}

#[test]
fn a_price_takes_a_date() {
    let payoff = |text| Formula::parse(text, &["S", "S0", "K"]).unwrap();
    for text in ["S(0.5)", "S(1/2)", "S(T/4)", "S_{0.5}", "S_0.5", "s[T - 1.5]", r"S_{\frac{T}{4}}"] {
        assert_eq!(payoff(text).dates_within(2.0), Ok(vec![0.5]), "{text}");
        assert_eq!(payoff(text).at(&[6.0, 3.0, 4.0, 5.0]), 5.0, "{text}");
    }
    for (text, value) in [
        ("S(T)/S(0)", 2.0),
        ("S_T - S_0", 3.0),
        ("S(S>K)", 6.0),
        ("S(1+50%)", 9.0),
        ("ST/S_{0}", 2.0),
        ("STAN(0)", 0.0),
    ] {
        assert_eq!(payoff(text).at(&[6.0, 3.0, 4.0]), value, "{text}");
    }
    assert_eq!(payoff("S(1)/S(0.5) + S(1)").dates_within(1.0), Ok(vec![1.0, 0.5]));
    assert!(payoff("S(1.1)").dates_within(1.0).unwrap_err().ends_with("type S*(1.1)."));
}

#[test]
fn what_is_undefined_is_not_hidden() {
    for text in ["max(ln x, 0)", "min(0, ln x)", "sqrt(x) > 1", "if(ln x, 1, 2)", "sqrt(x)^0", "sign(ln x)"] {
        assert!(in_x(text).at(&[-1.0]).is_nan(), "{text}");
    }
}

#[test]
fn an_error_points_at_the_place_and_says_what_was_expected() {
    for (text, position, words) in [
        ("", 0, "expected a number"),
        ("x³ + ", 5, "the formula ends"),
        ("60x^3(1-x", 9, "a closing “)”"),
        ("(x]", 2, "a closing “)” but found “]”"),
        ("x)", 1, "an operator or the end"),
        ("2 + expo(x)", 4, "found “expo”"),
        ("2y", 1, "expected x, pi"),
        ("x2", 0, "“x2”"),
        ("1 000", 2, "an operator"),
        ("0,5x", 1, "decimal point"),
        ("1.2.3", 0, "“1.2.3”"),
        ("x @", 2, "“@”"),
        ("1+if(x, 1)", 2, "three values"),
        ("sin^-2(x)", 4, "asin"),
    ] {
        let error = Formula::parse(text, &["x"]).unwrap_err();
        assert!(error.position == position && error.message.contains(words), "{text}: {error}");
    }
    let error = Formula::parse("x*/2", &["x"]).unwrap_err();
    assert_eq!(error.to_string(), "At character 3, expected a number, a name or “(” but found “/”.");
}

#[test]
fn a_refusal_says_what_to_type() {
    for (text, advice) in [
        ("x2", "type x^2 for a power, or 2*x"),
        ("2e-0.5x", "e^(-0.5x)"),
        ("e⁻ˣ", "e^(-x)"),
        ("sqr(x)", "if you mean sqrt"),
        ("lambda exp(-x)", "its value"),
        (r"\sigma x", "its value"),
        ("=EXP(-A1)", "type one of those variables"),
        (r"\int x dx", "the integrand alone"),
        ("x^2 dx", "the integrand alone"),
        ("2x, 0 < x < 1", "type if(0 < x < 1, value, 0)"),
        ("2x for x < 1", "x if x < 1 else 0"),
        ("x =< 1", "type <="),
        ("N(0, 1)", "dnorm(x, mean, sd)"),
        ("n(x)", "N(x) for the normal CDF"),
        ("dnorm(x, sigma = 2)", "(x, mean=0, sd=1) but found “sigma”"),
        ("dnorm(x, 0, -1)", "a positive sd"),
        ("dgamma(x)", "no shape"),
        ("besselj(0, x)", "write this function out"),
        ("np.sinc(x)", "sin(pi x)/(pi x)"),
        ("1_{x}", "a condition"),
        ("max(S) - K", "type high"),
        ("S - S_{min}", "type low"),
        ("np.mean(S) - K", "type avg"),
        ("S.mean() - K", "type avg"),
        ("S1 - K", "type S(1)"),
        ("(S - K)^-", "max(-x, 0)"),
        ("S_{K}", "a date in years"),
        ("S/T", "T only in a date"),
    ] {
        let message = Formula::parse(text, variables_of(text)).expect_err(text).message;
        assert!(message.contains(advice), "{text}: {message}");
    }
}

#[test]
fn length_and_nesting_are_limited() {
    let wrapped = |open: &str, close: &str, depth| format!("{}x{}", open.repeat(depth), close.repeat(depth));
    let refusal = |text: String| Formula::parse(&text, &["x"]).unwrap_err().message;
    assert_eq!(in_x(&wrapped("(", ")", MAX_NESTING)).at(&[2.0]), 2.0);
    for (open, close) in [("(", ")"), ("-", ""), ("x^", ""), ("sin ", ""), ("|", "|"), ("not ", "")] {
        assert!(refusal(wrapped(open, close, MAX_NESTING + 1)).contains("nesting"), "{open}");
    }
    assert_eq!(in_x(&"x".repeat(MAX_LENGTH)).at(&[1.0]), 1.0);
    assert!(refusal("x".repeat(MAX_LENGTH + 1)).contains("at most 500"));
    assert!(refusal(wrapped("(0<", "<1)", 30)).contains("shorter chain"));
    assert!(refusal(wrapped("asinh(", ")", 30)).contains("fewer functions"));
}

#[test]
fn landmarks_are_the_kinks_jumps_and_peaks() {
    let all = |text| in_x(text).landmarks(f64::NEG_INFINITY, f64::INFINITY);
    assert_eq!(all("exp(-(x-1000)^2) + max(x, 2)"), [2.0, 1000.0]);
    let window = all("|x-3| < 1e-6");
    assert_eq!(window.len(), 3);
    assert_close(window[2] - window[0], 2e-6, 1e-14);
    assert!(all("exp(700x - x^2 - 122501)").iter().any(|x| (x - 350.0).abs() < 1e-3));
}
