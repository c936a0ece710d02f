use super::reading;
use crate::math::formula::MathElement;

/// On one line, with braces for what the layout groups.
pub fn spelled(element: &MathElement) -> String {
    let parts: Vec<_> = element.children.iter().map(spelled).collect();
    match element.tag {
        "mfrac" => format!("{{{{{}}}/{{{}}}}}", parts[0], parts[1]),
        "msup" => format!("{}^{{{}}}", parts[0], parts[1]),
        "msub" => format!("{}_{{{}}}", parts[0], parts[1]),
        "msqrt" => format!("√{{{}}}", parts.concat()),
        "mroot" => format!("root{{{}}}{{{}}}", parts[1], parts[0]),
        "mtable" => parts.join("; "),
        "mtr" => parts.join(" "),
        _ => element.text.replace('\u{2061}', "").replace('\u{A0}', " ") + &parts.concat(),
    }
}

#[test]
fn the_layout_shows_how_a_formula_was_read() {
    for (text, shown) in [
        ("2e^-2x", "2⋅e^{−2}⋅x"),
        ("2e^(-2x)", "2⋅e^{−2⋅x}"),
        ("2e-2x + 3e-9", "0.02⋅x+3⋅10^{−9}"),
        ("1/2x", "{{1}/{2}}⋅x"),
        ("1/(2x)", "{{1}/{2⋅x}}"),
        ("x/2/y", "{{x}/{2⋅y}}"),
        ("e^(1/2x)", "e^{(1/2)⋅x}"),
        ("e^(-x^2/2)/sqrt(2pi)", "{{e^{−x^{2}/2}}/{√{2⋅π}}}"),
        ("-x^2 + (-x)^2 - (x - y)", "−x^{2}+(−x)^{2}−(x−y)"),
        ("sin^2 x + sin x^2", "(sin(x))^{2}+sin(x^{2})"),
        ("log(x) + log(x, 3) + N(x)", "ln(x)+log_{3}(x)+Φ(x)"),
        (r"\sqrt[3]{x} + |y|!", "root{3}{x}+|y|!"),
        ("x < 0 or x > 1 and y > 0", "x<0or(x>1andy>0)"),
        ("if(x < 0, 0, if(x < 1, x, 1))", "{0 if x<0; x if x<1; 1 otherwise"),
        ("2 if(x < 1, x, 0)", "2⋅({x if x<1; 0 otherwise)"),
        ("dexp(x, 2) + exppdf(x, 2)", "dexp(x,rate=2)+exppdf(x,mean=2)"),
        ("(S-K)+ - 2", "(S−K)+(−2)"),
        ("(S-K)^+ (high<60)", "(S−K)^{+𝟙{high<60}}"),
        ("(S-K)^+ * (high<60)", "(S−K)^{+}⋅𝟙{high<60}"),
        ("S(T/2)/S0 + S(1+5%)", "{{S_{T/2}}/{S_{0}}}+S⋅(1+5%)"),
    ] {
        assert_eq!(spelled(&reading(text).typeset), shown, "{text}");
    }
}
