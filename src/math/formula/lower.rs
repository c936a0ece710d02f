//! From what was written to the tree that is evaluated.

use super::date::Date;
use super::definitions::Definition;
use super::names::{Function, Meaning};
use super::node::{Binary, Node};
use super::source::Source;
use super::syntax::{Kind, Operator, Syntax};
use super::{Formula, FormulaError, MAX_LENGTH, parser};
use crate::math::number::brief;

/// A definition repeats its arguments, so calls within calls would grow without bound.
const LARGEST_CALL: usize = 2 * MAX_LENGTH;

type Lowered = Result<Node, FormulaError>;

pub fn lower(source: &Source, syntax: &Syntax) -> Result<(Node, Vec<Date>), FormulaError> {
    let variables: Vec<_> = (0..source.given).map(Node::Variable).collect();
    let mut lowering = Lowering { source, variables: &variables, dates: Vec::new(), in_definition: false };
    Ok((lowering.node(syntax)?, lowering.dates))
}

struct Lowering<'a> {
    source: &'a Source<'a>,
    /// What each variable stands for.
    variables: &'a [Node],
    dates: Vec<Date>,
    in_definition: bool,
}

impl Lowering<'_> {
    fn node(&mut self, syntax: &Syntax) -> Lowered {
        let Syntax { kind, parts, start, .. } = syntax;
        Ok(match kind {
            Kind::Number(value) => Node::Constant(*value),
            Kind::Constant(constant) => Node::Constant(constant.value()),
            Kind::Variable(index) => self.variables.get(*index).cloned().ok_or_else(|| {
                FormulaError::new(
                    *start,
                    "expected T only in a date, as in S(T/2); type the maturity as a number",
                )
            })?,
            Kind::PriceOnDate => self.price_on(parts[0].ungrouped())?,
            Kind::Group | Kind::Plus => self.node(&parts[0])?,
            Kind::Minus => self.node(&parts[0])?.scaled(-1.0),
            Kind::Not => self.node(&parts[0])?.negated_truth(),
            Kind::Percent => Node::binary(Binary::Divide, self.node(&parts[0])?, Node::Constant(100.0)),
            Kind::PositivePart => Node::binary(Binary::Max, self.node(&parts[0])?, Node::Constant(0.0)),
            Kind::Power => self.folded(Binary::Power, parts)?,
            Kind::Chain(operators) if operators[0].compares() => self.comparisons(operators, parts)?,
            Kind::Chain(operators) => self.chain(operators, parts)?,
            Kind::Call(function) => self.call(*function, parts, *start)?,
            Kind::Omitted => Node::Constant(f64::NAN),
            Kind::Cases => self.cases(parts)?,
        })
    }

    fn folded(&mut self, op: Binary, parts: &[Syntax]) -> Lowered {
        let first = self.node(&parts[0])?;
        parts[1..].iter().try_fold(first, |a, part| Ok(Node::binary(op, a, self.node(part)?)))
    }

    fn chain(&mut self, operators: &[Operator], parts: &[Syntax]) -> Lowered {
        let mut node = self.node(&parts[0])?;
        for (&operator, part) in operators.iter().zip(&parts[1..]) {
            node = joined(operator, node, self.node(part)?)
                .map_err(|cause| FormulaError::new(part.start, cause))?;
        }
        Ok(node)
    }

    /// `0 < x < 1` is `0 < x and x < 1`.
    fn comparisons(&mut self, operators: &[Operator], parts: &[Syntax]) -> Lowered {
        let (mut left, mut chain) = (self.node(&parts[0])?, None::<Node>);
        for (&operator, part) in operators.iter().zip(&parts[1..]) {
            // A chain repeats its middle terms, so chains within chains would double at each level.
            if chain.as_ref().is_some_and(|chain| chain.size() > MAX_LENGTH) {
                return Err(FormulaError::new(part.start, "expected a shorter chain of comparisons"));
            }
            let right = self.node(part)?;
            let link = joined(operator, std::mem::replace(&mut left, right.clone()), right)
                .map_err(|cause| FormulaError::new(part.start, cause))?;
            chain = Some(match chain {
                Some(earlier) => Node::binary(Binary::And, earlier, link),
                None => link,
            });
        }
        Ok(chain.unwrap_or(left))
    }

    fn cases(&mut self, parts: &[Syntax]) -> Lowered {
        let [condition, value, others @ ..] = parts else {
            return parts.first().map_or(Ok(Node::Constant(f64::NAN)), |otherwise| self.node(otherwise));
        };
        match self.node(condition)? {
            // Most choices in a definition are settled by its constant arguments.
            Node::Constant(0.0) if self.in_definition => self.cases(others),
            Node::Constant(truth) if self.in_definition && !truth.is_nan() => self.node(value),
            condition => Ok(Node::If(Box::new([condition, self.node(value)?, self.cases(others)?]))),
        }
    }

    fn call(&mut self, function: Function, parts: &[Syntax], start: usize) -> Lowered {
        match function.meaning {
            Meaning::Of(op) => Ok(Node::unary(op, self.node(&parts[0])?)),
            Meaning::Power => self.folded(Binary::Power, parts),
            Meaning::Extreme(op) => self.folded(op, parts),
            Meaning::If => self.cases(parts),
            Meaning::Indicator if parts[0].is_condition() => self.node(&parts[0]),
            Meaning::Indicator => {
                Err(FormulaError::new(parts[0].start, "expected a condition, as in I(x > 0)"))
            }
            Meaning::Defined(definition) => {
                let mut arguments = Vec::new();
                for part in parts {
                    arguments.push(if matches!(part.kind, Kind::Omitted) {
                        None
                    } else {
                        Some(self.node(part)?)
                    });
                }
                expanded(definition, arguments).map_err(|cause| FormulaError::new(start, cause))
            }
        }
    }

    fn price_on(&mut self, date: &Syntax) -> Lowered {
        let prices = self.source.prices.expect("only a payoff has dates");
        // The maturity is the one variable of a date.
        let variables = vec![Node::Variable(0); self.source.variables.len()];
        let root = Lowering { variables: &variables, dates: Vec::new(), ..*self }.node(date)?;
        let text = self.source.quote(date.start, date.end);
        Ok(Node::Variable(match root {
            Node::Variable(_) => prices.last,
            Node::Constant(0.0) => prices.first,
            _ => {
                let index = self.dates.iter().take_while(|known| known.0.text() != text).count();
                if index == self.dates.len() {
                    self.dates.push(Date(Formula::of(text, root, Vec::new())));
                }
                self.source.given + index
            }
        }))
    }
}

