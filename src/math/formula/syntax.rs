//! A formula as it was written: nothing is folded, and each part knows its place in the text.

use super::names::Function;

/// It covers the characters `start..end`.
#[derive(Clone)]
pub struct Syntax {
    pub kind: Kind,
    pub parts: Vec<Syntax>,
    pub start: usize,
    pub end: usize,
}

#[derive(Clone)]
pub enum Kind {
    Number(f64),
    Constant(Constant),
    Variable(usize),
    /// `S(T/2)`. Its part is the date.
    PriceOnDate,
    /// Brackets around one part.
    Group,
    Plus,
    Minus,
    Not,
    Percent,
    PositivePart,
    /// A base and an exponent.
    Power,
    /// Parts of one level of precedence, from left to right, with an operator between each two.
    Chain(Vec<Operator>),
    /// Its parts are the arguments, in the order of the function's parameters.
    Call(Function),
    /// An argument that is left to its default.
    Omitted,
    /// Pairs of a condition and a value, and then the value if no condition holds, where there is one.
    Cases,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Constant {
    Pi,
    E,
    Infinity,
    True,
    False,
}

#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub enum Operator {
    Or,
    And,
    Less,
    AtMost,
    Greater,
    AtLeast,
    Equal,
    Unequal,
    Add,
    Subtract,
    Times,
    /// A product with no sign, as in `2x`.
    Beside,
    Divide,
    FloorDivide,
    Modulo,
}

impl Constant {
    pub fn value(self) -> f64 {
        match self {
            Self::Pi => std::f64::consts::PI,
            Self::E => std::f64::consts::E,
            Self::Infinity => f64::INFINITY,
            Self::True => 1.0,
            Self::False => 0.0,
        }
    }
}

impl Operator {
    pub fn compares(self) -> bool {
        (Self::Less..=Self::Unequal).contains(&self)
    }
}

impl Syntax {
    /// Without the brackets around it.
    pub fn ungrouped(&self) -> &Self {
        if self.is_group() { self.parts[0].ungrouped() } else { self }
    }

    /// Without the signs before it.
    pub fn unsigned(&self) -> &Self {
        if matches!(self.kind, Kind::Plus | Kind::Minus) { self.parts[0].unsigned() } else { self }
    }

    /// The base of a power, and anything else as it is.
    pub fn base(&self) -> &Self {
        if matches!(self.kind, Kind::Power) { &self.parts[0] } else { self }
    }

    /// Whether this or any part within it passes the test.
    pub fn has(&self, test: &dyn Fn(&Self) -> bool) -> bool {
        test(self) || self.parts.iter().any(|part| part.has(test))
    }

    pub fn number(&self) -> Option<f64> {
        if let Kind::Number(value) = self.kind { Some(value) } else { None }
    }

    pub fn operators(&self) -> &[Operator] {
        if let Kind::Chain(operators) = &self.kind { operators } else { &[] }
    }

    /// The name of the function that it calls, or else nothing.
    pub fn callee(&self) -> &'static str {
        if let Kind::Call(function) = self.kind { function.name } else { "" }
    }

    pub fn is(&self, constant: Constant) -> bool {
        matches!(self.kind, Kind::Constant(found) if found == constant)
    }

    pub fn is_group(&self) -> bool {
        matches!(self.kind, Kind::Group)
    }

    pub fn is_variable(&self) -> bool {
        matches!(self.kind, Kind::Variable(_) | Kind::PriceOnDate)
    }

    pub fn varies(&self) -> bool {
        self.has(&Self::is_variable)
    }

    /// Whether its value is true or false.
    pub fn is_condition(&self) -> bool {
        let inner = self.ungrouped();
        matches!(inner.kind, Kind::Not)
            || inner.operators().first().is_some_and(|&op| op <= Operator::Unequal)
    }
}
