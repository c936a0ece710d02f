//! Marks with a second meaning: `|` for or, `+` for the positive part, `,` in a decimal, `%` for a remainder.

use super::{Search, Topic};
use crate::math::formula::lexer::{self, CLOSING, OPENING, RELATIONS, Token, TokenKind};
use crate::math::formula::source::Source;

/// For a formula that cannot be read otherwise: gives the marks their second meaning. False if there are none.
pub fn reinterpret(source: &mut Source) -> bool {
    let tokens = lexer::tokens(source);
    let pluses = (0..tokens.len()).filter(|&index| {
        let is_unfinished = || !starts_value(tokens[index + 1]) && !tokens[index + 1].is_among("+-");
        bracket_before_plus(&tokens, index).is_some() && is_unfinished()
            || plus_after_difference(&tokens, index).is_some() && tokens[index + 1].is_among("+-")
    });
    let mut marks: Vec<_> = pluses.map(|index| (tokens[index].start, tokens[index].end, '⁺')).collect();
    marks.extend(bars_for_or(&tokens).into_iter().map(|(start, end)| (start, end, '∨')));
    marks.extend(
        decimal_commas(source, &tokens)
            .into_iter()
            .map(|index| (tokens[index].start, tokens[index].end, '.')),
    );
    for &(start, end, meaning) in &marks {
        source.plain[start..end].fill(' ');
        source.plain[start] = meaning;
    }
    !marks.is_empty()
}

impl Search<'_> {
    pub(super) fn marks(&mut self) {
        let tokens = lexer::tokens(self.source);
        for (start, end) in bars_for_or(&tokens) {
            let whole = (tokens[0].start, self.source.plain.len());
            let spaced = self.source.has_space(start - 1, start);
            let edit =
                (start, end, if spaced && self.source.has_space(end, end + 1) { "or" } else { " or " });
            self.add(Topic::Bars, whole, "the bars are read as an absolute value", vec![edit]);
        }
        for index in decimal_commas(self.source, &tokens) {
            let (place, comma) = ((tokens[index - 1].start, tokens[index + 1].end), tokens[index]);
            self.add(
                Topic::Comma,
                place,
                "the comma separates two values",
                vec![(comma.start, comma.end, ".")],
            );
        }
        for index in 1..tokens.len() - 1 {
            self.plus(&tokens, index);
            self.percent(tokens[index - 1], tokens[index], tokens[index + 1]);
        }
    }

    /// `(S-K)+ - 2`, `(S-K)+ 2` and `(S-K)+(high<60)`.
    fn plus(&mut self, tokens: &[Token], index: usize) {
        let Some(open) = plus_after_difference(tokens, index) else { return };
        let (plus, next) = (tokens[index], tokens[index + 1]);
        let close = lexer::closing(tokens, index + 1).unwrap_or(index + 1);
        let is_condition = tokens[index + 1..close].iter().any(|token| token.is_among(RELATIONS))
            || matches!(next.kind, TokenKind::Function(function) if function.name == "indicator");
        let is_spaced = plus.end < next.start;
        let new = match next.among("+-") {
            Some(_) => "^+",
            None if is_spaced => "^+ *",
            None if is_condition => "^+*",
            None => return,
        };
        let edits = vec![(plus.start, plus.end, new)];
        self.add(
            Topic::PositivePart,
            (tokens[open].start, plus.end),
            "the + adds what follows, and is not the positive part",
            edits,
        );
    }

    /// `t % 1`, but not `5% S`.
    fn percent(&mut self, before: Token, mark: Token, after: Token) {
        let is_number = |token: Token| matches!(token.kind, TokenKind::Number(_));
        let is_word =
            matches!(after.kind, TokenKind::Function(function) if ["if", "mod"].contains(&function.name));
        if mark.is_among("%")
            && starts_value(after)
            && !is_word
            && !after.is_among("|")
            && (is_number(after) || !is_number(before))
        {
            let edits = vec![(before.end, after.start, " mod ")];
            self.add(
                Topic::Remainder,
                (before.start, after.end),
                "the % is read as per cent, not as a remainder",
                edits,
            );
        }
    }
}

