//! The dialects that people bring.

use super::{PAYOFF, in_x};
use crate::math::formula::source::Source;
use crate::math::formula::{Formula, lexer, names};

const X: f64 = 0.3;

fn assert_values(spellings: &[(f64, &[&str])], value: impl Fn(&str) -> f64) {
    for (expected, texts) in spellings {
        for text in *texts {
            assert!((value(text) - expected).abs() <= 1e-11 * expected.abs(), "{text} gave {}", value(text));
        }
    }
}

/// The values are SciPy's.
#[test]
fn distributions_and_special_functions_take_the_arguments_of_their_languages() {
    let spellings: &[(f64, &[&str])] = &[
        (
            3.813878154605e-01,
            &[
                "dnorm(x)",
                "φ(x)",
                r"\varphi(x)",
                "phi(x)",
                "N'(x)",
                "normpdf(x)",
                "scipy.stats.norm.pdf(x)",
                "NORM.S.DIST(x,FALSE)",
            ],
        ),
        (
            6.179114221890e-01,
            &["pnorm(x)", "N(x)", "Φ(x)", r"\Phi(x)", "norm.cdf(x)", "NORM.S.DIST(x;TRUE)", "NORMSDIST(x)"],
        ),
        (-5.244005127080e-01, &["qnorm(x)", r"\Phi^{-1}(x)", "N⁻¹(x)", "norm.ppf(x)", "NORM.S.INV(x)"]),
        (
            1.876201734585e-01,
            &[
                "dnorm(x, 1, 2)",
                "dnorm(x, sd = 2, mean = 1)",
                "dnorm(sd=2, x=x, 1)",
                "norm.pdf(x, loc=1, scale=2)",
                "NORM.DIST(x,1,2,0)",
            ],
        ),
        (
            3.631693488244e-01,
            &["pnorm(x, 1, 2)", "normcdf(x, 1, 2)", "stats.norm.cdf(x, 1, 2)", "NORMDIST(x,1,2,TRUE)"],
        ),
        (6.368306511756e-01, &["pnorm(x, 1, 2, lower.tail = FALSE)", "norm.sf(x, 1, 2)"]),
        (
            -4.880102541608e-02,
            &["qnorm(x, 1, 2)", "NORMINV(x,1,2)", "norm.ppf(x, 1, 2)", "qnorm(1-x, 1, 2, FALSE)"],
        ),
        (
            3.622937526854e-01,
            &["dlnorm(x, 1, 2)", "lognorm.pdf(x, s=2, scale=e)", "LOGNORM.DIST(x,1,2,FALSE)"],
        ),
        (1.352337916305e-01, &["plnorm(x, 1, 2)", "lognorm.cdf(x+1, 2, 1, e)", "LOGNORM.DIST(x,1,2,TRUE)"]),
        (
            1.097623272188e+00,
            &[
                "dexp(x, 2)",
                "dexp(x, rate=2)",
                "exppdf(x, 0.5)",
                "expon.pdf(x, scale=0.5)",
                "EXPON.DIST(x,2,FALSE)",
            ],
        ),
        (
            4.511883639060e-01,
            &["pexp(x, 2)", "expcdf(x, 0.5)", "expon.cdf(x, 0, 0.5)", "EXPON.DIST(x,2,TRUE)"],
        ),
        (1.783374719694e-01, &["qexp(x, 2)"]),
        (2.500000000000e-01, &["dunif(x, min=-1, max=3)", "uniform.pdf(x, -1, 4)"]),
        (3.250000000000e-01, &["punif(x, -1, 3)", "uniform.cdf(x, -1, 4)"]),
        (
            1.975721889938e-01,
            &[
                "dgamma(x, 3, 2)",
                "dgamma(x, shape=3, scale=0.5)",
                "gampdf(x, 3, 0.5)",
                "gamma.pdf(x, a=3, scale=0.5)",
            ],
        ),
        (2.302654614919e+01, &["dgamma(x, 300, 1000)"]),
        (1.880730297683e-02, &["dchisq(x, df=5)", "chi2pdf(x, 5)"]),
        (2.160900000000e+00, &["dbeta(x, shape1=2, shape2=5)", "beta.pdf(x, 2, 5)", "x(1-x)^4/beta(2, 5)"]),
        (3.547096273462e-01, &["dt(x, 4)", "t.pdf(x, df=4)"]),
        (1.417861408391e-01, &["dcauchy(x, 1, 2)", "cauchy.pdf(x, 1, 2)"]),
        (3.928330765601e-01, &["pcauchy(x, 1, 2)"]),
        (2.740795695080e-01, &["dweibull(x, 1.5, 2)"]),
        (5.643945934223e-02, &["pweibull(x, 1.5, 2)"]),
        (1.212486975113e-01, &["dlogis(x, 1, 2)"]),
        (4.133824210827e-01, &["plogis(x, 1, 2)", "expit((x-1)/2)"]),
        (-6.945957207744e-01, &["qlogis(x, 1, 2)"]),
        (6.713732405409e-01, &["erfc(x)"]),
        (2.724627147268e-01, &["erfinv(x)"]),
        (8.974706963063e-01, &["x!", "factorial(x)", "Γ(x+1)"]),
        (3.605147057291e+02, &["lgamma(100 + x)"]),
        (1.843560760118e+00, &["choose(5, x)", r"\binom{5}{x}"]),
        (-2.956730475634e-01, &["asinh(-x)"]),
        (7.564329108570e-01, &["np.arccosh(1+x)"]),
        (3.095196042031e-01, &["tanh^-1(x)"]),
        (3.000000000000e-13, &["expm1(x/1e12)"]),
        (2.999955000900e-05, &["log1p(x/1e4)"]),
        (6.716591827020e+00, &["coth x + csch x"]),
        (
            0.0,
            &[
                "dexp(-x)",
                "pexp(-x)",
                "dunif(-x)",
                "dlnorm(-x)",
                "dgamma(-x, 2)",
                "dbeta(1+x, 2, 2)",
                "choose(2, 3)",
            ],
        ),
        (2.0, &["dgamma(0x, 1, 2)", "dbeta(0x, 1, 2)"]),
    ];
    assert_values(spellings, |text| in_x(text).at(&[X]));
    assert!(in_x("dnorm(0, 0, x)").at(&[-1.0]).is_nan());
}

