use super::reading;

#[test]
fn a_second_reading_is_offered_and_is_itself_plain() {
    for (text, other) in [
        ("2e^-2x", "2e^(-2x)"),
        ("e^2x", "e^(2x)"),
        ("e^-2 x", "e^(-2 x)"),
        ("e^-2*x", "e^(-2*x)"),
        ("2^-3x", "2^(-3x)"),
        ("e^-xy", "e^(-xy)"),
        ("e**-0.5x**2", "e**(-0.5x**2)"),
        ("e^-2(x-1)", "e^(-2(x-1))"),
        ("e^-2x/3 sin(x)", "e^(-2x/3) sin(x)"),
        ("e^-2x + e^-3xsin(x)", "e^(-2x) + e^(-3x)sin(x)"),
        ("1/e^2x", "1/e^(2x)"),
        (r"e^-\pi x", r"e^(-\pi x)"),
        ("e^-x^2/2", "e^(-x^2/2)"),
        ("e^-x^2/2/sqrt(2pi)", "e^(-x^2/2)/sqrt(2pi)"),
        ("e^-(x-1)^2/2", "e^(-(x-1)^2/2)"),
        ("e^-1/x", "e^(-1/x)"),
        ("x^1/2", "x^(1/2)"),
        ("x^-1/2", "x^(-1/2)"),
        ("(1-x)^3/2", "(1-x)^(3/2)"),
        ("x^2^3", "(x^2)^3"),
        ("1/2x", "1/(2x)"),
        ("1/2pi", "1/(2pi)"),
        ("1/2 pi", "1/(2 pi)"),
        (r"1/2\pi e^{-x}", r"1/(2\pi) e^{-x}"),
        ("1/2sqrt(x)", "1/(2sqrt(x))"),
        ("1/pi(1+x^2)", "1/(pi(1+x^2))"),
        ("1/pi (1+x^2)", "1/(pi (1+x^2))"),
        ("1/x ln x", "1/(x ln x)"),
        ("1/(1+x)(2+x)", "1/((1+x)(2+x))"),
        ("1/1+x^2", "1/(1+x^2)"),
        ("sqrt 2pi", "sqrt(2)pi"),
        ("1/√2π e^-x", "1/√(2π) e^-x"),
        ("√1-x²", "√(1-x²)"),
        ("√2x", "√(2)x"),
        ("ln 2 x", "ln(2) x"),
        ("cos x e^-x", "cos(x) e^-x"),
        ("sin x/2", "sin(x/2)"),
        ("sin 1/x", "sin(1/x)"),
        ("sin pi*x", "sin(pi*x)"),
        ("ln x(1-x)", "ln(x(1-x))"),
        ("ln S/K", "ln(S/K)"),
        ("log2x", "log(2x)"),
        ("log3(x)", "log_3(x)"),
        ("np.exp2(x)", "2^(x)"),
        ("gammaln(x)", "lgamma(x)"),
        ("=LOG(x)", "=LOG10(x)"),
        ("=NOT(x>1)*2", "=(NOT(x>1))*2"),
        ("(S-K)^+ (high<60)", "(S-K)^+ * (high<60)"),
        ("(S-K)^+2", "(S-K)^+ * 2"),
        ("(S-K)+ - 2", "(S-K)^+ - 2"),
        ("(S-K)+ + 2", "(S-K)^+ + 2"),
        ("(S-K)+ (high<60)", "(S-K)^+ * (high<60)"),
        ("(S-K)+(high<60)", "(S-K)^+*(high<60)"),
        ("2e-2x", "2e^(-2x)"),
        ("xe-x", "xe^(-x)"),
        ("e(-x)", "e^(-x)"),
        ("x(1-x)2", "x(1-x)^2"),
        ("x % 1 < 0.1", "x mod 1 < 0.1"),
        ("x<0 || x>1 || y>1", "x<0 or x>1 or y>1"),
        ("(x<0)|(x>1)|(y>1)", "(x<0) or (x>1) or (y>1)"),
        ("max(x;0,5)", "max(x;0.5)"),
        ("max(x,0,5)", "max(x,0.5)"),
        ("min(S,1,000)", "min(S,1000)"),
        ("S ∨ K", "max(S, K)"),
        ("y = x^2", "x^2"),
        ("pi(x) = 2x", "2x"),
        ("max(S(0.9) - K, 0)", "max(S*(0.9) - K, 0)"),
        ("S(3*0.25)", "S_(3*0.25)"),
        ("S[-1]", "S_T"),
    ] {
        let offers: Vec<_> = reading(text).doubts.into_iter().map(|doubt| doubt.rewritten).collect();
        assert_eq!(offers, [other], "{text}");
        assert!(reading(other).doubts.is_empty(), "{other}: {:?}", reading(other).doubts);
    }
}

#[test]
fn a_doubt_says_how_its_place_was_read() {
    let doubts = reading("1 + 2e^-2x + 1/2x + e^3x").doubts;
    let told: Vec<_> = doubts.iter().map(|doubt| (&*doubt.reading, &*doubt.other, doubt.places)).collect();
    let exponent = ("in “e^-2x”, the exponent is only “-2”", "e^(-2x)", 2);
    assert_eq!(told, [exponent, ("in “1/2x”, the denominator is only “2”", "1/(2x)", 1)]);
}

#[test]
fn a_plain_formula_raises_no_doubt() {
    let plain = r"60x^3(1-x)^2; x^2y; x^2/2; 3x^2/2; x^3/3; x^5/8; x^3 / 4; -x^2; e^x^2; x e^-x; x^2e^-x; e^-x sin(x); e^xsin(x);
        e^-x/x; e^x/(1+e^x); e^-x/sqrt(x); e^(-x)/2; e^(-2)x; e²x; 10^-3x; 1e-3x; 2e-3*x; pi^2x; x^+2; e^+x; e^x-1; e - x;
        1/2 x; 1/2*x; x/2; pi/2 sin(pi x); 4/3 pi x^3; 3/4 (1-x^2); 1/(2x); 1/x+1; 1/2e^-x; 1/sqrt(2pi)exp(-x^2/2); 1/pi exp(-x);
        sin 2x; sin 2 pi x; sin x cos x; sin x/x; (sin x/x)^2; sin(x)/2; ln x/ln 2; ln|x|/2; sqrt(2)pi; sqrt(2pi); log2(x); log(x);
        (x-1)+(y-1); (x-1) + 2; (x+1)+ 2; max(x-1,0)+ -2; 5% x; x < 2|y|; (x>0)|x|(x<1); max(x, 0, 5); max(x,y,0); x = 1; x = y;
        \frac{1}{2}x; \frac12x; \frac{x}{1}+x; \sqrt{2}\pi; e^{-2x}; f(x) = 2x; x mod 2pi; not (x > 1); x > 0 ∧ y > 0;
        (S-K)^+; (S-K)^+ - 2; (S-K)+; (S-K)+ - (S-60)+; (S-K)^+ 1_{high<60}; S/S0 (high<60); S/K(S>K); e^-0.08 max(S-K,0);
        S(T/2); S(T)/S(0); S(1); S_{0.5}; S(S>K); S(1+5%); S = high";
    for text in plain.split(';').map(str::trim) {
        assert!(reading(text).doubts.is_empty(), "{text}: {:?}", reading(text).doubts);
    }
}
