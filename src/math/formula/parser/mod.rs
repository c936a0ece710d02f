//! Recursive descent, with one method for each level of precedence.

mod calls;
mod conditions;
mod values;

use super::latex::{BEGIN_CASES, BINOMIAL, FRACTION, ROOT};
use super::lexer::{self, FLOOR_DIVIDE, MODULO, OPENING, Token, TokenKind};
use super::names::{self, Meaning};
use super::source::Source;
use super::syntax::{Kind, Operator, Syntax};
use super::{FormulaError, MAX_NESTING, advice};

type Parsed = Result<Syntax, FormulaError>;

pub fn parse(source: &Source) -> Parsed {
    let mut parser = Parser {
        source,
        tokens: lexer::tokens(source),
        next: 0,
        depth: 0,
        in_bars: false,
        in_argument: false,
    };
    let root = parser.conditional()?;
    match parser.peek() {
        TokenKind::End => Ok(root),
        _ => Err(parser.expected("an operator or the end")),
    }
}

struct Parser<'a> {
    source: &'a Source<'a>,
    tokens: Vec<Token>,
    next: usize,
    depth: usize,
    /// Directly inside |…|, where a bar after a value closes it.
    in_bars: bool,
    /// Directly inside an argument that has no brackets.
    in_argument: bool,
}

impl Parser<'_> {
    fn sum(&mut self) -> Parsed {
        self.chain(Self::product, |parser| match parser.take("+-")? {
            '+' => Some(Operator::Add),
            _ => Some(Operator::Subtract),
        })
    }

    fn product(&mut self) -> Parsed {
        let (start, mut operators) = (self.start(), Vec::new());
        let mut parts = vec![self.signed()?];
        while let Some(operator) = self.take_product_operator() {
            operators.push(operator);
            // `x mod 2pi` has the period 2π.
            parts.push(if operator == Operator::Modulo { self.bare_argument()? } else { self.signed()? });
        }
        Ok(self.chained(start, operators, parts))
    }

    fn take_product_operator(&mut self) -> Option<Operator> {
        let operator = match self.peek() {
            _ if self.sees_factor() => return Some(Operator::Beside),
            TokenKind::Symbol('*') => Operator::Times,
            TokenKind::Symbol('/') => Operator::Divide,
            TokenKind::Symbol(FLOOR_DIVIDE) => Operator::FloorDivide,
            TokenKind::Symbol(MODULO) => Operator::Modulo,
            TokenKind::Function(function) if function.name == "mod" => Operator::Modulo,
            _ => return None,
        };
        self.next += 1;
        Some(operator)
    }

    /// Whether a value follows with no operator. A number does so only after a bracket: `1 000` and `x 2` are slips.
    fn sees_factor(&self) -> bool {
        match self.peek() {
            // Without a list of arguments they stand between values: `a if c else b`, `x mod 1`.
            TokenKind::Function(function) if ["if", "mod"].contains(&function.name) => {
                self.has_list(self.next + 1)
            }
            TokenKind::Constant(_) | TokenKind::Variable(_) | TokenKind::Function(_) => true,
            TokenKind::Symbol('|') => !self.in_bars,
            TokenKind::Symbol(FRACTION | BINOMIAL | ROOT | BEGIN_CASES) => true,
            TokenKind::Symbol(symbol) => OPENING.contains(symbol),
            TokenKind::Number(_) => matches!(self.tokens[self.next - 1].kind, TokenKind::Symbol(_)),
            _ => false,
        }
    }

    fn signed(&mut self) -> Parsed {
        let start = self.start();
        let Some(sign) = self.take("+-") else { return self.power() };
        let part = self.nested(Self::signed)?;
        Ok(self.made(start, if sign == '-' { Kind::Minus } else { Kind::Plus }, vec![part]))
    }

    fn power(&mut self) -> Parsed {
        let start = self.start();
        let mut base = self.value()?;
        if self.take_percent() {
            base = self.made(start, Kind::Percent, vec![base]);
        } else if self.take("!").is_some() {
            base = self.made(start, Kind::Call(names::named("factorial")), vec![base]);
        }
        if self.take_raised_plus() {
            base = self.made(start, Kind::PositivePart, vec![base]);
        }
        let exponent = match self.peek() {
            TokenKind::Raised(exponent) => self.leaf(Kind::Number(exponent)),
            _ if self.take("^").is_some() => self.nested(Self::signed)?,
            _ => return Ok(base),
        };
        Ok(self.made(start, Kind::Power, vec![base, exponent]))
    }

    /// In `sin 5%%` one sign is the argument's and one the function's, so there it is not R's remainder.
    fn take_percent(&mut self) -> bool {
        let token = &mut self.tokens[self.next];
        if self.in_argument && matches!(token.kind, TokenKind::Symbol(MODULO)) {
            (token.kind, token.start) = (TokenKind::Symbol('%'), token.end - 1);
            return true;
        }
        self.take_one('%')
    }

    /// The positive part: `(S - K)⁺`, `(S - K)^+`, `(S - K)^{+}` or `(S - K)_+`, which `x^+2` is not.
    fn take_raised_plus(&mut self) -> bool {
        let first = self.next;
        let found = match self.take("⁺^_") {
            None => false,
            Some('⁺') => true,
            Some(_) if self.take("({").is_some() => self.take("+").is_some() && self.take(")}").is_some(),
            Some(mark) => {
                self.take("+").is_some() && (mark == '_' || self.sees_indicator() || !self.sees_factor())
            }
        };
        if !found {
            self.next = first;
        }
        found
    }

    fn sees_indicator(&self) -> bool {
        matches!(self.peek(), TokenKind::Function(function) if matches!(function.meaning, Meaning::Indicator))
    }
}