#[test]
fn a_head_is_dropped_and_may_rename_the_variable() {
    let heads = r"f(x)=|y = |=|g(x) := |f_X(x) = |f_{X}(x) = |φ(x) = |\lambda(x) = |lambda x: |f = lambda x:|def f(x): return |@(x) |f = @(x)|function(x) |f <- function(x) |\(x) |x -> |x ↦ |(x) => |return ";
    for head in heads.split('|') {
        assert_eq!(in_x(&format!("{head}2x")).at(&[X]), 0.6, "{head}");
        if head.contains('x') {
            assert_eq!(in_x(&format!("{}2u", head.replace('x', "u"))).at(&[X]), 0.6, "{head}");
        }
    }
}

#[test]
fn the_spellings_of_latex_python_r_matlab_and_excel_work() {
    let spellings: &[(f64, &[&str])] = &[
        ((-X).exp(), &["=EXP(-x)", "np.exp(-x)", "math.e**-x", "Math.exp(-x)", "exp(-x);", "𝑒^(−𝑥)"]),
        (
            (-X).exp(),
            &[r"$e^{-x}$", r"\(\mathrm{e}^{-x}\)", r"\exp\left(-x\right)", r"\[\exp\bigl\{-x\bigr\}\]"],
        ),
        (
            0.09,
            &[
                "x.^2",
                "x.*x",
                "0.3.*x",
                "x./(1./x)",
                "POWER(x;2)",
                "np.square(x)",
                r"x\cdot x",
                r"x \times x",
                r"x\,x",
            ],
        ),
        (0.09, &["function(x) { return(x^2) }", "f(t) = t^2", "lambda u: u**2"]),
        (0.15, &[r"\frac{x}{2}", r"\frac12x", r"\dfrac x2", r"\frac{1}{2}\left|-x\right|", "½x", r"50\% x"]),
        (X.sqrt(), &[r"\sqrt{x}", r"\sqrt x", "math.sqrt(x)", r"\sqrt[4]{x^2}", "hypot(x, sqrt(0.21))"]),
        (-X.cbrt(), &[r"\sqrt[3]{-x}", "∛-x", "np.cbrt(-x)", "nthroot(-x, 3)"]),
        (2.0 * X.asin(), &["2sin^-1(x)", r"2\sin^{-1} x", "2sin⁻¹x", r"2\operatorname{arcsin}(x)"]),
        (X.log(3.0), &["log(x, 3)", "log(x, base = 3)", "log_3 x", r"\log_{3}(x)"]),
        (
            3.0,
            &[
                "PI()/np.pi*3",
                r"3\pi/π",
                r"\log_{10} 1000",
                "3!/2",
                "⌊10.5x⌋",
                r"\lceil 9x \rceil",
                "7 // 2",
                "7 %/% 2",
            ],
        ),
        (
            0.1,
            &[
                "x mod 0.2",
                "x %% 0.2",
                "mod(x, 0.2)",
                "MOD(-x; 0.2)",
                r"x \bmod 0.2",
                "round(x/2.9, 1)",
                "clip(x, 0, 0.1)",
            ],
        ),
        (-1.0, &["int(-5x)", "INT(-x)", "sgn(-x)"]),
        (X, &["pmax(x, 0)", "np.maximum(x, 0)", "np.min([x, 1])", r"\max\{x, 0\}", "2 mod(x, 1)/2"]),
        (
            X,
            &[
                "ifelse(x < 1, x, 0)",
                "np.where(x > 1, 0, x)",
                "IF(x<1;x;0)",
                "=IF(x<0,5;x;0,25)",
                "x > 1 ? 0 : x",
            ],
        ),
        (
            X,
            &[
                "x if x < 1 else 0",
                "0 if (x > 1) else 2 if x < 0 else x",
                "if (x < 1) x else 0",
                "if x > 1 then 0 else x",
            ],
        ),
        (X, &[r"\begin{cases} 0, & x \le 0 \\ x & \text{if } x < 1 \\ 1 & \text{otherwise} \end{cases}"]),
        (
            X,
            &[
                "x1_{x<1}",
                r"x\mathbb{1}_{\{x \leq 1\}}",
                r"x \mathbf 1(x > 0)",
                "x I(x > 0)",
                "x 𝟙{x > 0}",
                "x 1_{[0,1)}(x)",
            ],
        ),
        (
            1.0,
            &["AND(x>0, x<1)", "OR(x>1; x<1; x>2)", "2*NOT(x>1)-1", "!(x > 1)", "~(x > 1)", "x ~= 1", "TRUE"],
        ),
        (
            1.0,
            &[
                "x > 1 || x < 0.5",
                "(x > 1) | (x < 0.5)",
                "|x| > 1 | |x| < 0.5",
                "np.logical_or(x > 1, x < 1)",
            ],
        ),
        (
            1.0,
            &[
                r"x \in (0, 0.3]",
                r"0 \lt x < \infty",
                r"x \neq 1 \land x \geq 0",
                "heaviside(x)",
                "float(x > 0)",
            ],
        ),
        (
            0.0,
            &[
                "x ∈ (0.3, 1]",
                "1_{x > 0, x > 1}",
                "AND(x>0, x>1)",
                "(x-1)+",
                "(x-1)_+",
                "(x-1)^{+}",
                "(x-1)₊",
            ],
        ),
    ];
    assert_values(spellings, |text| in_x(text).at(&[X]));
}

