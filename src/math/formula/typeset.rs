//! Shows how a formula was read. Every product gets its dot, and brackets stand wherever the layout leaves a doubt.

use super::date::PRICE;
use super::mathml::{self, MathElement, Row, close_up, element, fenced, infix, one, pair, token, upright};
use super::names::{Function, Meaning};
use super::syntax::{Constant, Kind, Operator, Syntax};

/// In characters.
const LONGEST_NUMERATOR: usize = 24;

pub fn typeset(syntax: &Syntax, variables: &[&str]) -> MathElement {
    mathml::math(Typesetter { variables, in_script: false }.any(syntax))
}

/// How tightly something holds together on the page.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Level {
    Cases,
    Logic,
    Comparison,
    Remainder,
    Sum,
    Signed,
    Product,
    /// A power or a fraction: a factor, but no base.
    Factor,
    Atom,
}

#[derive(Clone, Copy)]
struct Typesetter<'a> {
    variables: &'a [&'a str],
    /// In an exponent or a subscript, where a built-up fraction would be too small to read.
    in_script: bool,
}

impl Typesetter<'_> {
    fn any(self, syntax: &Syntax) -> Row {
        self.set(syntax).0
    }

    fn script(self, syntax: &Syntax) -> Row {
        Self { in_script: true, ..self }.any(syntax)
    }

    /// A condition that is used as a number shows as its indicator.
    fn operand(self, syntax: &Syntax) -> (Row, Level) {
        if syntax.is_condition() { (vec![self.indicator(syntax)], Level::Factor) } else { self.set(syntax) }
    }

    /// In brackets if it is looser than `least`.
    fn at_least(self, least: Level, syntax: &Syntax) -> Row {
        held(least, if least > Level::Comparison { self.operand(syntax) } else { self.set(syntax) })
    }

    fn set(self, syntax: &Syntax) -> (Row, Level) {
        let parts = &syntax.parts;
        let atom = |element| (vec![element], Level::Atom);
        let signed =
            |sign| ([vec![close_up(sign)], self.at_least(Level::Product, &parts[0])].concat(), Level::Signed);
        match &syntax.kind {
            Kind::Number(value) => number(*value),
            Kind::Constant(constant) => atom(token("mi", constant_name(*constant))),
            Kind::Variable(index) => atom(variable(self.variables[*index])),
            Kind::PriceOnDate => atom(pair("msub", vec![token("mi", PRICE)], self.script(&parts[0]))),
            Kind::Group => self.set(&parts[0]),
            Kind::Plus => signed("+"),
            Kind::Minus => signed("−"),
            Kind::Not => {
                (vec![token("mtext", "not\u{A0}"), parenthesised(self.any(&parts[0]))], Level::Comparison)
            }
            Kind::Percent => self.followed_by(&parts[0], "%"),
            Kind::PositivePart => raised(self.at_least(Level::Atom, &parts[0]), vec![close_up("+")]),
            Kind::Power => self.power(parts),
            Kind::Chain(operators) if operators[0] >= Operator::Times => self.product(operators, parts),
            Kind::Chain(operators) => self.chain(operators, parts),
            Kind::Call(function) => self.call(*function, parts),
            Kind::Omitted => (Vec::new(), Level::Atom),
            Kind::Cases => (vec![fenced("{", vec![element("mtable", self.cases(parts))], "")], Level::Cases),
        }
    }

    fn followed_by(self, part: &Syntax, sign: &str) -> (Row, Level) {
        ([self.at_least(Level::Atom, part), vec![close_up(sign)]].concat(), Level::Factor)
    }

    fn power(self, parts: &[Syntax]) -> (Row, Level) {
        raised(self.at_least(Level::Atom, &parts[0]), self.script(&parts[1]))
    }

    fn chain(self, operators: &[Operator], parts: &[Syntax]) -> (Row, Level) {
        let (level, first, others) = match operators[0] {
            Operator::Or | Operator::And => (Level::Logic, Level::Comparison, Level::Comparison),
            Operator::Add | Operator::Subtract => (Level::Sum, Level::Signed, Level::Product),
            _ => (Level::Comparison, Level::Remainder, Level::Remainder),
        };
        let mut row = self.at_least(first, &parts[0]);
        for (&operator, part) in operators.iter().zip(&parts[1..]) {
            row.push(infix(symbol(operator)));
            row.extend(self.at_least(others, part));
        }
        (row, level)
    }

    /// The factors since the last fraction go above the line, and all the divisors that follow them below it.
    fn product(self, operators: &[Operator], parts: &[Syntax]) -> (Row, Level) {
        let (mut done, mut factors) = (Vec::new(), vec![self.operand(&parts[0])]);
        let mut rest = operators.iter().zip(&parts[1..]).peekable();
        while let Some((&operator, part)) = rest.next() {
            if matches!(operator, Operator::Times | Operator::Beside) {
                factors.push(self.operand(part));
            } else if operator == Operator::Divide {
                let mut divisors = vec![self.operand(part)];
                while let Some((_, part)) = rest.next_if(|(operator, _)| **operator == Operator::Divide) {
                    divisors.push(self.operand(part));
                }
                // A line cannot break within a fraction, so a long product stays outside it.
                if factors.iter().flat_map(|(row, _)| row).map(MathElement::length).sum::<usize>()
                    > LONGEST_NUMERATOR
                {
                    done.extend(factors.drain(..factors.len() - 1));
                }
                done.push(self.fraction(dotted(std::mem::take(&mut factors)), dotted(divisors)));
            } else {
                done.append(&mut factors);
                let left = dotted(std::mem::take(&mut done));
                factors.push(if operator == Operator::Modulo {
                    let row = [
                        held(Level::Factor, left),
                        vec![infix("mod")],
                        held(Level::Factor, self.operand(part)),
                    ];
                    (row.concat(), Level::Remainder)
                } else {
                    (vec![fenced("⌊", self.fraction(left, self.operand(part)).0, "⌋")], Level::Atom)
                });
            }
        }
        done.append(&mut factors);
        dotted(done)
    }

    fn fraction(self, above: (Row, Level), below: (Row, Level)) -> (Row, Level) {
        if self.in_script {
            (
                [held(Level::Signed, above), vec![close_up("/")], held(Level::Factor, below)].concat(),
                Level::Signed,
            )
        } else {
            (vec![pair("mfrac", above.0, below.0)], Level::Factor)
        }
    }

    /// A choice in the last branch adds rows to the same table.
    fn cases(self, parts: &[Syntax]) -> Row {
        let line = |value, condition| {
            element("mtr", vec![element("mtd", self.any(value)), element("mtd", condition)])
        };
        match parts {
            [condition, value, others @ ..] => {
                let condition = [vec![token("mtext", "if\u{A0}")], self.any(condition)].concat();
                [vec![line(value, condition)], self.cases(others)].concat()
            }
            [last] if matches!(last.ungrouped().kind, Kind::Cases) => self.cases(&last.ungrouped().parts),
            [last] => vec![line(last, vec![token("mtext", "otherwise")])],
            [] => Vec::new(),
        }
    }

    fn indicator(self, condition: &Syntax) -> MathElement {
        one(vec![token("mn", "𝟙"), fenced("{", self.any(condition), "}")])
    }

    fn call(self, function: Function, parts: &[Syntax]) -> (Row, Level) {
        let first = || self.any(&parts[0]);
        let is_alone = parts[1..].iter().all(|part| matches!(part.kind, Kind::Omitted));
        let log = |base| pair("msub", vec![token("mi", "log")], base);
        let name = match function.name {
            "pow" => return self.power(parts),
            "factorial" => return self.followed_by(&parts[0], "!"),
            "indicator" => return (vec![self.indicator(&parts[0])], Level::Factor),
            "abs" => return (vec![fenced("|", first(), "|")], Level::Atom),
            "floor" => return (vec![fenced("⌊", first(), "⌋")], Level::Atom),
            "ceil" => return (vec![fenced("⌈", first(), "⌉")], Level::Atom),
            "sqrt" => return (vec![element("msqrt", first())], Level::Factor),
            "cbrt" => return (vec![pair("mroot", first(), number(3.0).0)], Level::Factor),
            "nthroot" => return (vec![pair("mroot", first(), self.script(&parts[1]))], Level::Factor),
            "ln" if !is_alone => return applied(log(self.script(&parts[1])), first()),
            "log2" => log(number(2.0).0),
            "log10" => log(number(10.0).0),
            "gamma" => upright("Γ"),
            "dnorm" | "norm.pdf" if is_alone => token("mi", "φ"),
            "normcdf" | "pnorm" | "norm.cdf" if is_alone => upright("Φ"),
            "norminv" | "qnorm" | "norm.ppf" if is_alone => pair("msup", vec![upright("Φ")], number(-1.0).0),
            name => token("mi", name),
        };
        applied(name, self.arguments(function, parts))
    }

    /// Those that describe a distribution get their names, which tell a rate from a mean.
    fn arguments(self, function: Function, parts: &[Syntax]) -> Row {
        let parameters = if let Meaning::Defined(definition) = function.meaning {
            definition.parameters()
        } else {
            Vec::new()
        };
        let mut row = self.operand(&parts[0]).0;
        for (index, part) in
            parts.iter().enumerate().skip(1).filter(|(_, part)| !matches!(part.kind, Kind::Omitted))
        {
            row.push(token("mo", ","));
            if let Some(parameter) = parameters.get(index).filter(|found| found.name.len() > 1) {
                row.extend([token("mi", parameter.name), infix("=")]);
            }
            row.extend(self.operand(part).0);
        }
        row
    }
}

