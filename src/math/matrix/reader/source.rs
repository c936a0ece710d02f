//! Takes the numbers out of what a program prints or a script says.

/// Functions that only turn a list into a matrix. Any other, such as `diag`, would change it.
const CONSTRUCTORS: [&str; 7] = ["array", "asarray", "matrix", "mat", "tensor", "dataframe", ""];

/// Plain rows, and the common factor that MATLAB prints above them.
pub fn unwrap(text: &str) -> Result<(String, f64), String> {
    let code = uncommented(text).replace('{', "[").replace('}', "]");
    let mut cuts = code.match_indices('[').map(|(at, _)| (&code[..at], &code[at + 1..]));
    match cuts.find(|(before, after)| opens_list(before, after)) {
        Some((before, after)) => Ok((bracketed(before, after)?, 1.0)),
        None => printed(text),
    }
}

/// A bracket in a label, as in “Return [%]” or R's “[,1]”, opens no list.
fn opens_list(before: &str, after: &str) -> bool {
    let starts_numbers = after.trim_start().starts_with(|c: char| c.is_ascii_digit() || "[+-.".contains(c));
    let in_label = before.trim_end().ends_with(char::is_alphanumeric);
    let r_row = after.trim_start_matches(|c: char| c.is_ascii_digit()).starts_with(",] ");
    starts_numbers && !in_label && !r_row
}

pub fn uncommented(text: &str) -> String {
    let code = |line: &str| {
        // A per cent sign straight after a number belongs to that number.
        let opens_comment = |&(at, c): &(usize, char)| {
            let follows_number = line[..at].trim_end().ends_with(|c: char| c.is_ascii_digit());
            let words_follow = || line[at + 1..].trim_start().starts_with(char::is_alphabetic);
            c == '#' || c == '%' && (!follows_number || line[..at].ends_with(' ') && words_follow())
        };
        line[..line.char_indices().find(opens_comment).map_or(line.len(), |(at, _)| at)].to_owned()
    };
    text.lines().map(code).collect::<Vec<_>>().join("\n")
}

/// `name = np.array([[1, 0], [0, 1]])` or `name = [1 0; 0 1];`, cut at its first bracket.
fn bracketed(before: &str, after: &str) -> Result<String, String> {
    let (inside, after) = after.rsplit_once(']').ok_or("A closing bracket is missing.")?;
    let call = before.rsplit(['=', ':']).next().unwrap_or("").trim().trim_start_matches(['>', ' ']);
    let function = call.strip_suffix('(').and_then(|name| name.rsplit('.').next());
    let is_name = call.chars().all(|c| c.is_alphabetic() || ".(".contains(c));
    let builds = is_name && function.is_some_and(|name| CONSTRUCTORS.contains(&name.to_lowercase().as_str()));
    let mut rest = after.trim_start_matches([' ', '\n', ',']);
    if let Some(named_type) = rest.strip_prefix("dtype") {
        rest = named_type.trim_start_matches(|c: char| c.is_alphanumeric() || " =.'\"".contains(c));
    }
    let rest = rest.trim_start_matches(')').trim_matches([' ', '\n', '\t', ';']);
    if let Some(stray) = [if builds { "" } else { call }, rest].into_iter().find(|part| !part.is_empty()) {
        let stray: String = stray.chars().take(30).collect();
        return Err(format!(
            "“{stray}” outside the brackets cannot be worked out here. Paste the result instead."
        ));
    }
    if !inside.contains(['[', ']']) {
        let lines = inside.lines().map(|line| match line.trim_end().strip_suffix("...") {
            Some(continued) => format!("{continued} "),
            None => format!("{line};"),
        });
        return Ok(lines.collect::<String>().replace('\t', " "));
    }
    let mut rows = Vec::new();
    let mut rest = inside;
    loop {
        rest = rest.trim_start_matches([' ', '\t', '\n', ',', ';']);
        if rest.is_empty() {
            return Ok(rows.join(";"));
        }
        match rest.strip_prefix('[').and_then(|open| open.split_once(']')) {
            Some((row, later)) if !row.contains(['[', ';']) && !row.trim().is_empty() => {
                rows.push(row.replace(['\n', '\t'], " "));
                rest = later;
            }
            _ => {
                return Err(format!(
                    "Row {} should be a list of numbers in one pair of brackets.",
                    rows.len() + 1
                ));
            }
        }
    }
}

/// Rows without brackets, perhaps under MATLAB's `name =` and `1.0e-03 *`.
fn printed(text: &str) -> Result<(String, f64), String> {
    let mut rest = text;
    if let Some((name, after)) = text.split_once('=')
        && name.trim().chars().all(|c| c.is_alphanumeric() || c == '_')
        && name.trim() != "sep"
        && (after.starts_with([' ', '\n']) || name.ends_with(' '))
    {
        rest = after;
    }
    if rest.lines().any(|line| line.trim_start().starts_with("Columns ") || line.ends_with('\\')) {
        return Err(
            "This matrix was printed in blocks of columns. Widen the window and print it again.".to_owned()
        );
    }
    let factor = rest.split_once('*').and_then(|(factor, rows)| {
        let own_line = rows.trim_start_matches(' ').starts_with('\n');
        Some((rows, factor.trim().parse().ok().filter(|_| own_line)?))
    });
    let (rows, scale) = factor.unwrap_or((rest, 1.0));
    Ok((rows.to_owned(), scale))
}