#[test]
fn payoffs_read_as_textbooks_print_them() {
    let spellings: &[(f64, &[&str])] = &[
        (
            15.0,
            &[
                "(S_T-K)^+",
                "(S(T)-K)+",
                r"\left(S_{T}-K\right)^{+}",
                "max(ST - $40, 0)",
                "f(x) = max(x-K, 0)",
            ],
        ),
        (15.0, &["(S-K)^+ 1_{high<60}", r"(S_T-K)^+\,\mathbb{1}_{\{high<60\}}", "payoff = (S-K) 1_{S>K}"]),
        (10.0, &["(S-K)+ - (S-50)+", "(S-45)+ + (K-S)+", "S_T - S_0", "lambda S, K: S - K - 5"]),
    ];
    assert_values(spellings, |text| {
        Formula::parse(text, PAYOFF).expect(text).at(&[55.0, 0.0, 0.0, 58.0, 0.0, 45.0, 40.0])
    });
}

#[test]
fn core_names_that_run_together_are_not_taken_for_other_names() {
    for variables in [&["x", "y"], &["t"][..], PAYOFF] {
        names::each_spelling(&mut |spelling, name, is_core| {
            let source = Source::new(spelling, variables);
            // A second definition of a core name is only found through that name.
            let is_new = !is_core && !["ln", "round", "normcdf", "norminv"].contains(&spelling);
            assert!(
                !(is_new && lexer::has_only_core_names(&source, source.plain.len())),
                "{spelling} for {name}"
            );
        });
    }
    assert_eq!(in_x("abs 500%% 2").at(&[X]), 0.1);
    assert_eq!(in_x("erfcos(x)").at(&[X]), libm::erf(libm::cos(X)));
    assert_eq!(in_x("sincos x + log1pi").at(&[X]), libm::sin(libm::cos(X)) + std::f64::consts::PI.ln());
}
