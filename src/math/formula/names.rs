//! The words of the formula language, in any letter case.

use std::f64::consts::{E, PI};

use super::elementary::Elementary;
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

const fn call(function: Elementary) -> TokenKind {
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
    ("ln", call(Elementary::Ln)),
    ("log", call(Elementary::Ln)),
    ("log10", call(Elementary::Log10)),
    ("log2", call(Elementary::Log2)),
    ("sin", call(Elementary::Sin)),
    ("cos", call(Elementary::Cos)),
    ("tan", call(Elementary::Tan)),
    ("sec", call(Elementary::Sec)),
    ("csc", call(Elementary::Csc)),
    ("cot", call(Elementary::Cot)),
    ("asin", call(Elementary::Asin)),
    ("acos", call(Elementary::Acos)),
    ("atan", call(Elementary::Atan)),
    ("arcsin", call(Elementary::Asin)),
    ("arccos", call(Elementary::Acos)),
    ("arctan", call(Elementary::Atan)),
    ("sinh", call(Elementary::Sinh)),
    ("cosh", call(Elementary::Cosh)),
    ("tanh", call(Elementary::Tanh)),
    ("sech", call(Elementary::Sech)),
    ("floor", call(Elementary::Floor)),
    ("ceil", call(Elementary::Ceil)),
    ("round", call(Elementary::Round)),
    ("sign", call(Elementary::Sign)),
    ("gamma", call(Elementary::Gamma)),
    ("erf", call(Elementary::Erf)),
    ("normcdf", call(Elementary::NormalCdf)),
    ("norminv", call(Elementary::NormalQuantile)),
];
