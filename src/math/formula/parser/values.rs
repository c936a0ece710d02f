//! The tightest level: numbers, names, prices on dates, and what brackets enclose.

use super::{Parsed, Parser};
use crate::math::formula::FormulaError;
use crate::math::formula::latex::{BEGIN_CASES, BINOMIAL, FRACTION, ROOT};
use crate::math::formula::lexer::{self, Token, TokenKind};
use crate::math::formula::names;
use crate::math::formula::source::Prices;
use crate::math::formula::syntax::{Kind, Operator, Syntax};

impl Parser<'_> {
    pub(super) fn value(&mut self) -> Parsed {
        let start = self.start();
        match self.peek() {
            TokenKind::Number(value) => Ok(self.leaf(Kind::Number(value))),
            TokenKind::Constant(constant) => {
                self.next += 1;
                // Excel writes PI().
                if self.sees("(") && self.tokens[self.next + 1].is_among(")") {
                    self.next += 2;
                }
                Ok(self.made(start, Kind::Constant(constant), Vec::new()))
            }
            TokenKind::Variable(index) => {
                let variable = self.leaf(Kind::Variable(index));
                match self.source.prices {
                    Some(prices) if index == prices.last && self.sees_date(prices) => {
                        self.price(start, prices)
                    }
                    _ => Ok(variable),
                }
            }
            TokenKind::Function(function) => self.call(function),
            TokenKind::Symbol(symbol @ ('&' | '∨' | '¬' | '!'))
                if self.tokens[self.next + 1].is_among("(") =>
            {
                self.logical_call(symbol)
            }
            TokenKind::Symbol(open @ ('(' | '[' | '{' | '|' | '⌊' | '⌈')) => {
                self.next += 1;
                let part = self.inside(open)?;
                self.close(open)?;
                let kind = match open {
                    '|' => Kind::Call(names::named("abs")),
                    '⌊' => Kind::Call(names::named("floor")),
                    '⌈' => Kind::Call(names::named("ceil")),
                    _ => Kind::Group,
                };
                Ok(self.made(start, kind, vec![part]))
            }
            TokenKind::Symbol(FRACTION | BINOMIAL | ROOT) => self.nested(Self::latex_command),
            TokenKind::Symbol(BEGIN_CASES) => self.nested(Self::latex_cases),
            _ => Err(self.expected("a number, a name or “(”")),
        }
    }

    pub(super) fn inside(&mut self, open: char) -> Parsed {
        let outer = (self.in_bars, self.in_argument);
        (self.in_bars, self.in_argument) = (open == '|', false);
        let syntax = self.nested(Self::conditional);
        (self.in_bars, self.in_argument) = outer;
        syntax
    }

    pub(super) fn close(&mut self, open: char) -> Result<(), FormulaError> {
        let close = match open {
            '(' => ')',
            '[' => ']',
            '{' => '}',
            '⌊' => '⌋',
            '⌈' => '⌉',
            _ => '|',
        };
        if self.take_one(close) { Ok(()) } else { Err(self.expected(&format!("a closing “{close}”"))) }
    }

    /// `\frac{a}{b}`, `\binom{n}{k}`, `\sqrt{x}` or `\sqrt[n]{x}`.
    fn latex_command(&mut self) -> Parsed {
        let Token { kind, start, .. } = self.tokens[self.next];
        self.next += 1;
        let has_index = self.sees("[");
        let first = self.value()?;
        Ok(match kind {
            TokenKind::Symbol(ROOT) if !has_index => {
                self.made(start, Kind::Call(names::named("sqrt")), vec![first])
            }
            TokenKind::Symbol(ROOT) => {
                let parts = vec![self.value()?, first];
                self.made(start, Kind::Call(names::named("nthroot")), parts)
            }
            _ => {
                let parts = vec![first, self.value()?];
                let fraction = Kind::Chain(vec![Operator::Divide]);
                let is_fraction = matches!(kind, TokenKind::Symbol(FRACTION));
                self.made(
                    start,
                    if is_fraction { fraction } else { Kind::Call(names::named("choose")) },
                    parts,
                )
            }
        })
    }

    /// After the price: a subscript, the T of `ST`, or brackets around a number, a fraction or a formula in T alone.
    fn sees_date(&self, prices: Prices) -> bool {
        use TokenKind::{Number, Symbol, Variable};
        let Some(close) = lexer::closing(&self.tokens, self.next).filter(|_| self.sees("([{")) else {
            let is_attached = self.tokens[self.next - 1].end == self.start();
            return self.sees("_")
                || is_attached && matches!(self.peek(), Variable(index) if index == prices.maturity);
        };
        let inside: Vec<_> = self.tokens[self.next + 1..close].iter().map(|token| token.kind).collect();
        let has_variable = |is_maturity| {
            inside
                .iter()
                .any(|kind| matches!(kind, &Variable(index) if (index == prices.maturity) == is_maturity))
        };
        matches!(inside[..], [Number(_)] | [Number(_), Symbol('/'), Number(_)])
            || has_variable(true) && !has_variable(false)
    }

    fn price(&mut self, start: usize, prices: Prices) -> Parsed {
        self.take("_");
        let date = self.nested(Self::value)?;
        let is_foreign = |part: &Syntax| {
            part.is_variable() && !matches!(part.kind, Kind::Variable(index) if index == prices.maturity)
        };
        if date.has(&is_foreign) {
            return Err(FormulaError::new(date.start, "expected a date in years, such as 0.5 or T/2"));
        }
        Ok(self.made(start, Kind::PriceOnDate, vec![date]))
    }
}
