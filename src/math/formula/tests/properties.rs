use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::{PAYOFF, reading, typeset};
use crate::math::formula::{Formula, Reading};

/// Well-formed formulas over every kind of node.
fn formulas() -> impl Strategy<Value = String> {
    "x|y|2|0|0\\.5|e".prop_recursive(4, 24, 3, |part| {
        let operator = "[-+*/^<≤=≠&∨]";
        prop_oneof![
            (part.clone(), operator, part.clone()).prop_map(|(a, op, b)| format!("({a}{op}{b})")),
            ("abs|sqrt|ln|-", part.clone(), -9..10).prop_map(|(f, a, n)| format!("({f}({a})^{n})")),
            ("if|min|max", [part.clone(), part.clone(), part])
                .prop_map(|(f, all)| format!("{f}({})", all.join(","))),
        ]
    })
}

/// Well-formed formulas that leave out brackets, as people do.
fn loose_formulas() -> impl Strategy<Value = String> {
    let term = "(sqrt |atan |-)?[23]?(x|y|pi|e\\^-?[123]?x|x\\^[123]|\\(1-x\\)|\\(y/2\\))";
    let terms = proptest::collection::vec((term, "[-+*/]| [-+*/] "), 1..4);
    (terms, "[23]?(x| ?y|\\(x\\+y\\)){1,3}").prop_map(|(terms, last)| {
        terms.into_iter().map(|(term, operator)| term + &operator).collect::<String>() + &last
    })
}

/// Pieces of every dialect in any order, or any characters.
fn pieces() -> impl Strategy<Value = String> {
    let words = r"sin max( if( if else not dnorm( sd= mod 1_{ \frac \sqrt[ \left \mathbb{ \begin{cases} \\ f(x)= lambda np. S( S_ T";
    let piece = prop_oneof![
        8 => r"[-+*/^()|,;<=%.!?:&{}\[\]\\e²⁻⁺√_₁ xxS012]",
        2 => proptest::sample::select(words.split(' ').map(String::from).collect::<Vec<_>>()),
        1 => r"\PC",
    ];
    proptest::collection::vec(piece, 0..12).prop_map(|pieces| pieces.concat())
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::with_cases(500)
    })]

    #[test]
    fn any_text_gives_a_reading_or_a_located_error(text in pieces(), is_payoff: bool) {
        let variables = if is_payoff { PAYOFF } else { &["x"] };
        match Reading::of(&text, variables) {
            Ok(reading) => prop_assert!(!reading.typeset.children.is_empty()),
            Err(error) => prop_assert!(error.position <= text.chars().count()),
        }
        if let Ok(formula) = Formula::parse(&text, &["x"]) {
            prop_assert!(formula.landmarks(-2.0, f64::INFINITY).is_sorted());
        }
    }

    #[test]
    fn taking_the_offers_ends_every_doubt(mut text in loose_formulas()) {
        for _ in 0..20 {
            let Some(doubt) = reading(&text).doubts.pop() else { return Ok(()) };
            prop_assert_ne!(&doubt.rewritten, &text);
            text = doubt.rewritten;
        }
        prop_assert!(false, "{text} is still in doubt");
    }

    #[test]
    fn what_is_typeset_has_the_value_of_what_was_typed(text in loose_formulas()) {
        let shown = typeset::spelled(&reading(&text).typeset);
        let [typed, seen] = [&text, &shown].map(|text| Formula::parse(text, &["x", "y"]).unwrap().at(&[0.7, 1.3]));
        // Regrouping a product changes its rounding, which large values magnify.
        prop_assume!(typed.abs() < 1e6);
        prop_assert!((typed - seen).abs() <= 1e-6 * (1.0 + typed.abs()), "{shown}: {seen}, not {typed}");
    }

    #[test]
    fn a_block_has_the_values_of_its_points(text in formulas()) {
        let formula = Formula::parse(&text, &["x", "y"]).unwrap();
        let xs: Vec<f64> = (0..300).map(|i| f64::from(i - 100) / 50.0).collect();
        let ys: Vec<f64> = xs.iter().map(|x| 1.0 - x * x).collect();
        let mut out = [0.0; 300];
        formula.over(&[&xs, &ys], &mut out);
        for (i, found) in out.into_iter().enumerate() {
            let expected = formula.at(&[xs[i], ys[i]]);
            prop_assert!(found.to_bits() == expected.to_bits() || found.is_nan() && expected.is_nan());
        }
    }
}
