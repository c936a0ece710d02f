//! Vectors and matrices as R builds them: `c(1, 2)`, `matrix(c(…), nrow = 2)`, `rbind(…)`, `diag(3)`.

use super::{MAX_SIDE, source::uncommented, too_large};
use crate::math::number::{outside_brackets, quantity};

const FUNCTIONS: [&str; 10] =
    ["c", "matrix", "rbind", "cbind", "data.frame", "as.matrix", "t", "diag", "rep", "seq"];
const MOST_NUMBERS: usize = MAX_SIDE * MAX_SIDE;
const MAX_NESTING: usize = 8;

/// As R holds it: the numbers column by column. A vector has no height.
struct Array {
    numbers: Vec<f64>,
    height: Option<usize>,
}

/// The rows of what the code builds, with a vector as one row; none if the text is not R.
pub fn read(text: &str) -> Option<Result<Vec<Vec<f64>>, String>> {
    let code = uncommented(text);
    // The console starts a command with > and each further line of it with +.
    let lines: Vec<&str> = code.lines().map(|line| line.trim().trim_start_matches(['>', '+'])).collect();
    let code = lines.join(" ").replacen("<-", "=", 1);
    let code = named(code.trim().trim_end_matches(';')).1;
    let calls = |function: &str| {
        code.match_indices(&format!("{function}("))
            .any(|(at, _)| !code[..at].ends_with(|c: char| c.is_alphanumeric() || c == '.'))
    };
    // NumPy has a `matrix` and a `diag` too, but they take square brackets.
    let is_r = calls("c")
        || (FUNCTIONS.iter().any(|function| call(code).is_some_and(|call| call.0 == *function))
            && !code.contains('['));
    is_r.then(|| evaluate(code, 0).map(|array| array.rows()))
}

impl Array {
    fn vector(numbers: Vec<f64>) -> Self {
        Self { numbers, height: None }
    }

    fn rows(&self) -> Vec<Vec<f64>> {
        let height = self.height.unwrap_or(1);
        (0..height).map(|row| self.numbers.iter().skip(row).step_by(height).copied().collect()).collect()
    }

    /// A vector counts as a column, as it does for R's `t`.
    fn transposed(self) -> Self {
        let height = self.height.unwrap_or(self.numbers.len());
        let width = self.numbers.len() / height;
        Self { numbers: Self { height: Some(height), ..self }.rows().concat(), height: Some(width) }
    }
}

/// `name = value` as its two parts. The name is empty if there is none.
fn named(text: &str) -> (&str, &str) {
    let is_name = |name: &str| !name.contains(['(', '[']);
    let (name, value) = text.split_once('=').filter(|(name, _)| is_name(name)).unwrap_or(("", text));
    (name.trim(), value.trim())
}

/// The function and what stands in its brackets, if the code is one call and nothing more.
fn call(code: &str) -> Option<(&str, &str)> {
    let (function, inside) = code.strip_suffix(')')?.split_once('(')?;
    let mut depths = inside.chars().scan(0, |depth, c| {
        *depth += i32::from(c == '(') - i32::from(c == ')');
        Some(*depth)
    });
    depths.all(|depth| depth >= 0).then_some((function.trim(), inside))
}

fn evaluate(code: &str, depth: usize) -> Result<Array, String> {
    let Some((function, inside)) =
        call(code).filter(|call| FUNCTIONS.contains(&call.0) && depth < MAX_NESTING)
    else {
        return match code.split_once(':') {
            Some((from, to)) => sequence(number(from)?, number(to)?, None),
            None => Ok(Array::vector(vec![number(code)?])),
        };
    };
    let arguments = Arguments {
        function,
        given: outside_brackets(inside, &[',']).into_iter().map(named).collect(),
        depth,
    };
    match function {
        "c" => Ok(Array::vector(arguments.all()?.into_iter().flat_map(|array| array.numbers).collect())),
        "cbind" | "data.frame" | "as.matrix" => side_by_side(arguments.all()?, "columns"),
        "rbind" => {
            let as_columns = |array: Array| if array.height.is_some() { array.transposed() } else { array };
            Ok(side_by_side(arguments.all()?.into_iter().map(as_columns).collect(), "rows")?.transposed())
        }
        "t" => Ok(arguments.array(arguments.matched(&["x"])?[0])?.transposed()),
        "diag" => arguments.diagonal(),
        "rep" => arguments.repeated(),
        "seq" => arguments.sequence(),
        _ => arguments.matrix(),
    }
}

fn number(code: &str) -> Result<f64, String> {
    let code = code.trim();
    quantity::value(code.strip_suffix('L').unwrap_or(code)).map_err(|_| match code {
        "" => "A number is missing between the brackets or commas.".to_owned(),
        _ => {
            let shown: String = code.chars().take(30).collect();
            format!("“{shown}” cannot be worked out here. Check its brackets, or print the result in R and paste that.")
        }
    })
}

fn size(code: &str) -> Result<usize, String> {
    match number(code)? {
        size if size > MOST_NUMBERS as f64 => Err(too_large()),
        size if size >= 1.0 && size.fract() == 0.0 => Ok(size as usize),
        size => Err(format!("A size must be a whole number from 1, not {size}.")),
    }
}

fn sequence(from: f64, to: f64, by: Option<f64>) -> Result<Array, String> {
    let by = by.unwrap_or(if to < from { -1.0 } else { 1.0 });
    // R allows for rounding in the same way, so that seq(0, 0.3, 0.1) reaches 0.3.
    let steps = ((to - from) / by + 1e-10).floor();
    if !(0.0..MOST_NUMBERS as f64).contains(&steps) {
        return Err(format!("Steps of {by} do not lead from {from} to {to} within {MOST_NUMBERS} numbers."));
    }
    let rounded = |value: f64| format!("{value:.14e}").parse().unwrap_or(value);
    Ok(Array::vector((0..=steps as u32).map(|k| rounded(from + f64::from(k) * by)).collect()))
}

