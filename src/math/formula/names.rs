//! The words of the formula language. A name with a capital must be typed so, and any other may be in any case.

use super::definitions::{DEFINITIONS, Definition};
use super::elementary::Elementary;
use super::lexer::{ELSE, THEN, TokenKind};
use super::node::{Binary, Unary};
use super::syntax::Constant;

#[derive(Clone, Copy)]
pub struct Function {
    /// The one name for all its spellings.
    pub name: &'static str,
    pub meaning: Meaning,
}

#[derive(Clone, Copy)]
pub enum Meaning {
    Of(Unary),
    Power,
    /// The least or greatest of two or more values.
    Extreme(Binary),
    If,
    Indicator,
    Defined(&'static Definition),
}

const fn function(name: &'static str, meaning: Meaning) -> (&'static str, TokenKind) {
    (name, TokenKind::Function(Function { name, meaning }))
}

const fn call(name: &'static str, elementary: Elementary) -> (&'static str, TokenKind) {
    function(name, Meaning::Of(Unary::Call(elementary)))
}

/// These may run together, as in `2pix` and `xexp(x)`. One more could change how an existing link is read,
/// so a new name belongs in `OTHERS`, `SPELLINGS` or `DEFINITIONS`.
const CORE: &[(&str, TokenKind)] = &[
    ("pi", TokenKind::Constant(Constant::Pi)),
    ("e", TokenKind::Constant(Constant::E)),
    ("and", TokenKind::Symbol('&')),
    ("or", TokenKind::Symbol('∨')),
    ("not", TokenKind::Symbol('¬')),
    function("if", Meaning::If),
    function("min", Meaning::Extreme(Binary::Min)),
    function("max", Meaning::Extreme(Binary::Max)),
    function("pow", Meaning::Power),
    function("abs", Meaning::Of(Unary::Abs)),
    function("sqrt", Meaning::Of(Unary::Sqrt)),
    function("exp", Meaning::Of(Unary::Exp)),
    call("ln", Elementary::Ln),
    call("log10", Elementary::Log10),
    call("log2", Elementary::Log2),
    call("sin", Elementary::Sin),
    call("cos", Elementary::Cos),
    call("tan", Elementary::Tan),
    call("sec", Elementary::Sec),
    call("csc", Elementary::Csc),
    call("cot", Elementary::Cot),
    call("arcsin", Elementary::Asin),
    call("arccos", Elementary::Acos),
    call("arctan", Elementary::Atan),
    call("sinh", Elementary::Sinh),
    call("cosh", Elementary::Cosh),
    call("tanh", Elementary::Tanh),
    call("sech", Elementary::Sech),
    call("floor", Elementary::Floor),
    call("ceil", Elementary::Ceil),
    call("round", Elementary::Round),
    call("sign", Elementary::Sign),
    call("gamma", Elementary::Gamma),
    call("erf", Elementary::Erf),
    call("normcdf", Elementary::NormalCdf),
    call("norminv", Elementary::NormalQuantile),
];

const CORE_SPELLINGS: &[(&str, &str)] =
    &[("pi", "π"), ("ln", "log"), ("arcsin", "asin"), ("arccos", "acos"), ("arctan", "atan")];

const OTHERS: &[(&str, TokenKind)] = &[
    ("inf", TokenKind::Constant(Constant::Infinity)),
    ("true", TokenKind::Constant(Constant::True)),
    ("false", TokenKind::Constant(Constant::False)),
    ("in", TokenKind::Symbol('∈')),
    ("then", TokenKind::Symbol(THEN)),
    ("else", TokenKind::Symbol(ELSE)),
    function("indicator", Meaning::Indicator),
];

/// A name, and its other spellings in textbooks and programming languages.
const SPELLINGS: &[(&str, &str)] = &[
    ("inf", "infinity"),
    ("and", "logical_and"),
    ("or", "logical_or"),
    ("not", "logical_not"),
    ("if", "ifelse if_else iif where for when"),
    ("else", "otherwise elsewhere"),
    ("indicator", "I ind χ chi"),
    ("min", "minimum pmin fmin"),
    ("max", "maximum pmax fmax"),
    ("pow", "power"),
    ("abs", "fabs absolute"),
    ("csc", "cosec"),
    ("floor", "INT"),
    ("ceil", "ceiling"),
    ("sign", "sgn signum"),
    ("gamma", "Γ"),
    ("normcdf", "N Φ Phi ndtr normsdist"),
    ("norminv", "ndtri probit normsinv norm.s.inv"),
];

const INVERSES: &[(&str, &str)] = &[
    ("sin", "arcsin"),
    ("cos", "arccos"),
    ("tan", "arctan"),
    ("sinh", "arsinh"),
    ("cosh", "arcosh"),
    ("tanh", "artanh"),
    ("erf", "erfinv"),
    ("normcdf", "norminv"),
];

/// They name a library or start a statement, and mean nothing here.
pub const PREFIXES: &str =
    "np. numpy. jnp. math. torch. sympy. scipy. sp. stats. st. ss. special. base:: stats:: std:: return";

/// Visits each spelling with the name that it stands for, and whether it is of the core, which comes first.
pub fn each_spelling(visit: &mut dyn FnMut(&'static str, &'static str, bool)) {
    for (is_core, words, spellings) in [(true, CORE, CORE_SPELLINGS), (false, OTHERS, SPELLINGS)] {
        words.iter().for_each(|(name, _)| visit(name, name, is_core));
        for (name, others) in spellings {
            others.split(' ').for_each(|spelling| visit(spelling, name, is_core));
        }
    }
    for definition in DEFINITIONS {
        definition.names.split(' ').for_each(|spelling| visit(spelling, definition.name(), false));
    }
}

/// What a name in these tables stands for.
pub fn word(name: &str) -> TokenKind {
    let found = CORE.iter().chain(OTHERS).find(|(known, _)| *known == name);
    found.map(|&(_, kind)| kind).or_else(|| defined(name).map(TokenKind::Function)).expect("a known name")
}

/// A function in these tables.
pub fn named(name: &str) -> Function {
    let TokenKind::Function(function) = word(name) else { unreachable!("{name} is no function") };
    function
}

/// The definition with this name. Some core functions have one too, for when they get more arguments.
pub fn defined(name: &str) -> Option<Function> {
    let definition = DEFINITIONS.iter().find(|found| found.names.split(' ').any(|known| known == name))?;
    Some(Function { name: definition.name(), meaning: Meaning::Defined(definition) })
}

pub fn inverse(function: Function) -> Option<Function> {
    INVERSES.iter().find(|(name, _)| *name == function.name).map(|(_, inverse)| named(inverse))
}
