//! How far an exponent, a denominator or an argument reaches when no brackets say so: `e^-2x`, `1/2x`, `sin x/2`.
//!
//! Spaces count as they do for a reader, so `1/2x` is doubtful and `1/2 x` is not.

use super::{Search, Topic, bracketed};
use crate::math::formula::syntax::Operator::{Beside, Divide, Times};
use crate::math::formula::syntax::{Constant, Kind, Operator, Syntax};

/// The place in a product between two factors.
#[derive(Clone, Copy)]
struct Joint<'a> {
    left: &'a Syntax,
    operator: Operator,
    right: &'a Syntax,
    /// It has no space.
    is_tight: bool,
}

impl Search<'_> {
    pub(super) fn reaches(&mut self, product: &Syntax) {
        if !product.operators().first().is_some_and(|&operator| operator >= Times)
            || self.is_latex_fraction(product)
        {
            return;
        }
        let joint = |(pair, &operator): (_, &Operator)| {
            let [left, right]: &[Syntax; 2] = <&[Syntax]>::try_into(pair).expect("a pair");
            Joint { left, operator, right, is_tight: self.touch(left, right) }
        };
        let joints: Vec<_> = product.parts.windows(2).zip(product.operators()).map(joint).collect();
        let mut index = 0;
        while index < joints.len() {
            let (rest, is_below) = (&joints[index..], index > 0 && joints[index - 1].operator == Divide);
            let taken = self.exponent(rest).or_else(|| self.argument(rest));
            index += taken
                .or_else(|| {
                    self.denominator(&product.parts[index.checked_sub(1).filter(|_| is_below)?], rest)
                })
                .unwrap_or(1);
        }
    }

    pub(super) fn is_latex_fraction(&self, product: &Syntax) -> bool {
        product.start < product.parts[0].start
    }

    /// Each of these three returns how many joints it would take in.
    fn exponent(&mut self, joints: &[Joint]) -> Option<usize> {
        let Joint { left, operator, right, is_tight } = joints[0];
        let power = left.unsigned();
        let (Kind::Power, [base, exponent]) = (&power.kind, &power.parts[..]) else { return None };
        let has_caret = base.end < exponent.start;
        let is_open = has_caret
            && !exponent.is_group()
            && !matches!(exponent.kind, Kind::Plus)
            && exponent.callee().is_empty();
        // 10^6 is a number, and pi^2 is a coefficient.
        let is_exponential =
            !base.varies() && !base.is(Constant::Pi) && (base.number() != Some(10.0) || exponent.varies());
        let is_doubtful = match (operator, exponent.unsigned().number()) {
            (Divide, Some(1.0)) => true,
            (Divide, Some(above)) => {
                is_tight && (is_simple_fraction(above, right) || base.is(Constant::E) && is_simple(right))
            }
            (Divide, None) => is_tight && is_exponential && could_divide(exponent, right),
            (Beside, _) if !is_simple(right) => false,
            (Beside, _) if is_tight => {
                is_exponential || exponent.varies() || self.quote(right) == self.quote(base)
            }
            (Beside, _) => base.is(Constant::E) && !exponent.varies() && right.base().is_variable(),
            (Times, _) => {
                is_tight && base.is(Constant::E) && !exponent.varies() && right.base().is_variable()
            }
            _ => false,
        };
        (is_open && is_doubtful).then(|| {
            let count = 1 + joints[1..].iter().take_while(|joint| is_exponential && continues(joint)).count();
            let end = joints[count - 1].right.end;
            let reading = format!("the exponent is only “{}”", self.quote(exponent));
            self.add(Topic::Exponent, (base.start, end), reading, bracketed(exponent.start, end));
            count
        })
    }

    fn argument(&mut self, joints: &[Joint]) -> Option<usize> {
        let Joint { left, operator, right, is_tight } = joints[0];
        let call = left.unsigned().base();
        let argument = self
            .bare_argument(call)
            .filter(|argument| argument.end == left.end && argument.callee() != "abs")?;
        let is_doubtful = match operator {
            Divide => could_divide(argument, right),
            Times => !argument.varies() && right.base().is_variable(),
            Beside => right.base().is_group() && is_simple(right),
            _ => false,
        };
        (is_tight && is_doubtful).then(|| {
            let count = 1 + joints[1..].iter().take_while(|joint| continues(joint)).count();
            let (place, name) =
                ((call.start, joints[count - 1].right.end), self.source.quote(call.start, argument.start));
            let reading = format!("the argument of {} is only “{}”", name.trim(), self.quote(argument));
            let is_numbered =
                operator == Beside && argument.number().is_some() && name.ends_with(char::is_alphabetic);
            let edits = match (name.to_ascii_lowercase().rsplit('.').next(), argument.number()) {
                // exp2(x) and log3(x) are functions elsewhere.
                (Some("exp"), Some(2.0 | 10.0)) if is_numbered => {
                    vec![(call.start, argument.start, ""), (argument.end, argument.end, "^")]
                }
                (Some("log"), _) if is_numbered => vec![(argument.start, argument.start, "_")],
                _ => self.bracketed_argument(argument.start, place.1),
            };
            self.add(Topic::Argument, place, reading, edits);
            count
        })
    }

    fn denominator(&mut self, numerator: &Syntax, joints: &[Joint]) -> Option<usize> {
        let Joint { left, right, is_tight, .. } = joints[0];
        let is_doubtful = is_tight
            || match left.base().kind {
                Kind::Number(value) => value == 2.0 && right.is(Constant::Pi),
                Kind::Group => right.base().is_group(),
                Kind::Constant(_) | Kind::Variable(_) => {
                    is_simple(right) || ["ln", "sqrt"].contains(&right.callee())
                }
                _ => false,
            };
        let joins = |joint: &&Joint| {
            joint.operator == Beside && (joint.is_tight || !is_tight) && could_be_below(joint.right)
        };
        let count = joints.iter().take_while(joins).count();
        (is_doubtful && count > 0).then(|| {
            let end = joints[count - 1].right.end;
            let reading = format!("the denominator is only “{}”", self.quote(left));
            self.add(Topic::Denominator, (numerator.start, end), reading, bracketed(left.start, end));
            count
        })
    }

    /// The argument of a function that is written without brackets, as in `sin 2x`.
    pub(super) fn bare_argument<'a>(&self, call: &'a Syntax) -> Option<&'a Syntax> {
        let argument = call.parts.first().filter(|_| !call.callee().is_empty())?;
        (argument.end == call.end && !argument.is_group() && !argument.is_condition()).then_some(argument)
    }

    /// The brackets take the place of a space after the function's name.
    pub(super) fn bracketed_argument(&self, start: usize, end: usize) -> Vec<super::Edit> {
        let spaces = self.source.plain[..start].iter().rev().take_while(|&&c| c == ' ').count();
        vec![(start - spaces, start, "("), (end, end, ")")]
    }
}

