//! Where one number of a typed list ends and the next begins.

use super::quantity;

/// The parts of a text between those `marks` that stand in no bracket.
pub fn outside_brackets<'a>(text: &'a str, marks: &[char]) -> Vec<&'a str> {
    let mut depth = 0;
    let is_cut = |c: char| {
        depth += i32::from(c == '(') - i32::from(c == ')');
        depth <= 0 && marks.contains(&c)
    };
    text.split(is_cut).collect()
}

/// Commas separate items, unless semicolons or spaces do: then they are decimal commas.
pub fn typed_items(typed: &str) -> Vec<String> {
    let inner = unbracketed(typed);
    if inner.contains([';', '\t', '\n']) {
        return inner.split([';', '\t', '\n']).map(String::from).collect();
    }
    let mut words: Vec<String> = Vec::new();
    for word in outside_brackets(inner, &[' ']).into_iter().flat_map(|word| word.split(['\u{a0}', '\r'])) {
        // A unit stays with its number, and a sign of arithmetic with both of its own.
        let is_operator = |word: &str| matches!(word, "*" | "/" | "^");
        let joins = |last: &&mut String| {
            let is_open = last.rsplit(' ').next().is_some_and(is_operator);
            let unit = word.split(',').next().unwrap_or(word);
            !last.ends_with(',') && (is_open || is_operator(word) || quantity::is_unit(unit))
        };
        match words.last_mut().filter(joins) {
            Some(last) => *last = format!("{last} {word}"),
            None if word.is_empty() => {}
            None => words.push(word.into()),
        }
    }
    if let [word] = &words[..] {
        return outside_brackets(word, &[',']).into_iter().map(String::from).collect();
    }
    words
        .iter()
        .map(|word| word.trim_matches(','))
        .filter(|item| !item.is_empty())
        .map(String::from)
        .collect()
}

/// Without the brackets round the whole list, NumPy's `array` before them, or the `[1]` that R prints.
fn unbracketed(typed: &str) -> &str {
    let mut inner = typed.trim();
    inner = inner.strip_prefix("[1] ").unwrap_or(inner);
    if let Some((_, list)) =
        inner.split_once("array(").filter(|(name, _)| ["", "np.", "numpy."].contains(name))
    {
        inner = list.strip_suffix(')').unwrap_or(list);
    }
    loop {
        inner = inner.trim().trim_start_matches('[').trim_end_matches(']').trim();
        let opened = inner.matches('(').count() as isize - inner.matches(')').count() as isize;
        let within = inner.strip_prefix('(').and_then(|rest| rest.strip_suffix(')'));
        let is_one_pair = |within: &&str| within.find(')').is_none_or(|close| within[..close].contains('('));
        inner = match (opened, within.filter(is_one_pair)) {
            (_, Some(within)) => within,
            (1.., _) if inner.starts_with('(') => &inner[1..],
            (..=-1, _) if inner.ends_with(')') => &inner[..inner.len() - 1],
            _ => return inner,
        };
    }
}