fn joined(operator: Operator, a: Node, b: Node) -> Result<Node, String> {
    let (op, a, b) = match operator {
        Operator::Or => (Binary::Or, a, b),
        Operator::And => (Binary::And, a, b),
        Operator::Less => (Binary::Less, a, b),
        Operator::AtMost => (Binary::AtMost, a, b),
        Operator::Greater => (Binary::Less, b, a),
        Operator::AtLeast => (Binary::AtMost, b, a),
        Operator::Equal => (Binary::Equal, a, b),
        Operator::Unequal => return Ok(Node::binary(Binary::Equal, a, b).negated_truth()),
        Operator::Add => (Binary::Add, a, b),
        Operator::Subtract => (Binary::Subtract, a, b),
        Operator::Times | Operator::Beside => (Binary::Multiply, a, b),
        Operator::Divide => (Binary::Divide, a, b),
        Operator::FloorDivide => return substituted("floor(a/b)", &["a", "b"], &[a, b]),
        Operator::Modulo => return substituted("mod(a, b)", &["a", "b"], &[a, b]),
    };
    Ok(Node::binary(op, a, b))
}

/// The body of a definition, with these arguments or the defaults in place of its parameters.
fn expanded(definition: &Definition, arguments: Vec<Option<Node>>) -> Result<Node, String> {
    let (mut names, mut values) = (Vec::new(), Vec::new());
    for (parameter, argument) in definition.parameters().into_iter().zip(arguments) {
        let value = match argument {
            Some(value) => value,
            None => substituted(parameter.default.unwrap_or_default(), &names, &values)?,
        };
        values.push(match value {
            _ if !parameter.is_positive => value,
            Node::Constant(size) if size > 0.0 => value,
            Node::Constant(size) => {
                return Err(format!("expected a positive {} but found {}", parameter.name, brief(size)));
            }
            _ => substituted("if(x > 0, x, 0/0)", &["x"], &[value])?,
        });
        names.push(parameter.name);
    }
    substituted(definition.body, &names, &values)
}

/// A formula of the language's own, with `values` in place of `names`.
fn substituted(text: &str, names: &[&str], values: &[Node]) -> Result<Node, String> {
    let source = Source::new(text, names);
    let mut lowering =
        Lowering { source: &source, variables: values, dates: Vec::new(), in_definition: true };
    let node =
        parser::parse(&source).and_then(|syntax| lowering.node(&syntax)).map_err(|error| error.message)?;
    if node.size() > LARGEST_CALL {
        return Err("expected fewer functions inside one another, as these are too much to compute".into());
    }
    Ok(node)
}