/// A number, a name or a bracket, or a power of one, but no exponential and no condition.
fn is_simple(factor: &Syntax) -> bool {
    let base = factor.base();
    let is_atom =
        matches!(base.kind, Kind::Number(_) | Kind::Constant(_) | Kind::Group) || base.is_variable();
    is_atom && !base.is(Constant::E) && !base.is_condition()
}

/// Whether an exponent or an argument that has reached this far would go on.
fn continues(joint: &Joint) -> bool {
    let is_scaling = !joint.right.varies() || joint.operator == Times && joint.right.base().is_variable();
    joint.is_tight
        && is_simple(joint.right)
        && (joint.operator == Beside || joint.operator <= Divide && is_scaling)
}

/// Such as 3/2 and 2/3, which are usual exponents. 2/2 and 3/8 are not.
fn is_simple_fraction(above: f64, below: &Syntax) -> bool {
    let is_lowest = |below: f64| above % below != 0.0 && (below != 4.0 || above % 2.0 != 0.0);
    above.fract() == 0.0
        && below.number().is_some_and(|below| [2.0, 3.0, 4.0].contains(&below) && is_lowest(below))
}

/// `x/2` and `x/y` are likely inside a function, and `x/x` and `x/(1 + x)` are not.
fn could_divide(above: &Syntax, below: &Syntax) -> bool {
    let is_repeated = |part: &Syntax| matches!((&part.kind, &below.base().kind), (Kind::Variable(one), Kind::Variable(other)) if one == other);
    is_simple(below) && (!below.varies() || below.base().is_variable() && !above.has(&is_repeated))
}

/// Nobody divides by a condition, by a positive part or by a falling exponential.
fn could_be_below(factor: &Syntax) -> bool {
    let exponent = match factor.kind {
        Kind::Power if factor.base().is(Constant::E) => factor.parts.get(1),
        _ => factor.parts.first().filter(|_| factor.callee() == "exp"),
    };
    let falls = exponent.is_some_and(|exponent| {
        let inner = exponent.ungrouped();
        matches!(if inner.operators().is_empty() { inner } else { &inner.parts[0] }.kind, Kind::Minus)
    });
    let is_switch = matches!(factor.kind, Kind::Cases | Kind::PositivePart)
        || ["indicator", "max"].contains(&factor.callee());
    !falls && !is_switch && !factor.is_condition()
}
