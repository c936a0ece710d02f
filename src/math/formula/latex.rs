//! Rewrites LaTeX in place as plain spellings. Every character keeps its position, for errors and offers.

/// Fills the room that a command leaves, and belongs to the token after it.
pub const BEFORE: char = '\u{E000}';
/// The same, for the token before it.
pub const AFTER: char = '\u{E001}';

// What has no plain spelling.
pub const FRACTION: char = '\u{E002}';
pub const BINOMIAL: char = '\u{E003}';
pub const ROOT: char = '\u{E004}';
pub const BEGIN_CASES: char = '\u{E005}';
pub const END_CASES: char = '\u{E006}';
pub const NEXT_COLUMN: char = '\u{E007}';
pub const NEXT_ROW: char = '\u{E008}';

const SYMBOLS: &[(&str, char)] = &[
    ("left right big Big bigg Bigg bigl bigr Bigl Bigr biggl biggr displaystyle textstyle rm", BEFORE),
    ("quad qquad , ; : ! ) [ ]", ' '),
    ("cdot times ast", '*'),
    ("div", '/'),
    ("lt", '<'),
    ("gt", '>'),
    ("le leq leqslant", '≤'),
    ("ge geq geqslant", '≥'),
    ("ne neq", '≠'),
    ("land wedge", '∧'),
    ("lor vee", '∨'),
    ("lnot neg", '¬'),
    ("vert lvert rvert", '|'),
    ("{ lbrace", '{'),
    ("} rbrace", '}'),
    ("lfloor", '⌊'),
    ("rfloor", '⌋'),
    ("lceil", '⌈'),
    ("rceil", '⌉'),
    ("%", '%'),
    ("infty", '∞'),
    ("int", '∫'),
    ("to mapsto", '↦'),
    ("frac dfrac tfrac", FRACTION),
    ("binom", BINOMIAL),
    ("sqrt", ROOT),
    ("\\", NEXT_ROW),
];

/// They only choose a typeface for their argument.
const TYPEFACES: &str =
    "mathrm mathit mathbf mathbb mathbbm mathds mathcal boldsymbol text textrm operatorname";

pub fn rewrite(text: &mut [char]) {
    let mut in_cases = false;
    for start in 0..text.len() {
        match text[start..] {
            ['\\', _, ..] => match command(&mut text[start..]) {
                Some(BEGIN_CASES) => in_cases = true,
                Some(END_CASES) => in_cases = false,
                _ => {}
            },
            ['&', ..] if in_cases => text[start] = NEXT_COLUMN,
            // The last case may end a sentence.
            ['.', ' ' | '\\' | AFTER, ..] if in_cases => text[start] = ' ',
            ['_', '{', digit @ '0'..='9', '}', ..] => {
                text[start + 1..start + 4].copy_from_slice(&[digit, AFTER, AFTER]);
            }
            _ => {}
        }
    }
}

/// Rewrites the command that starts the text. Returns the symbol that it became, if it became one.
fn command(text: &mut [char]) -> Option<char> {
    let letters = text[1..].iter().take_while(|c| c.is_ascii_alphabetic()).count();
    let mut end = 1 + letters.max(1);
    let name: String = text[1..end].iter().collect();
    let is_among = |names: &str| names.split(' ').any(|known| known == name);
    let symbol = match name.as_str() {
        "begin" | "end" if text[end..].starts_with(&['{', 'c', 'a', 's', 'e', 's', '}']) => {
            end += "{cases}".len();
            if name == "begin" { BEGIN_CASES } else { END_CASES }
        }
        // `\right.` is an invisible bracket.
        "left" | "right" if text.get(end) == Some(&'.') => {
            end += 1;
            BEFORE
        }
        " " => ' ',
        // Unless it is closed, `\(x)` is the head of a function in R.
        "(" if text.windows(2).any(|pair| pair == ['\\', ')']) => ' ',
        _ if is_among(TYPEFACES) => {
            drop_typeface(text, end);
            return None;
        }
        _ => match SYMBOLS.iter().find(|(names, _)| is_among(names)) {
            Some(&(_, symbol)) => symbol,
            None => {
                // `\sin` and `\pi` are the plain names.
                text[0] = if letters > 0 { BEFORE } else { '\\' };
                return None;
            }
        },
    };
    text[..end].fill(if symbol == ' ' { ' ' } else { BEFORE });
    text[end - 1] = symbol;
    // In `\frac12` and `\frac x2` each character is an argument, so they are moved apart.
    let first = end + usize::from(text.get(end) == Some(&' '));
    if let (FRACTION, Some(&argument)) = (symbol, text.get(first).filter(|c| c.is_ascii_alphanumeric())) {
        text[end - 1] = BEFORE;
        text[first - 2..=first].copy_from_slice(&[FRACTION, argument, AFTER]);
    }
    Some(symbol)
}

fn drop_typeface(text: &mut [char], end: usize) {
    let mut first = end + text[end..].iter().take_while(|&&c| c == ' ').count();
    if let (Some('{'), Some(length)) = (text.get(first), text[first..].iter().position(|&c| c == '}')) {
        text[first + length] = AFTER;
        first += 1;
    }
    text[..first].fill(BEFORE);
    if text.get(first) == Some(&'1') && !text.get(first + 1).is_some_and(|&c| c.is_ascii_digit() || c == '.')
    {
        text[first] = '𝟙';
    }
}