fn starts_value(token: Token) -> bool {
    match token.kind {
        TokenKind::Symbol(symbol) => !")]}⌋⌉+-*/^,<>≤≥=≠&∨".contains(symbol),
        TokenKind::Raised(_) | TokenKind::End => false,
        _ => true,
    }
}

fn ends_value(token: Token) -> bool {
    match token.kind {
        TokenKind::Symbol(symbol) => CLOSING.contains(symbol) || "%⁺!".contains(symbol),
        TokenKind::Function(_) => false,
        _ => true,
    }
}

/// Where the brackets open, if the token is a plus attached to brackets that are no function's.
fn bracket_before_plus(tokens: &[Token], index: usize) -> Option<usize> {
    let close = index.checked_sub(1).filter(|_| tokens[index].is_among("+"))?;
    let open = (0..close).rfind(|&open| lexer::closing(tokens, open) == Some(close))?;
    let is_owned = open > 0
        && (matches!(tokens[open - 1].kind, TokenKind::Function(_)) || tokens[open - 1].is_among("^_"));
    (tokens[close].end == tokens[index].start && tokens[close].is_among(")]") && !is_owned).then_some(open)
}

fn plus_after_difference(tokens: &[Token], index: usize) -> Option<usize> {
    let open = bracket_before_plus(tokens, index)?;
    tokens[open + 2..index].iter().any(|token| token.is_among("-")).then_some(open)
}

/// The places of `|` and `||` that stand between conditions.
fn bars_for_or(tokens: &[Token]) -> Vec<(usize, usize)> {
    let compares = |tokens: &[Token]| tokens.iter().any(|token| token.is_among(RELATIONS));
    // For each open bracket: where its content starts, and how many absolute values are open in it.
    let (mut levels, mut found) = (vec![(0, 0)], Vec::new());
    let (mut index, mut after_value) = (0, false);
    while let (Some(&token), Some((first, open_bars))) = (tokens.get(index), levels.last_mut()) {
        index += 1;
        if !token.is_among("|") {
            after_value = ends_value(token);
            if token.is_among(OPENING) {
                levels.push((index, 0));
            } else if token.is_among(CLOSING) {
                levels.pop();
            }
            continue;
        }
        if after_value && *open_bars > 0 {
            *open_bars -= 1;
            continue;
        }
        let is_double = tokens[index].is_among("|") && tokens[index].start == token.end;
        let after = &tokens[index + usize::from(is_double)..];
        let to_next_bar = after.iter().take_while(|token| !token.is_among("|")).count();
        let next = if to_next_bar == 0 { after } else { &after[..to_next_bar] };
        if after_value && compares(&tokens[*first..index]) && compares(next) {
            index += usize::from(is_double);
            found.push((token.start, tokens[index - 1].end));
        } else {
            *open_bars += 1;
        }
        after_value = false;
    }
    found
}

/// The commas between digits, where semicolons separate the arguments, as in Excel's `IF(x<0,5;1;0)`.
fn decimal_commas(source: &Source, tokens: &[Token]) -> Vec<usize> {
    let is_whole = |token: Token| source.plain[token.start..token.end].iter().all(char::is_ascii_digit);
    let is_decimal = |&index: &usize| {
        let [before, comma, after] = [tokens[index - 1], tokens[index], tokens[index + 1]];
        source.plain[comma.start] == ','
            && (before.end, comma.end) == (comma.start, after.start)
            && is_whole(before)
            && is_whole(after)
            && matches!(after.kind, TokenKind::Number(_))
    };
    if source.plain.contains(&';') { (1..tokens.len() - 1).filter(is_decimal).collect() } else { Vec::new() }
}
