//! The words of the formula language, in any letter case.

use std::f64::consts::{E, FRAC_1_SQRT_2, PI};

use super::lexer::TokenKind;
use super::node::{Binary, Unary};

#[derive(Clone, Copy)]
pub enum Function {
    Of(Unary),
    Power,
    /// The least or greatest of two or more values.
    Extreme(Binary),
    If,
}

const fn call(function: fn(f64) -> f64) -> TokenKind {
    TokenKind::Function(Function::Of(Unary::Call(function)))
}

pub const WORDS: &[(&str, TokenKind)] = &[
    ("pi", TokenKind::Constant(PI)),
    ("π", TokenKind::Constant(PI)),
    ("e", TokenKind::Constant(E)),
    ("and", TokenKind::Symbol('&')),
    ("or", TokenKind::Symbol('∨')),
    ("not", TokenKind::Symbol('¬')),
    ("if", TokenKind::Function(Function::If)),
    ("min", TokenKind::Function(Function::Extreme(Binary::Min))),
    ("max", TokenKind::Function(Function::Extreme(Binary::Max))),
    ("pow", TokenKind::Function(Function::Power)),
    ("abs", TokenKind::Function(Function::Of(Unary::Abs))),
    ("sqrt", TokenKind::Function(Function::Of(Unary::Sqrt))),
    ("exp", TokenKind::Function(Function::Of(Unary::Exp))),
    ("ln", call(f64::ln)),
    ("log", call(f64::ln)),
    ("log10", call(f64::log10)),
    ("log2", call(f64::log2)),
    ("sin", call(libm::sin)),
    ("cos", call(libm::cos)),
    ("tan", call(f64::tan)),
    ("sec", call(|x| 1.0 / x.cos())),
    ("csc", call(|x| 1.0 / x.sin())),
    ("cot", call(|x| 1.0 / x.tan())),
    ("asin", call(f64::asin)),
    ("acos", call(f64::acos)),
    ("atan", call(f64::atan)),
    ("arcsin", call(f64::asin)),
    ("arccos", call(f64::acos)),
    ("arctan", call(f64::atan)),
    ("sinh", call(f64::sinh)),
    ("cosh", call(f64::cosh)),
    ("tanh", call(f64::tanh)),
    ("sech", call(|x| 1.0 / x.cosh())),
    ("floor", call(f64::floor)),
    ("ceil", call(f64::ceil)),
    ("round", call(f64::round)),
    ("sign", call(|x| if x == 0.0 { 0.0 } else { x.signum() })),
    ("gamma", call(libm::tgamma)),
    ("erf", call(libm::erf)),
    ("normcdf", call(|x| libm::erfc(-x * FRAC_1_SQRT_2) / 2.0)),
];
