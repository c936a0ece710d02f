//! Functions and their arguments.

use super::{Parsed, Parser};
use crate::math::formula::definitions::Definition;
use crate::math::formula::lexer::{self, TokenKind};
use crate::math::formula::names::{self, Function, Meaning};
use crate::math::formula::syntax::{Kind, Operator, Syntax};
use crate::math::formula::{FormulaError, advice};

/// A value, and the name of its parameter if that is given, as in `sd = 2`.
type Argument = (Option<String>, Syntax);

impl Parser<'_> {
    pub(super) fn call(&mut self, function: Function) -> Parsed {
        let start = self.start();
        if function.name == "if" && !self.has_list(self.next + 1) && self.next_branch().is_some() {
            return self.nested(Self::if_statement);
        }
        self.next += 1;
        let usage = match function.meaning {
            Meaning::If => "three values, as in if(x < 1, x, 0)",
            Meaning::Power => "two values, as in pow(x, 2)",
            Meaning::Extreme(_) => "two or more values, as in max(x, 0)",
            Meaning::Indicator if self.take_one('_') => return self.subscripted_indicator(start, function),
            Meaning::Of(_) | Meaning::Indicator | Meaning::Defined(_) => {
                return self.function_of_one(start, function);
            }
        };
        if !self.sees("([{") {
            return Err(self.expected(&format!("“(” and {usage},")));
        }
        let parts = self.values()?;
        match (function.meaning, parts.len()) {
            (Meaning::If, 3) => Ok(self.made(start, Kind::Cases, parts)),
            (Meaning::Power, 2) | (Meaning::Extreme(_), 2..) => {
                Ok(self.made(start, Kind::Call(function), parts))
            }
            (_, count) => {
                let advice = advice::for_path_summary(self.source, function.name);
                Err(FormulaError::new(start, format!("expected {usage}, but found {count}{advice}")))
            }
        }
    }

    /// `AND(a, b)`, `OR(a, b)` and `NOT(a)`.
    pub(super) fn logical_call(&mut self, symbol: char) -> Parsed {
        let start = self.start();
        self.next += 1;
        if matches!(symbol, '¬' | '!') {
            let part = self.value()?;
            return Ok(self.made(start, Kind::Not, vec![part]));
        }
        let parts = self.values()?;
        if parts.len() < 2 {
            return Err(FormulaError::new(start, "expected two or more conditions, as in and(x > 0, x < 1)"));
        }
        let operator = if symbol == '&' { Operator::And } else { Operator::Or };
        Ok(self.made(start, Kind::Chain(vec![operator; parts.len() - 1]), parts))
    }

    /// `1_{x > 1}`, or `1_{[0, 1]}(x)`.
    fn subscripted_indicator(&mut self, start: usize, indicator: Function) -> Parsed {
        let has_braces = self.sees("{") && self.has_list(self.next + 1);
        if !has_braces && (self.sees("{") || !self.has_list(self.next)) {
            let conditions = if self.sees("([{") { self.values()? } else { vec![self.nested(Self::value)?] };
            let all =
                self.chained(conditions[0].start, vec![Operator::And; conditions.len() - 1], conditions);
            if !all.is_condition() {
                return Err(FormulaError::new(all.start, "expected a condition, as in 1_{x > 0}"));
            }
            return Ok(self.made(start, Kind::Call(indicator), vec![all]));
        }
        self.next += usize::from(has_braces);
        let (operators, [lower, upper]) = self.interval()?;
        if has_braces {
            self.close('{')?;
        }
        if !self.sees("(") {
            return Err(self.expected("the value to test, as in 1_{[0, 1]}(x),"));
        }
        let parts = vec![lower, self.value()?, upper];
        Ok(self.made(start, Kind::Call(indicator), vec![self.made(start, Kind::Chain(operators), parts)]))
    }

    /// `sin(x)`, `sin 2x`, `sin²x`, `sin^-1(x)`, `log_3 x`, and any further arguments, as in `dnorm(x, sd = 2)`.
    fn function_of_one(&mut self, start: usize, mut function: Function) -> Parsed {
        let base =
            if function.name == "ln" && self.take_one('_') { Some(self.nested(Self::value)?) } else { None };
        let before_exponent = self.next;
        let mut exponent = self.exponent_of_function();
        let power = exponent.as_ref().and_then(Syntax::number);
        if let (Some(-1.0), Some(inverse)) = (power, names::inverse(function)) {
            (function, exponent) = (inverse, None);
        } else if self.next > before_exponent && !power.is_some_and(|power| power >= 0.0) {
            self.next = before_exponent + usize::from(self.tokens[before_exponent].is_among("^"));
            return Err(self.expected("a positive power (inverses have names, such as asin)"));
        }
        let mut arguments = if self.sees("([{") {
            // The `x = 1` of `abs(x = 1)` and `float(x = 1)` is a comparison.
            let is_defined = matches!(function.meaning, Meaning::Defined(_)) && function.name != "float";
            self.list(usize::from(!is_defined))?
        } else {
            let outer = std::mem::replace(&mut self.in_argument, true);
            let argument = self.nested(Self::bare_argument)?;
            self.in_argument = outer;
            vec![(None, argument)]
        };
        arguments.extend(base.map(|base| (None, base)));
        if arguments.len() > 1 {
            function = names::defined(function.name).unwrap_or(function);
        }
        let typed_name = self.source.plain[start..].iter().take_while(|c| !"([{".contains(**c));
        let parts = match function.meaning {
            // N(0, 1) names a distribution, and is no probability.
            _ if arguments.len() == 2 && typed_name.filter(|c| c.is_alphabetic()).eq(&['N']) => {
                Err("one value, as in N(x); for a normal density, type dnorm(x, mean, sd)".into())
            }
            Meaning::Defined(definition) => self.in_order(definition, arguments),
            _ if arguments.len() == 1 => Ok(vec![arguments.remove(0).1]),
            _ => Err(format!("one value, as in {}(0.5), but found {}", function.name, arguments.len())),
        };
        let parts = parts.map_err(|what| FormulaError::new(start, format!("expected {what}")))?;
        let call = self.made(start, Kind::Call(function), parts);
        Ok(match exponent {
            Some(exponent) => self.made(start, Kind::Power, vec![call, exponent]),
            None => call,
        })
    }

    /// `²`, `^2`, `^{2}` or `^{-1}`. It gives nothing for any other exponent, but takes its start.
    fn exponent_of_function(&mut self) -> Option<Syntax> {
        if let TokenKind::Raised(exponent) = self.peek() {
            return Some(self.leaf(Kind::Number(exponent)));
        }
        self.take("^")?;
        let open = self.take("({");
        let sign = if self.take_one('-') { -1.0 } else { 1.0 };
        let TokenKind::Number(size) = self.peek() else { return None };
        let exponent = self.leaf(Kind::Number(sign * size));
        open.is_none_or(|open| self.close(open).is_ok()).then_some(exponent)
    }

    /// It runs to the next operator, bracket or function, so `sin 2x cos x` is sin(2x) cos(x).
    pub(super) fn bare_argument(&mut self) -> Parsed {
        let start = self.start();
        let mut parts = vec![self.signed()?];
        while matches!(self.peek(), TokenKind::Constant(_) | TokenKind::Variable(_)) {
            parts.push(self.power()?);
        }
        Ok(self.chained(start, vec![Operator::Beside; parts.len() - 1], parts))
    }

    /// A list in brackets, which may be doubled as in NumPy's `max([a, b])`.
    fn values(&mut self) -> Result<Vec<Syntax>, FormulaError> {
        let closing = |open| lexer::closing(&self.tokens, open);
        let is_doubled = self.tokens[self.next + 1].is_among("[")
            && self.has_list(self.next + 1)
            && closing(self.next + 1).map(|inner| inner + 1) == closing(self.next);
        let outer = if is_doubled { self.take("([{") } else { None };
        let list = self.list(usize::MAX)?;
        outer.map_or(Ok(()), |open| self.close(open))?;
        Ok(list.into_iter().map(|(_, value)| value).collect())
    }

    /// From an opening bracket to the closing one. The first `unnamed` arguments cannot have a name.
    fn list(&mut self, unnamed: usize) -> Result<Vec<Argument>, FormulaError> {
        let open = self.take("([{").unwrap_or('(');
        let mut arguments = Vec::new();
        while arguments.is_empty() || self.take_one(',') {
            let name = if arguments.len() >= unnamed { self.take_parameter_name() } else { None };
            arguments.push((name, self.inside(open)?));
        }
        self.close(open)?;
        Ok(arguments)
    }

    fn take_parameter_name(&mut self) -> Option<String> {
        let equals = (self.next + 1..self.tokens.len()).find(|&index| self.tokens[index].is_among("="))?;
        let sign = self.tokens[equals];
        let name = self.source.quote(self.start(), sign.start).trim().to_owned();
        let is_name = name.starts_with(char::is_alphabetic)
            && name.chars().all(|c| c.is_ascii_alphanumeric() || c == '.' || c == '_');
        (is_name && sign.end == sign.start + 1).then(|| {
            self.next = equals + 1;
            name
        })
    }

    /// As R does it: the named arguments go to their parameters, and the others fill the places that are left.
    fn in_order(&self, definition: &Definition, arguments: Vec<Argument>) -> Result<Vec<Syntax>, String> {
        let parameters = definition.parameters();
        let fault = |found: String| format!("the arguments {} but found {found}", definition.usage());
        let omitted = self.made(self.tokens[self.next - 1].end, Kind::Omitted, Vec::new());
        let is_free = |part: &Syntax| matches!(part.kind, Kind::Omitted);
        let (count, mut parts) = (arguments.len(), vec![omitted; parameters.len()]);
        let (named, unnamed): (Vec<_>, Vec<_>) = arguments.into_iter().partition(|(name, _)| name.is_some());
        for (name, value) in named.into_iter().chain(unnamed) {
            let suits = |index: usize| name.as_ref().is_none_or(|name| name == parameters[index].name);
            let place = (0..parts.len()).find(|&index| is_free(&parts[index]) && suits(index));
            let found = || name.as_ref().map_or_else(|| count.to_string(), |name| format!("“{name}”"));
            parts[place.ok_or_else(|| fault(found()))?] = value;
        }
        match parameters
            .iter()
            .zip(&parts)
            .find(|(parameter, part)| is_free(part) && parameter.default.is_none())
        {
            Some((missing, _)) => Err(fault(format!("no {}", missing.name))),
            None => Ok(parts),
        }
    }
}
