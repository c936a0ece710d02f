//! Doubts about one part of a formula, or about two that stand side by side.

use super::{Search, Topic, bracketed};
use crate::math::formula::syntax::{Constant, Kind, Operator, Syntax};

impl Search<'_> {
    /// `y = x^2`, where y is a variable.
    pub(super) fn head(&mut self, root: &Syntax) {
        let (Some(end), [Operator::Equal], [left, right]) =
            (self.source.head.doubtful_end, root.operators(), &root.parts[..])
        else {
            return;
        };
        if right.varies() && !right.is_variable() && ["", "gamma"].contains(&left.callee()) {
            let reading = "the = compares two values, and gives 1 or 0";
            self.add(Topic::Head, (root.start, root.end), reading, vec![(root.start, end, "")]);
        }
    }

    pub(super) fn term(&mut self, term: &Syntax) {
        match &term.kind {
            Kind::Power => self.power(term),
            Kind::PriceOnDate => self.date(term),
            Kind::Not => self.negation(term),
            Kind::Call(_) => {
                self.function_name(term);
                self.long_argument(term);
                self.split_number(term);
            }
            Kind::Chain(operators) => {
                for (index, operator) in operators.iter().enumerate() {
                    let (left, right) = (&term.parts[index], &term.parts[index + 1]);
                    match operator {
                        Operator::Beside => {
                            self.neighbours(left.unsigned(), &term.parts[index + 1..], &operators[index..])
                        }
                        Operator::Add | Operator::Subtract => self.sum(left, *operator, right),
                        Operator::And | Operator::Or if operators.len() == 1 => self.wedge(left, right),
                        _ => {}
                    }
                }
            }
            _ => {}
        }
    }

    /// `(S-K)^+ (high<60)`, and `x^2^3`.
    fn power(&mut self, power: &Syntax) {
        let (base, exponent, place) = (&power.parts[0], &power.parts[1], (power.start, power.end));
        if matches!(exponent.kind, Kind::Plus) && base.varies() {
            let (plus_end, next) = (exponent.start + 1, &exponent.parts[0]);
            if base.is_group() || plus_end < next.start || next.is_group() {
                let reading =
                    format!("“{}” is read as an exponent, and ^+ is not the positive part", self.quote(next));
                self.add(Topic::PositivePart, place, reading, vec![(plus_end, next.start, " * ")]);
            }
        } else if let (Kind::Power, [lower, upper]) = (&exponent.kind, &exponent.parts[..])
            && lower.number().is_some()
            && upper.number().is_some()
        {
            let reading = format!("the exponent is the whole of “{}”", self.quote(exponent));
            self.add(Topic::Tower, place, reading, bracketed(base.start, lower.end));
        }
    }

    /// `S(0.9)`. Nobody multiplies by 0, by 1 or by a share of T, and a subscript is never a factor.
    fn date(&mut self, price: &Syntax) {
        let (date, inner) = (&price.parts[0], price.parts[0].ungrouped());
        let is_factor = if inner.varies() {
            inner.has(&|part| matches!(part.kind, Kind::Power | Kind::Call(_) | Kind::Percent))
        } else {
            !matches!(inner.number(), Some(0.0 | 1.0))
        };
        if is_factor && date.is_group() && !self.source.plain[price.start..date.start].contains(&'_') {
            let years = self.quote(inner);
            let reading =
                format!("the bracket is read as a date in years, as in S_{{{years}}}, and not as a factor");
            self.add(Topic::Factor, (price.start, price.end), reading, vec![(date.start, date.start, "*")]);
        }
    }

    /// Excel's `NOT(x > 1) * 2`.
    fn negation(&mut self, not: &Syntax) {
        let part = &not.parts[0];
        let mut first = part;
        while first.operators().first().is_some_and(|&operator| operator >= Operator::Add) {
            first = &first.parts[0];
        }
        if first.end < part.end && first.is_group() && first.is_condition() {
            let reading = format!("all of “{}” is negated", self.quote(part));
            self.add(Topic::Negation, (not.start, not.end), reading, bracketed(not.start, first.end));
        }
    }

    /// `log2x`, MATLAB's `gammaln(x)`, and Excel's `LOG(x)`.
    fn function_name(&mut self, call: &Syntax) {
        let (argument, place) = (&call.parts[0], (call.start, call.end));
        let name = self.source.quote(call.start, argument.start).to_ascii_lowercase();
        let is_bare = self.bare_argument(call).is_some();
        if is_bare && (name == "log2" || name == "log10") && argument.callee() != "abs" {
            let reading = format!("{} is read as the base of the logarithm", &name[3..]);
            self.add(Topic::FunctionName, place, reading, bracketed(call.start + 3, call.end));
        } else if is_bare
            && name.ends_with("gamma")
            && self.quote(argument).to_ascii_lowercase().starts_with("ln(")
        {
            let reading = "the gamma function is taken of the logarithm";
            self.add(Topic::FunctionName, place, reading, vec![(call.start, argument.start + 2, "lgamma")]);
        } else if self.source.head.is_cell && name.trim_end() == "log(" && call.parts.len() == 1 {
            let reading = "the logarithm is the natural one, but a spreadsheet's has base 10";
            self.add(Topic::FunctionName, place, reading, vec![(call.start + 3, call.start + 3, "10")]);
        }
    }

    /// `sqrt 2pi`, `ln 2 x` and `cos x e^-x`, but not `sin 2 pi x`.
    fn long_argument(&mut self, call: &Syntax) {
        let Some(argument) = self.bare_argument(call) else { return };
        if argument.operators().first() != Some(&Operator::Beside) {
            return;
        }
        let (factors, takes_angle) = (&argument.parts, ["sin", "cos", "tan"].contains(&call.callee()));
        let could_end_before = |&index: &usize| {
            let is_complete = !takes_angle || factors[..index].iter().any(Syntax::varies);
            factors[index].base().is(Constant::E)
                || is_complete && !self.touch(&factors[index - 1], &factors[index])
        };
        if let Some(index) =
            (1..factors.len()).find(could_end_before).or((call.callee() == "sqrt").then_some(1))
        {
            let reading = format!("the argument is the whole of “{}”", self.quote(argument));
            let edits = self.bracketed_argument(argument.start, factors[index - 1].end);
            self.add(Topic::Argument, (call.start, call.end), reading, edits);
        }
    }

    /// `max(x,0,5)` and `min(S,1,000)`: two constants in one maximum are unlikely.
    fn split_number(&mut self, call: &Syntax) {
        if !["min", "max"].contains(&call.callee())
            || call.parts.len() < 3
            || self.source.plain.contains(&';')
        {
            return;
        }
        let is_digits = |text: &str| text.bytes().all(|byte| byte.is_ascii_digit());
        for pair in call.parts.windows(2) {
            let (whole, rest) = (self.quote(&pair[0]), self.quote(&pair[1]));
            let is_thousands = rest.len() == 3 && whole != "0";
            let is_split = is_digits(&whole) && rest != "0" || is_thousands && rest.starts_with('0');
            if is_split
                && is_digits(&rest)
                && whole.ends_with(|c: char| c.is_ascii_digit())
                && pair[0].end + 1 == pair[1].start
            {
                let edit = (pair[0].end, pair[1].start, if is_thousands { "" } else { "." });
                return self.add(
                    Topic::Comma,
                    (pair[0].start, pair[1].end),
                    "the comma separates two values",
                    vec![edit],
                );
            }
        }
    }

    /// A caret is lost when a formula is copied from a page: `2e-2x`, `ex`, `(1-x)2`. And `S(3/12 + 1)` may be a date.
    fn neighbours(&mut self, left: &Syntax, rest: &[Syntax], operators: &[Operator]) {
        let right = &rest[0];
        if !self.touch(left, right) {
            return;
        }
        let is_attached = |&index: &usize| {
            operators[index] == Operator::Beside && self.touch(&rest[index - 1], &rest[index])
        };
        let end = rest[(1..rest.len()).take_while(is_attached).count()].end;
        let (text, place) = (self.quote(left), (left.start, right.end));
        let is_price = matches!((&left.kind, self.source.prices), (&Kind::Variable(index), Some(prices)) if index == prices.last);
        if left.number().is_some() && right.base().is_variable() && !text.starts_with("1e") {
            let Some(letter) = text.chars().position(|c| c == 'e') else { return };
            let (reading, after) =
                (format!("“{text}” is read as one number, with a power of 10"), left.start + letter + 1);
            self.add(
                Topic::LostCaret,
                (left.start, end),
                reading,
                vec![(after, after, "^("), (end, end, ")")],
            );
        } else if left.is(Constant::E) && (right.is_group() || right.is_variable()) && right.varies() {
            self.add(Topic::LostCaret, place, "e is read as a factor", vec![(left.end, left.end, "^")]);
        } else if matches!(right.number(), Some(2.0 | 3.0 | 4.0))
            && text.ends_with(')')
            && left.varies()
            && !left.is_condition()
        {
            let reading = format!("{} is read as a factor", self.quote(right));
            self.add(Topic::LostCaret, place, reading, vec![(left.end, left.end, "^")]);
        } else if is_price
            && right.is_group()
            && !right.has(&|part| part.is_variable() || matches!(part.kind, Kind::Percent))
        {
            let inner = right.ungrouped();
            if self.quote(right) == "[-1]" {
                self.add(Topic::Date, place, "S is multiplied by -1", vec![(right.start, right.end, "_T")]);
            } else if inner.operators().first().is_some_and(|&operator| operator > Operator::Add) {
                self.add(
                    Topic::Date,
                    place,
                    "the bracket is read as a factor, and not as a date",
                    vec![(left.end, left.end, "_")],
                );
            }
        }
    }

    /// `1/1+x`, `sqrt 1-x` and `xe-x`.
    fn sum(&mut self, left: &Syntax, operator: Operator, right: &Syntax) {
        let is_product = left.operators().first().is_some_and(|&operator| operator >= Operator::Times);
        let last = if is_product && !self.is_latex_fraction(left) {
            &left.parts[left.parts.len() - 1]
        } else {
            left
        };
        let is_below = last.start > left.start && left.operators().last() == Some(&Operator::Divide);
        if is_below && last.number() == Some(1.0) && right.varies() {
            let edits = bracketed(last.start, right.end);
            self.add(Topic::Denominator, (left.start, right.end), "the denominator is only “1”", edits);
        } else if let Some(one) = self
            .bare_argument(last.unsigned())
            .filter(|argument| argument.number() == Some(1.0) && right.varies())
        {
            let edits = self.bracketed_argument(one.start, right.end);
            self.add(Topic::Argument, (last.start, right.end), "the argument is only “1”", edits);
        } else if operator == Operator::Subtract
            && last.unsigned().is(Constant::E)
            && self.touch(last, right)
            && right.varies()
        {
            let edits = vec![(last.end, last.end, "^("), (right.end, right.end, ")")];
            let reading = format!("“{}” is subtracted", self.quote(right));
            self.add(Topic::LostCaret, (last.start, right.end), reading, edits);
        }
    }

    /// Between numbers, textbooks write `S ∧ K` for the smaller and `S ∨ K` for the larger.
    fn wedge(&mut self, left: &Syntax, right: &Syntax) {
        let between = &self.source.plain[left.end..right.start];
        let (name, reading) = match between.iter().find(|c| matches!(c, '∧' | '∨')) {
            _ if left.is_condition() || right.is_condition() => return,
            Some('∧') => ("min(", "the sign is read as “and”, which gives 1 or 0"),
            Some(_) => ("max(", "the sign is read as “or”, which gives 1 or 0"),
            None => return,
        };
        let edits =
            vec![(left.start, left.start, name), (left.end, right.start, ", "), (right.end, right.end, ")")];
        self.add(Topic::Extreme, (left.start, right.end), reading, edits);
    }
}
