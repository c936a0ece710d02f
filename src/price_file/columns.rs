//! Which column holds the price. A column's name and its numbers both have a say, and where they leave a doubt
//! the choice is marked as a guess.

use super::amount::any_amount;
use super::behaviour::{Behaviour, Numbers};
use super::date_field::DateField;
use super::grid::{SheetRow, spread};
use super::header::Header;
use super::layout::sample;
use super::vocabulary::{self, ColumnRole, NotPrice};
use super::{Unreadable, listed, quoted};

/// So many other columns are offered beside a guess.
const MOST_OTHERS: usize = 5;

/// Why a column was taken as the price.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Why {
    Chosen,
    OnlyOne,
    AdjustedClose,
    Close,
    NamedAsPrice,
    /// Four unnamed columns behave as open, high, low and close.
    FourthOfBar,
    /// Another column could be the price too.
    Likeliest,
    /// It is an open, a bid or the like, and there is no close.
    NotClosing,
    /// It behaves as a price, but is called a rate, an index or the like.
    VaguelyNamed,
    /// It may well be no price, for the reason given, but there is no better.
    Doubtful(&'static str),
}

impl Why {
    pub fn words(self) -> &'static str {
        match self {
            Self::Chosen => "your choice",
            Self::OnlyOne => "the only column of prices",
            Self::AdjustedClose => "the adjusted close",
            Self::Close => "the close",
            Self::NamedAsPrice => "named as the price",
            Self::FourthOfBar => "the last of what look like open, high, low and close",
            Self::Likeliest | Self::VaguelyNamed => "the column most like a price",
            Self::NotClosing => "the nearest to a closing price",
            Self::Doubtful(_) => "which may not be a price",
        }
    }

    /// A sentence for the user, if the choice of `column` is a guess.
    pub fn doubt(self, column: &str) -> Option<String> {
        let taken = format!("{} was taken as the price", quoted(column));
        match self {
            Self::FourthOfBar | Self::NotClosing => Some(format!("{taken}: it is {}.", self.words())),
            Self::Likeliest => Some(format!("{taken}, but no column is clearly the price.")),
            Self::VaguelyNamed => Some(format!(
                "{taken}. Check that it is one, and not an interest rate or an index of something else."
            )),
            Self::Doubtful(objection) => Some(format!(
                "{taken} for lack of a better column, but {objection}. The results hold only for a price."
            )),
            _ => None,
        }
    }
}

pub struct PriceColumn {
    /// Every column of numbers.
    pub offered: Vec<usize>,
    /// The other columns that may be meant, the likeliest first.
    pub others: Vec<usize>,
    pub column: usize,
    pub why: Why,
    /// CRSP marks the midpoint of bid and ask by a minus.
    pub minus_is_a_mark: bool,
}

struct Candidate {
    column: usize,
    role: ColumnRole,
    /// Its name has no word but those for a price: "Adj Close", not "Oil price".
    is_plainly_named: bool,
    behaviour: Behaviour,
    minus_is_a_mark: bool,
    prices: usize,
    largest: f64,
}

impl Candidate {
    fn of(rows: &[SheetRow], header: &Header, column: usize) -> Option<Self> {
        let (role, name) = (header.role(column), &header.names[column]);
        let mut numbers = Numbers::of(rows, column)?;
        // A stray minus is more likely a slip, unless the file is CRSP's.
        let is_crsp =
            role >= ColumnRole::Price && header.names.iter().take(60).any(|name| vocabulary::is_crsp(name));
        let is_marked =
            role >= ColumnRole::OtherPrice && numbers.negatives() > 2 && numbers.minus_is_a_mark();
        let minus_is_a_mark =
            is_marked || (is_crsp && numbers.without_signs().behaviour() != Behaviour::Erratic);
        if minus_is_a_mark {
            numbers = numbers.without_signs();
        }
        Some(Self {
            column,
            role,
            is_plainly_named: vocabulary::is_plain_price(name),
            behaviour: numbers.behaviour(),
            minus_is_a_mark,
            prices: numbers.positives(),
            largest: numbers.largest(),
        })
    }

