//! A price as files write it: `1,234.50`, `1.234,50 €`, `CHF 1'234.50`, `(12.5)`, `1.2E+3`.

use super::grid::{Separator, SheetRow, spread};
use super::{Question, Unreadable, quoted};

const CURRENCY_SIGNS: &str = "$€£¥￥₹₽₩₺₪₫฿₴₦₱₿¢円元원";
const CURRENCY_WORDS: &str = "usd eur gbp gbx jpy chf cad aud nzd cny rmb hkd sgd inr krw twd sek nok dkk \
    pln czk huf ron rub try brl mxn zar ils idr thb myr aed sar usdt us ca au nz hk nt mx a c s r p kr \
    zł Kč ft lei rs rp rm fr sfr tl руб";

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum DecimalMark {
    Point,
    Comma,
}

/// The number in a cell, if its marks agree with `decimal`.
pub fn amount(cell: &str, decimal: DecimalMark) -> Option<f64> {
    let (point, thousands) = if decimal == DecimalMark::Point { ('.', ',') } else { (',', '.') };
    let mut start = cell.find(|c: char| c.is_ascii_digit())?;
    let end = cell.rfind(|c: char| c.is_ascii_digit())? + 1;
    // ".5" has a bare fraction, but "Rs.5" has not.
    if cell[..start].strip_suffix(point).is_some_and(|rest| !rest.ends_with(char::is_alphabetic)) {
        start -= 1;
    }
    let (before, digits, after) = (&cell[..start], &cell[start..end], &cell[end..]);
    // "12." and "12,-" are whole amounts.
    let after = after.strip_prefix(point).map_or(after, |rest| rest.trim_start_matches(['-', '–']));
    let negative = affix_is_minus(before)? | affix_is_minus(after)?;

    let (whole, fraction) = digits.split_at(digits.find([point, 'e', 'E']).unwrap_or(digits.len()));
    let is_group_mark = |c: char| c == thousands || c.is_whitespace() || matches!(c, '\'' | '’');
    let size: f64 = if whole.bytes().all(|byte| byte.is_ascii_digit()) && !fraction.starts_with(',') {
        digits.parse().ok()?
    } else {
        // Groups of two are India's: 1,23,456.
        let mut groups = whole.split(is_group_mark);
        let (first, last) = (groups.next()?, groups.next_back());
        let grouped =
            |last: &str| (1..=3).contains(&first.len()) && !first.starts_with('0') && last.len() == 3;
        if !(last.is_none_or(grouped) && groups.all(|group| matches!(group.len(), 2 | 3))) {
            return None;
        }
        let fraction = fraction.chars().map(|c| if c == point { '.' } else { c });
        whole.chars().filter(|&c| !is_group_mark(c)).chain(fraction).collect::<String>().parse().ok()?
    };
    size.is_finite().then_some(if negative { -size } else { size })
}

/// Whether what stands beside the digits makes them negative; none unless it is a sign and a currency.
fn affix_is_minus(affix: &str) -> Option<bool> {
    if affix.is_empty() {
        return Some(false);
    }
    let is_minus = |c: char| matches!(c, '-' | '−' | '–' | '(' | ')');
    let word =
        affix.trim_matches(|c| is_minus(c) || c == '+' || c.is_whitespace() || CURRENCY_SIGNS.contains(c));
    let name = word.strip_suffix('.').unwrap_or(word);
    (word.is_empty() || CURRENCY_WORDS.split(' ').any(|known| known.eq_ignore_ascii_case(name)))
        .then(|| affix.contains(is_minus))
}

/// The number in a cell under either mark, for telling numbers from other text.
pub fn any_amount(cell: &str) -> Option<f64> {
    amount(cell, DecimalMark::Point).or_else(|| amount(cell, DecimalMark::Comma))
}

pub fn is_amount(cell: &str) -> bool {
    any_amount(cell).is_some()
}

/// What some cells say about their decimal mark.
#[derive(Default)]
struct MarkEvidence<'a> {
    only_point: usize,
    only_comma: usize,
    /// A cell such as `1,234`, whose value depends on the mark.
    doubtful: Option<(usize, &'a str)>,
}

impl<'a> MarkEvidence<'a> {
    fn add(&mut self, line: usize, cell: &'a str) {
        match (amount(cell, DecimalMark::Point), amount(cell, DecimalMark::Comma)) {
            (Some(_), None) => self.only_point += 1,
            (None, Some(_)) => self.only_comma += 1,
            (point, comma) if point != comma => _ = self.doubtful.get_or_insert((line, cell)),
            _ => {}
        }
    }
}

/// The decimal mark of a column: as its own cells show, else its neighbours, else the `answer`.
pub fn decimal_mark(
    rows: &[SheetRow],
    column: usize,
    neighbours: std::ops::Range<usize>,
    separator: Separator,
    answer: Option<DecimalMark>,
) -> Result<DecimalMark, Unreadable> {
    let mut own = MarkEvidence::default();
    for row in rows {
        own.add(row.line, row.cell(column));
        if own.only_point.abs_diff(own.only_comma) > 1000 {
            break;
        }
    }
    if own.only_point != own.only_comma {
        return Ok(if own.only_point > own.only_comma { DecimalMark::Point } else { DecimalMark::Comma });
    }
    let Some((line, cell)) = own.doubtful else { return Ok(DecimalMark::Point) };
    let mut others = MarkEvidence::default();
    for row in spread(rows, 200) {
        for other in neighbours.clone() {
            others.add(row.line, row.cell(other).trim_end_matches(['%', 'K', 'M', 'B']));
        }
    }
    match (others.only_point, others.only_comma) {
        (1.., 0) => Ok(DecimalMark::Point),
        (0, 1..) => Ok(DecimalMark::Comma),
        // Where commas part the cells, a lone point is a decimal one.
        (0, 0) if separator == Separator::COMMA && !cell.contains(',') => Ok(DecimalMark::Point),
        _ => answer.ok_or_else(|| {
            let [point, comma] =
                [DecimalMark::Point, DecimalMark::Comma].map(|mark| amount(cell, mark).unwrap_or_default());
            let message = format!(
                "Does {} on line {line} mean {point} or {comma}? Nothing in the file tells. \
                 Choose its decimal mark: point or comma.",
                quoted(cell)
            );
            Unreadable::asking(Question::DecimalMark, message)
        }),
    }
}