/// Moving through the tokens, and building parts from them.
impl Parser<'_> {
    fn peek(&self) -> TokenKind {
        self.tokens[self.next].kind
    }

    fn start(&self) -> usize {
        self.tokens[self.next].start
    }

    fn sees(&self, symbols: &str) -> bool {
        self.tokens[self.next].is_among(symbols)
    }

    fn take(&mut self, symbols: &str) -> Option<char> {
        self.tokens[self.next].among(symbols).inspect(|_| self.next += 1)
    }

    fn take_one(&mut self, symbol: char) -> bool {
        self.take(symbol.encode_utf8(&mut [0; 4])).is_some()
    }

    /// Takes the symbol, or says `what` was expected.
    fn require(&mut self, symbol: char, what: &str) -> Result<(), FormulaError> {
        if self.take_one(symbol) { Ok(()) } else { Err(self.expected(what)) }
    }

    fn expected(&self, what: &str) -> FormulaError {
        advice::expected(self.source, &self.tokens, self.next, what)
    }

    /// Whether the token at `open` is a bracket with a comma directly inside it.
    fn has_list(&self, open: usize) -> bool {
        let mut index = open + 1;
        while self.tokens[open].is_among(OPENING) && index < self.tokens.len() {
            if let Some(symbol) = self.tokens[index].among(",)]}") {
                return symbol == ',';
            }
            index = lexer::closing(&self.tokens, index).unwrap_or(index) + 1;
        }
        false
    }

    fn nested(&mut self, part: fn(&mut Self) -> Parsed) -> Parsed {
        if self.depth == MAX_NESTING {
            return Err(self.expected(&format!("at most {MAX_NESTING} levels of nesting")));
        }
        self.depth += 1;
        let syntax = part(self);
        self.depth -= 1;
        syntax
    }

    /// Parts with operators between them, or the first part alone.
    fn chain(&mut self, part: fn(&mut Self) -> Parsed, take: fn(&mut Self) -> Option<Operator>) -> Parsed {
        let (start, mut operators) = (self.start(), Vec::new());
        let mut parts = vec![part(self)?];
        while let Some(operator) = take(self) {
            operators.push(operator);
            parts.push(part(self)?);
        }
        Ok(self.chained(start, operators, parts))
    }

    fn chained(&self, start: usize, operators: Vec<Operator>, mut parts: Vec<Syntax>) -> Syntax {
        if operators.is_empty() { parts.remove(0) } else { self.made(start, Kind::Chain(operators), parts) }
    }

    /// What runs from `start` to the last token taken.
    fn made(&self, start: usize, kind: Kind, parts: Vec<Syntax>) -> Syntax {
        Syntax { kind, parts, start, end: self.tokens[self.next - 1].end }
    }

    /// Takes one token.
    fn leaf(&mut self, kind: Kind) -> Syntax {
        let start = self.start();
        self.next += 1;
        self.made(start, kind, Vec::new())
    }
}