fn side_by_side(parts: Vec<Array>, called: &str) -> Result<Array, String> {
    let heights: Vec<usize> = parts.iter().map(|part| part.height.unwrap_or(part.numbers.len())).collect();
    if let Some(odd) = heights.iter().find(|&&height| height != heights[0]) {
        return Err(format!(
            "The {called} must be equally long, but one has {} numbers and another {odd}.",
            heights[0]
        ));
    }
    Ok(Array { height: Some(heights[0]), numbers: parts.into_iter().flat_map(|part| part.numbers).collect() })
}

struct Arguments<'a> {
    function: &'a str,
    given: Vec<(&'a str, &'a str)>,
    depth: usize,
}

impl<'a> Arguments<'a> {
    fn array(&self, code: Option<&str>) -> Result<Array, String> {
        evaluate(code.unwrap_or(""), self.depth + 1)
    }

    fn all(&self) -> Result<Vec<Array>, String> {
        let (mut arrays, mut count) = (Vec::new(), 0);
        for &(_, code) in &self.given {
            let array = self.array(Some(code))?;
            count += array.numbers.len();
            if count > MOST_NUMBERS {
                return Err(too_large());
            }
            arrays.push(array);
        }
        Ok(arrays)
    }

    /// The code for each parameter. As in R, a name may be cut short, and the rest are filled in order.
    fn matched(&self, parameters: &[&str]) -> Result<Vec<Option<&'a str>>, String> {
        let mut found = vec![None; parameters.len()];
        let having_names = |has: bool| self.given.iter().filter(move |(name, _)| name.is_empty() != has);
        for &(name, code) in having_names(true).chain(having_names(false)) {
            let fits = |&at: &usize| found[at].is_none() && parameters[at].starts_with(name);
            let Some(at) = (0..parameters.len()).find(fits) else {
                return Err(format!(
                    "Here {}() takes only {}, once each.",
                    self.function,
                    parameters.join(", ")
                ));
            };
            found[at] = Some(code);
        }
        Ok(found)
    }

    fn matrix(&self) -> Result<Array, String> {
        let given = self.matched(&["data", "nrow", "ncol", "byrow", "dimnames"])?;
        let mut numbers = self.array(given[0])?.numbers;
        let count = numbers.len();
        let (height, width) = match (given[1].map(size).transpose()?, given[2].map(size).transpose()?) {
            (Some(height), Some(width)) => (height, width),
            (Some(height), None) => (height, count.div_ceil(height)),
            (None, width) => (count.div_ceil(width.unwrap_or(1)), width.unwrap_or(1)),
        };
        if height * width > MOST_NUMBERS {
            return Err(too_large());
        } else if count == 1 {
            numbers = numbers.repeat(height * width);
        } else if count != height * width {
            return Err(format!(
                "A {height} × {width} matrix needs {} numbers, and there are {count}.",
                height * width
            ));
        }
        match given[3] {
            None | Some("FALSE" | "F" | "0") => Ok(Array { numbers, height: Some(height) }),
            Some("TRUE" | "T" | "1") => Ok(Array { numbers, height: Some(width) }.transposed()),
            Some(_) => Err("Type byrow = TRUE or byrow = FALSE.".into()),
        }
    }

    /// `diag(3)` is the identity, `diag(2, 3)` twice that, and `diag(c(1, 4))` has those numbers on its diagonal.
    fn diagonal(&self) -> Result<Array, String> {
        let given = self.matched(&["x", "nrow"])?;
        let array = self.array(given[0])?;
        let entries = match (&array.numbers[..], array.height, given[1].map(size).transpose()?) {
            (&[entry], None, Some(side)) => vec![entry; side],
            (&[side], None, None) => vec![1.0; size(&side.to_string())?],
            (entries, None, side) if side.is_none_or(|side| side == entries.len()) => entries.to_vec(),
            _ => return Err("Here diag() takes a size, or the numbers of the diagonal.".into()),
        };
        let side = Some(entries.len()).filter(|&side| side <= MAX_SIDE).ok_or_else(too_large)?;
        let entry = |at: usize| if at / side == at % side { entries[at / side] } else { 0.0 };
        Ok(Array { numbers: (0..side * side).map(entry).collect(), height: Some(side) })
    }

    fn repeated(&self) -> Result<Array, String> {
        let given = self.matched(&["x", "times"])?;
        let (numbers, times) = (self.array(given[0])?.numbers, size(given[1].unwrap_or("1"))?);
        if numbers.len() * times > MOST_NUMBERS {
            Err(too_large())
        } else {
            Ok(Array::vector(numbers.repeat(times)))
        }
    }

    fn sequence(&self) -> Result<Array, String> {
        let given = self.matched(&["from", "to", "by", "length.out"])?;
        let (from, to) = (number(given[0].unwrap_or("1"))?, number(given[1].unwrap_or(""))?);
        let by = match given[3] {
            Some(length) => Some((to - from) / (size(length)? - 1) as f64),
            None => given[2].map(number).transpose()?,
        };
        sequence(from, to, by).and_then(|array| {
            let is_finite = array.numbers.iter().all(|number| number.is_finite());
            if is_finite { Ok(array) } else { Err("A sequence needs a length of 2 or more.".into()) }
        })
    }
}