    /// What its numbers say against it. The clearer its name, the more it takes.
    fn misbehaviour(&self) -> Option<&'static str> {
        let counts = match self.role {
            _ if self.behaviour == Behaviour::Signed => true,
            ColumnRole::OtherPrice | ColumnRole::Close | ColumnRole::AdjustedClose => false,
            ColumnRole::Price | ColumnRole::Last if self.is_plainly_named => false,
            _ => true,
        };
        self.behaviour.objection().filter(|_| counts)
    }

    fn could_be_price(&self) -> bool {
        self.role >= ColumnRole::OtherPrice && self.misbehaviour().is_none()
    }

    /// Row numbers and constants, which nobody would choose.
    fn is_idle(&self) -> bool {
        !self.could_be_price() && matches!(self.behaviour, Behaviour::Constant | Behaviour::Counter)
    }

    fn objection(&self) -> Option<&'static str> {
        match self.role {
            ColumnRole::NotPrice(kind) => Some(kind.objection()),
            ColumnRole::Date => Some("its name is that of a date or a time"),
            ColumnRole::Ticker => Some("its name is that of a code"),
            _ => self.misbehaviour(),
        }
    }

    /// The higher, the likelier to be the price. A well-named column loses its claim if it is mostly empty.
    fn claim(&self, fullest: usize) -> (u8, ColumnRole, Behaviour) {
        // Prices in whole steps are rare, and in the first column not to be believed.
        let numbers_rows = self.column == 0 && self.is_idle();
        let is_not_ruled_out =
            self.role >= ColumnRole::OtherPrice && self.behaviour > Behaviour::Signed && !numbers_rows;
        match (self.could_be_price(), 2 * self.prices >= fullest) {
            (true, true) => (4, self.role, Behaviour::Wandering),
            (true, false) => (3, self.role, Behaviour::Wandering),
            _ if is_not_ruled_out => (2, ColumnRole::Unknown, self.behaviour),
            _ => (u8::from(!self.is_idle()), ColumnRole::Unknown, self.behaviour),
        }
    }
}

/// `chosen` is a column's name, or its number from 1.
pub fn price_column(
    rows: &[SheetRow],
    header: &Header,
    is_taken: &dyn Fn(usize) -> bool,
    chosen: Option<&str>,
) -> Result<PriceColumn, Unreadable> {
    let columns = (0..header.names.len()).filter(|&at| !is_taken(at));
    let all: Vec<Candidate> = columns.filter_map(|column| Candidate::of(rows, header, column)).collect();
    let fullest = all.iter().filter(|one| one.could_be_price()).map(|one| one.prices).max().unwrap_or(0);
    let rank = |one: &&Candidate| (one.claim(fullest), one.is_plainly_named, one.prices);
    let mut remaining: Vec<&Candidate> = all.iter().rev().collect();
    let mut take_best =
        || Some(remaining.remove((0..remaining.len()).max_by_key(|&at| rank(&remaining[at]))?));
    let ranked: Vec<&Candidate> = std::iter::from_fn(&mut take_best).take(MOST_OTHERS + 1).collect();
    let Some(&best) = ranked.first() else {
        return Err(Unreadable::new("The table has no column of numbers to take as prices.".into()));
    };

    let (price, why) = if let Some(chosen) = chosen {
        (named(&all, header, chosen)?, Why::Chosen)
    } else if let Some(close) = close_of_bar(rows, &all) {
        (close, Why::FourthOfBar)
    } else {
        check_not_returns(&all, best, header)?;
        (best, why_taken(best, &all, fullest))
    };
    let others = ranked
        .iter()
        .filter(|one| one.column != price.column && !one.is_idle() && one.behaviour != Behaviour::Signed);
    Ok(PriceColumn {
        offered: all.iter().map(|one| one.column).collect(),
        others: others.map(|one| one.column).take(MOST_OTHERS).collect(),
        column: price.column,
        why,
        minus_is_a_mark: price.minus_is_a_mark,
    })
}

fn named<'a>(all: &'a [Candidate], header: &Header, chosen: &str) -> Result<&'a Candidate, Unreadable> {
    let name = |one: &Candidate| header.names[one.column].as_str();
    let by_number = || all.iter().find(|one| chosen.parse() == Ok(one.column + 1));
    all.iter().find(|one| name(one).eq_ignore_ascii_case(chosen)).or_else(by_number).ok_or_else(|| {
        let names = listed(all.iter().map(name));
        Unreadable::new(format!(
            "The file has no column of numbers called {}. It has {names}.",
            quoted(chosen)
        ))
    })
}

