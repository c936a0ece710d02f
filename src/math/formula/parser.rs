//! Recursive descent, with one method for each level of precedence.

use super::lexer::{self, Token, TokenKind};
use super::names::Function;
use super::node::{Binary, Node, Unary};
use super::{Date, FormulaError, MAX_LENGTH, MAX_NESTING};

type Parsed = Result<Node, FormulaError>;

pub fn parse(text: &str, variables: &[&str]) -> Result<(Node, Vec<Date>), FormulaError> {
    let mut dates = Vec::new();
    let tokens = lexer::tokens(text, variables, &mut dates)?;
    let mut parser = Parser { text, tokens, next: 0, depth: 0, in_bars: false };
    let root = parser.either()?;
    match parser.peek() {
        TokenKind::End => Ok((root, dates)),
        _ => Err(parser.expected("an operator or the end")),
    }
}

struct Parser<'a> {
    text: &'a str,
    tokens: Vec<Token>,
    next: usize,
    depth: usize,
    /// Directly inside |…|, where a bar after a value closes it.
    in_bars: bool,
}

impl Parser<'_> {
    fn peek(&self) -> TokenKind {
        self.tokens[self.next].kind
    }

    fn sees(&self, symbols: &str) -> Option<char> {
        match self.peek() {
            TokenKind::Symbol(symbol) if symbols.contains(symbol) => Some(symbol),
            _ => None,
        }
    }

    fn take(&mut self, symbols: &str) -> Option<char> {
        self.sees(symbols).inspect(|_| self.next += 1)
    }

    fn expected(&self, what: &str) -> FormulaError {
        let Token { kind, start, end } = self.tokens[self.next];
        let found: String = self.text.chars().take(end).skip(start).collect();
        let follows_number = self.next > 0 && matches!(self.tokens[self.next - 1].kind, TokenKind::Number(_));
        let message = match kind {
            TokenKind::End => format!("expected {what} but the formula ends"),
            TokenKind::Symbol(',') if follows_number => {
                format!("expected {what} but found “{found}” (a formula takes a decimal point, as in 0.5)")
            }
            _ => format!("expected {what} but found “{found}”"),
        };
        FormulaError::new(start, message)
    }

    fn nested(&mut self, part: fn(&mut Self) -> Parsed) -> Parsed {
        if self.depth == MAX_NESTING {
            return Err(self.expected(&format!("at most {MAX_NESTING} levels of nesting")));
        }
        self.depth += 1;
        let node = part(self);
        self.depth -= 1;
        node
    }

    fn either(&mut self) -> Parsed {
        let mut node = self.both()?;
        while self.take("∨").is_some() {
            node = Node::binary(Binary::Or, node, self.both()?);
        }
        Ok(node)
    }

    fn both(&mut self) -> Parsed {
        let mut node = self.comparison()?;
        while self.take("&").is_some() {
            node = Node::binary(Binary::And, node, self.comparison()?);
        }
        Ok(node)
    }

    /// `0 < x < 1` is `0 < x and x < 1`.
    fn comparison(&mut self) -> Parsed {
        if self.take("¬").is_some() {
            return Ok(self.nested(Self::comparison)?.negated_truth());
        }
        let (mut left, mut chain) = (self.sum()?, None::<Node>);
        while let Some(symbol) = self.take("<>≤≥=≠") {
            // A chain repeats its middle terms, so chains within chains would double at each level.
            if chain.as_ref().is_some_and(|chain| chain.size() > MAX_LENGTH) {
                return Err(self.expected("a shorter chain of comparisons"));
            }
            let right = self.sum()?;
            let (a, b) = (std::mem::replace(&mut left, right.clone()), right);
            let link = match symbol {
                '<' => Node::binary(Binary::Less, a, b),
                '>' => Node::binary(Binary::Less, b, a),
                '≤' => Node::binary(Binary::AtMost, a, b),
                '≥' => Node::binary(Binary::AtMost, b, a),
                '=' => Node::binary(Binary::Equal, a, b),
                _ => Node::binary(Binary::Equal, a, b).negated_truth(),
            };
            chain = Some(match chain {
                Some(earlier) => Node::binary(Binary::And, earlier, link),
                None => link,
            });
        }
        Ok(chain.unwrap_or(left))
    }

    fn sum(&mut self) -> Parsed {
        let mut node = self.product()?;
        while let Some(symbol) = self.take("+-") {
            let op = if symbol == '+' { Binary::Add } else { Binary::Subtract };
            node = Node::binary(op, node, self.product()?);
        }
        Ok(node)
    }

    fn product(&mut self) -> Parsed {
        let mut node = self.signed()?;
        loop {
            let op = match self.take("*/") {
                Some('/') => Binary::Divide,
                Some(_) => Binary::Multiply,
                None if self.sees_factor() => Binary::Multiply,
                None => return Ok(node),
            };
            node = Node::binary(op, node, self.signed()?);
        }
    }

    /// Whether a value follows with no operator. A number does so only after a bracket: `1 000` and `x 2` are slips.
    fn sees_factor(&self) -> bool {
        match self.peek() {
            TokenKind::Constant(_)
            | TokenKind::Variable(_)
            | TokenKind::Function(_)
            | TokenKind::Symbol('(' | '[' | '{') => true,
            TokenKind::Symbol('|') => !self.in_bars,
            TokenKind::Number(_) => matches!(self.tokens[self.next - 1].kind, TokenKind::Symbol(_)),
            _ => false,
        }
    }

    fn signed(&mut self) -> Parsed {
        match self.take("+-") {
            Some('-') => Ok(self.nested(Self::signed)?.scaled(-1.0)),
            Some(_) => self.nested(Self::signed),
            None => self.power(),
        }
    }

    fn power(&mut self) -> Parsed {
        let mut base = self.value()?;
        if self.take("%").is_some() {
            base = Node::binary(Binary::Divide, base, Node::Constant(100.0));
        }
        if self.take_raised_plus() {
            return Ok(Node::binary(Binary::Max, base, Node::Constant(0.0)));
        }
        if let TokenKind::Raised(exponent) = self.peek() {
            self.next += 1;
            base = Node::binary(Binary::Power, base, Node::Constant(exponent));
        } else if self.take("^").is_some() {
            base = Node::binary(Binary::Power, base, self.nested(Self::signed)?);
        }
        Ok(base)
    }

    /// The positive part, `(S - K)⁺` or `(S - K)^+`, which `x^+2` is not.
    fn take_raised_plus(&mut self) -> bool {
        let start = self.next;
        let found = self.take("⁺").is_some()
            || self.take("^").is_some() && self.take("+").is_some() && !self.sees_factor();
        if !found {
            self.next = start;
        }
        found
    }

    fn value(&mut self) -> Parsed {
        let Token { kind, start, .. } = self.tokens[self.next];
        self.next += 1;
        match kind {
            TokenKind::Number(value) | TokenKind::Constant(value) => Ok(Node::Constant(value)),
            TokenKind::Variable(index) => Ok(Node::Variable(index)),
            TokenKind::Function(Function::Of(op)) => self.function_of_one(op),
            TokenKind::Function(function) => self.function_of_several(function, start),
            TokenKind::Symbol('|') => Ok(Node::unary(Unary::Abs, self.enclosed('|')?)),
            TokenKind::Symbol(open @ ('(' | '[' | '{')) => self.enclosed(open),
            _ => {
                self.next -= 1;
                Err(self.expected("a number, a name or “(”"))
            }
        }
    }

    /// What follows an opening bracket, and the bracket that closes it.
    fn enclosed(&mut self, open: char) -> Parsed {
        let node = self.inside(open)?;
        self.close(open)?;
        Ok(node)
    }

    fn inside(&mut self, open: char) -> Parsed {
        let outer = std::mem::replace(&mut self.in_bars, open == '|');
        let node = self.nested(Self::either);
        self.in_bars = outer;
        node
    }

    fn close(&mut self, open: char) -> Result<char, FormulaError> {
        let close = match open {
            '(' => ")",
            '[' => "]",
            '{' => "}",
            _ => "|",
        };
        self.take(close).ok_or_else(|| self.expected(&format!("a closing “{close}”")))
    }

    /// `sin(x)`, `sin 2x`, and `sin²x` or `sin^2(x)` for the square.
    fn function_of_one(&mut self, op: Unary) -> Parsed {
        let caret = self.take("^").is_some();
        let exponent = match (caret, self.peek()) {
            (true, TokenKind::Number(exponent)) | (false, TokenKind::Raised(exponent @ 0.0..)) => {
                Some(exponent)
            }
            (true, _) | (_, TokenKind::Raised(_)) => {
                return Err(self.expected("a positive power (inverses have names, such as asin)"));
            }
            _ => None,
        };
        self.next += usize::from(exponent.is_some());
        let argument = match self.take("([{") {
            Some(open) => self.enclosed(open)?,
            None => self.nested(Self::bare_argument)?,
        };
        let node = Node::unary(op, argument);
        Ok(match exponent {
            Some(exponent) => Node::binary(Binary::Power, node, Node::Constant(exponent)),
            None => node,
        })
    }

    /// It runs to the next operator, bracket or function, so `sin 2x cos x` is sin(2x) cos(x).
    fn bare_argument(&mut self) -> Parsed {
        let mut node = self.signed()?;
        while matches!(self.peek(), TokenKind::Constant(_) | TokenKind::Variable(_)) {
            node = Node::binary(Binary::Multiply, node, self.power()?);
        }
        Ok(node)
    }

    fn function_of_several(&mut self, function: Function, start: usize) -> Parsed {
        let usage = match function {
            Function::If => "three values, as in if(x < 1, x, 0)",
            Function::Power => "two values, as in pow(x, 2)",
            _ => "two or more values, as in max(x, 0)",
        };
        let open = self.take("([{").ok_or_else(|| self.expected(&format!("“(” and {usage},")))?;
        let (first, mut others) = (self.inside(open)?, Vec::new());
        while self.take(",").is_some() {
            others.push(self.inside(open)?);
        }
        self.close(open)?;
        match (function, &others[..]) {
            (Function::If, [yes, no]) => Ok(Node::If(Box::new([first, yes.clone(), no.clone()]))),
            (Function::Power, [exponent]) => Ok(Node::binary(Binary::Power, first, exponent.clone())),
            (Function::Extreme(op), [_, ..]) => {
                Ok(others.into_iter().fold(first, |a, b| Node::binary(op, a, b)))
            }
            _ => Err(FormulaError::new(start, format!("expected {usage}, but found {}", others.len() + 1))),
        }
    }
}