fn held(least: Level, (row, level): (Row, Level)) -> Row {
    if level < least { vec![parenthesised(row)] } else { row }
}

fn parenthesised(row: Row) -> MathElement {
    fenced("(", row, ")")
}

/// It is no base, since sin(x)² could be taken for the sine of a square.
fn applied(name: MathElement, arguments: Row) -> (Row, Level) {
    (vec![one(vec![name, close_up("\u{2061}"), parenthesised(arguments)])], Level::Factor)
}

fn raised(base: Row, exponent: Row) -> (Row, Level) {
    (vec![pair("msup", base, exponent)], Level::Factor)
}

fn dotted(mut factors: Vec<(Row, Level)>) -> (Row, Level) {
    if factors.len() == 1 {
        return factors.remove(0);
    }
    // Only a plain sign may lead a product without brackets: an inline fraction may not.
    let leads = factors[0].1 == Level::Signed && !factors[0].0.iter().any(|element| element.text == "/");
    let mut row = Vec::new();
    for factor in factors {
        let least = if row.is_empty() && leads { Level::Signed } else { Level::Product };
        row.extend((!row.is_empty()).then(|| infix("⋅")));
        row.extend(held(least, factor));
    }
    (row, if leads { Level::Signed } else { Level::Product })
}

/// In full where that is short, so that `2e-2` shows as 0.02.
fn number(value: f64) -> (Row, Level) {
    if value < 0.0 {
        return ([vec![close_up("−")], number(-value).0].concat(), Level::Signed);
    }
    let scientific = format!("{value:e}");
    match scientific.split_once('e') {
        Some((digits, power)) if value != 0.0 && !(1e-6..1e9).contains(&value) => {
            let power = raised(vec![token("mn", "10")], number(power.parse().unwrap_or_default()).0);
            if digits == "1" { power } else { dotted(vec![(vec![token("mn", digits)], Level::Atom), power]) }
        }
        _ => (vec![token("mn", &value.abs().to_string())], Level::Atom),
    }
}

/// Its digits are a subscript.
fn variable(name: &str) -> MathElement {
    match name.split_at(name.trim_end_matches(|c: char| c.is_ascii_digit()).len()) {
        (letters, "") => token("mi", letters),
        (letters, digits) => pair("msub", vec![token("mi", letters)], vec![token("mn", digits)]),
    }
}

fn constant_name(constant: Constant) -> &'static str {
    match constant {
        Constant::Pi => "π",
        Constant::E => "e",
        Constant::Infinity => "∞",
        Constant::True => "true",
        Constant::False => "false",
    }
}

fn symbol(operator: Operator) -> &'static str {
    match operator {
        Operator::Or => "or",
        Operator::And => "and",
        Operator::Less => "<",
        Operator::AtMost => "≤",
        Operator::Greater => ">",
        Operator::AtLeast => "≥",
        Operator::Equal => "=",
        Operator::Unequal => "≠",
        Operator::Add => "+",
        Operator::Subtract => "−",
        Operator::Times | Operator::Beside => "⋅",
        Operator::Divide | Operator::FloorDivide => "/",
        Operator::Modulo => "mod",
    }
}