fn why_taken(best: &Candidate, all: &[Candidate], fullest: usize) -> Why {
    let mut others = all.iter().filter(|one| one.column != best.column && !one.is_idle());
    // A plain "Close" gives way to no other name, but beside "VIX Close" an "ACME" may well be the one meant.
    let is_rival = |one: &Candidate| {
        let is_unnamed_price =
            one.could_be_price() && matches!(one.role, ColumnRole::Vague | ColumnRole::Unknown);
        let is_equal = one.claim(fullest) == best.claim(fullest);
        is_equal || (!best.is_plainly_named && is_unnamed_price)
    };
    match (best.role, best.objection()) {
        (_, Some(objection)) => Why::Doubtful(objection),
        (ColumnRole::Vague, _) => Why::VaguelyNamed,
        (ColumnRole::OtherPrice, _) => Why::NotClosing,
        (ColumnRole::Unknown, _) if others.next().is_none() => Why::OnlyOne,
        (ColumnRole::Unknown, _) => Why::Likeliest,
        _ if others.any(is_rival) => Why::Likeliest,
        (ColumnRole::AdjustedClose, _) => Why::AdjustedClose,
        (ColumnRole::Close, _) => Why::Close,
        _ => Why::NamedAsPrice,
    }
}

/// Refuses a table of returns. One of its columns, such as a risk-free return, may never be negative.
fn check_not_returns(all: &[Candidate], best: &Candidate, header: &Header) -> Result<(), Unreadable> {
    let is_named_so = |one: &Candidate| one.role == ColumnRole::NotPrice(NotPrice::Change);
    let is_returns = |one: &&Candidate| match one.behaviour {
        Behaviour::Signed => true,
        Behaviour::AroundOne | Behaviour::Erratic => is_named_so(one),
        _ => false,
    };
    let returns: Vec<&Candidate> = all.iter().filter(is_returns).collect();
    // Returns that are named as such may be those of the best column. Others of its own size are its fellows.
    let fellows = returns.iter().filter(|one| !is_named_so(one) && one.largest > best.largest).count();
    let is_outnumbered =
        best.role <= ColumnRole::Unknown && 2 * fellows > all.iter().filter(|one| !one.is_idle()).count();
    let is_no_price = best.role < ColumnRole::OtherPrice
        || best.behaviour == Behaviour::Signed
        || best.is_idle()
        || (fellows > 0 && !best.could_be_price());
    if returns.is_empty() || !(is_no_price || is_outnumbered) {
        return Ok(());
    }
    Err(Unreadable::new(format!(
        "The file holds returns or changes, in {}, and no column of prices. Give the prices, or compound the returns \
         into an index that starts at 100.",
        listed(returns.iter().map(|one| header.names[one.column].as_str()))
    )))
}

/// Where no name tells, the fourth of four columns of which the second is always highest and the third lowest.
fn close_of_bar<'a>(rows: &[SheetRow], all: &'a [Candidate]) -> Option<&'a Candidate> {
    let is_bar = |four: &&[Candidate]| {
        let bar = |row: &SheetRow| {
            let [open, high, low, close] = [0, 1, 2, 3].map(|at| any_amount(row.cell(four[at].column)));
            Some(low? <= open?.min(close?) && high? >= open?.max(close?) && high? < 3.0 * low?)
        };
        let bars: Vec<bool> = spread(rows, 100).filter_map(bar).collect();
        four[3].role == ColumnRole::Unknown
            && four[3].behaviour != Behaviour::Constant
            && 10 * bars.iter().filter(|&&holds| holds).count() > 9 * bars.len()
    };
    let unnamed = all.iter().all(|one| one.role <= ColumnRole::Unknown);
    all.windows(4).take(4).find(is_bar).filter(|_| unnamed).map(|four| &four[3])
}

/// Series that stand side by side each have their own dates: the nearest such column left of the price.
pub fn own_dates(rows: &[SheetRow], header: &Header, field: DateField, price: &PriceColumn) -> DateField {
    let sampled = sample(rows);
    let starts_series = |other: &DateField| {
        let dated = sampled.iter().filter(|row| other.read(**row).is_some()).count();
        let filled = sampled.iter().filter(|row| !row.cell(other.column).is_empty()).count();
        let named_alike = header.names[other.column].starts_with(&header.names[field.column]);
        let follows_gap = sampled.iter().all(|row| row.cell(other.column - 1).is_empty());
        let follows_prices = price.offered.iter().any(|column| (field.end()..other.column).contains(column));
        let is_marked = named_alike
            || header.role(other.column) == ColumnRole::Date
            || header.line.is_none()
            || follows_gap;
        follows_prices
            && 2 * dated > filled
            && is_marked
            && (field.style == super::DateStyle::Written || header.role(other.column) == ColumnRole::Date)
    };
    (field.end()..price.column)
        .rev()
        .map(|column| DateField { column, ..field })
        .find(starts_series)
        .unwrap_or(field)
}
