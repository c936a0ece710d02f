//! Where the prices come from, and what to tell the user about how they were read.

use std::cell::RefCell;
use std::hash::{DefaultHasher, Hasher};
use std::rc::Rc;

use crate::finance::price_file::series::{Frequency, Series};
use crate::finance::price_file::{self, Choices, DateOrder, DecimalMark, FileOrder, Question, Reading};
use crate::labs::prelude::*;

const FRANC: &str = include_str!("samples/ecb_eurchf_2014_2015.csv");
const DOLLAR: &str = include_str!("samples/ecb_eurusd_2020_2024.csv");
const CREDIT: &str = "Source: European Central Bank, euro foreign exchange reference rates, available from the ECB free of charge.";

const ORDERS: &[(&str, &str)] =
    &[("auto", "As the file shows"), ("dmy", "Day first"), ("mdy", "Month first"), ("ymd", "Year first")];
const MARKS: &[(&str, &str)] =
    &[("auto", "As the file shows"), ("point", "Decimal point"), ("comma", "Decimal comma")];

const FREQUENCIES: &[(&str, &str)] = &[
    ("auto", "As the dates show"),
    ("252", "Each trading day"),
    ("365", "Every day"),
    ("52", "Weekly"),
    ("12", "Monthly"),
];
/// A new file is read without the answers given for the last.
const NEW_FILE: &[(&str, &str)] = &[
    ("series", "own"),
    ("column", ""),
    ("ticker", ""),
    ("date_order", "auto"),
    ("decimal", "auto"),
    ("frequency", "auto"),
    ("reversed", "0"),
];

const fn for_own(param: Param) -> Param {
    param.when("series", &["own"])
}

pub const PARAMS: &[Param] = &[
    Param::choice(
        "series",
        "Prices",
        &[("eurchf", "EUR/CHF, 2014–15"), ("eurusd", "EUR/USD, 2020–24"), ("own", "Your own file")],
    ),
    Param::file("file", "Your file", NEW_FILE).help("CSV, text or .xlsx. It stays on this device."),
    for_own(Param::text("column", "Column", "", 1)),
    for_own(Param::text("ticker", "Security", "", 1))
        .help("For a file that lists several, one below the other")
        .more(),
    for_own(Param::choice("date_order", "Dates", ORDERS))
        .help("For a file in which no date tells day from month")
        .more(),
    for_own(Param::choice("decimal", "Numbers", MARKS))
        .help("For a file in which 1,234 could be read either way")
        .more(),
    for_own(Param::choice("frequency", "Prices come", FREQUENCIES)).more(),
    for_own(Param::switch("reversed", "Newest first", false))
        .help("For a column of prices without dates")
        .more(),
];

pub struct Source {
    pub series: Series,
    pub reading: Rc<Reading>,
    is_sample: bool,
    is_reversed: bool,
    /// Why a column or security that was asked for is not the one read.
    passed_over: Option<String>,
}

impl Source {
    pub fn new(settings: &Settings) -> Result<Self, Refusal> {
        let sample = match settings.choice("series") {
            "own" => return Self::own(settings),
            "eurusd" => DOLLAR,
            _ => FRANC,
        };
        let reading = remembered(sample, &Choices::default()).map_err(explained)?;
        Ok(Self {
            series: reading.series.clone(),
            reading,
            is_sample: true,
            is_reversed: false,
            passed_over: None,
        })
    }

    fn own(settings: &Settings) -> Result<Self, Refusal> {
        let text = settings.text("file");
        if text.is_empty() {
            let message = "Choose, drop or paste a price file. A link never carries one.";
            return Err(
                Refusal::new("file", message).offer("Use a sample", vec![("series", "eurchf".into())])
            );
        }
        let named = |id| Some(settings.text(id).trim()).filter(|name| !name.is_empty()).map(String::from);
        let mut choices = Choices {
            column: named("column"),
            ticker: named("ticker"),
            date_order: match settings.choice("date_order") {
                "dmy" => Some(DateOrder::Dmy),
                "mdy" => Some(DateOrder::Mdy),
                "ymd" => Some(DateOrder::Ymd),
                _ => None,
            },
            decimal: match settings.choice("decimal") {
                "point" => Some(DecimalMark::Point),
                "comma" => Some(DecimalMark::Comma),
                _ => None,
            },
        };
        let mut passed_over = None;
        // The menus come with a reading, so a choice that fails gives way to one that keeps them on the page.
        let reading = loop {
            let refusal = match remembered(text, &choices) {
                Ok(reading) => break reading,
                Err(refusal) => refusal,
            };
            let withdrawn = match refusal.question {
                Some(Question::DateOrder(_) | Question::DecimalMark) => None,
                Some(Question::Ticker) => choices.ticker.take(),
                None => choices.column.take().or_else(|| choices.ticker.take()),
            };
            if withdrawn.is_none() {
                return Err(explained(refusal));
            }
            passed_over.get_or_insert(refusal.message);
        };

        let mut series = reading.series.clone();
        let is_reversed = settings.switch("reversed") && series.dates.is_empty();
        if is_reversed {
            series.prices.reverse();
        }
        series.frequency = match settings.choice("frequency") {
            "252" => Frequency::TradingDays,
            "365" => Frequency::EveryDay,
            "52" => Frequency::Weekly,
            "12" => Frequency::Monthly,
            _ => series.frequency,
        };
        Ok(Self { series, reading, is_sample: false, is_reversed, passed_over })
    }

    /// Goes with every figure of the prices, so that an exported one carries it too.
    pub fn credit(&self) -> &'static str {
        if self.is_sample { "Source: European Central Bank" } else { "" }
    }

    fn period(&self) -> String {
        format!("{} to {}", self.series.label(0), self.series.label(self.series.prices.len() - 1))
    }

    fn pace(&self) -> String {
        let frequency = self.series.frequency;
        format!("{}, {} a year", frequency.name(), format::number(frequency.periods_a_year(), 3))
    }

    pub fn tell(&self, report: &mut Report) {
        let Reading { column, why, .. } = &*self.reading;
        let rows = format::count(self.series.prices.len() as u64);
        if let Some(cause) = &self.passed_over {
            report.notice(Notice::warning("choice", format!("{cause} “{column}” is shown instead.")));
        }
        if self.is_sample {
            report.notice(Notice::info("credit", CREDIT));
        } else if self.series.dates.is_empty() {
            let (first, other) = if self.is_reversed { ("newest", "oldest") } else { ("oldest", "newest") };
            let text = format!(
                "Read {rows} prices from “{column}”. With no dates, they are taken as {first} first and {}.",
                self.pace()
            );
            let turn = vec![("reversed", u8::from(!self.is_reversed).to_string())];
            report.notice(Notice::warning("undated", text).offer(&format!("They are {other} first"), turn));
        } else {
            let order =
                self.reading.date_order.map_or(String::new(), |order| format!(" (written {})", order.name()));
            let text = format!(
                "Read {rows} prices from “{column}”, {}: {}{order}, {}.",
                why.words(),
                self.period(),
                self.pace()
            );
            report.notice(Notice::info("reading", text));
        }
        if let Some(account) = self.reading.skipped.account() {
            report.notice(Notice::warning("skipped", account));
        }
        if !self.reading.cautions.is_empty() {
            report.notice(Notice::warning("check", self.reading.cautions.join(" ")));
        }

        let menu = |param, automatic: String, names: &[String]| {
            let options = names.iter().map(|name| (name.clone(), name.clone()));
            Menu { param, options: [(String::new(), automatic)].into_iter().chain(options).collect() }
        };
        let automatic =
            if *why == price_file::Why::Chosen { "Automatic".into() } else { format!("Automatic: {column}") };
        report.menus.push(menu("column", automatic, &self.reading.columns));
        let tickers = self.reading.tickers.as_ref().map_or(&[][..], |all| &all.names);
        report.menus.push(menu(
            "ticker",
            if tickers.is_empty() { "The only one" } else { "The first" }.into(),
            tickers,
        ));
    }

    pub fn account(&self) -> Figure {
        let (reading, mut table) = (&self.reading, Table::new(&["what", "as read"]));
        let mut row = |what: &str, text: &str| table.rows.push(vec![Cell::text(what), Cell::text(text)]);
        row("Header", &reading.header_line.map_or("none".into(), |line| format!("line {line}")));
        row("Prices", &format!("“{}”, {}", reading.column, reading.why.words()));
        row("Columns of numbers", &price_file::listed(reading.columns.iter().map(String::as_str)));
        row("Decimal mark", if reading.decimal == DecimalMark::Point { "point" } else { "comma" });
        if let Some(all) = &reading.tickers {
            row("Security", &format!("“{}”, one of {}", all.names[all.chosen], all.names.len()));
        }
        if let Some(name) = &reading.date_column {
            let order =
                reading.date_order.map_or(String::new(), |order| format!(", written {}", order.name()));
            row("Dates", &format!("“{name}”{order}"));
            row("Period", &self.period());
            let order = match reading.file_order {
                FileOrder::OldestFirst => "oldest first",
                FileOrder::NewestFirst => "newest first",
                FileOrder::Mixed => "mixed, so sorted by date",
            };
            row("Order in the file", order);
        } else {
            row("Dates", "none");
        }
        row("Frequency", &self.pace());
        row("Rows used", &format::count(self.series.prices.len() as u64));
        row("Rows skipped", &format::count(reading.skipped.total() as u64));
        Figure::table("reading", "How the file was read", table)
    }
}

/// A question gets a button for each answer. Anything else is the file's fault.
fn explained(refusal: price_file::Refusal) -> Refusal {
    let (field, answers): (_, Vec<_>) = match refusal.question {
        Some(Question::DateOrder(orders)) => {
            ("date_order", orders.iter().map(|&order| ORDERS[1 + order as usize]).collect())
        }
        Some(Question::DecimalMark) => ("decimal", MARKS[1..].to_vec()),
        _ => ("file", Vec::new()),
    };
    let offer =
        |refusal: Refusal, (value, label): (&str, &str)| refusal.offer(label, vec![(field, value.into())]);
    answers.into_iter().fold(Refusal::new(field, refusal.message), offer)
}

/// Reads a text once, however often a slider then moves.
fn remembered(text: &str, choices: &Choices) -> Result<Rc<Reading>, price_file::Refusal> {
    thread_local!(static LATEST: RefCell<Option<(u64, Choices, Rc<Reading>)>> = const { RefCell::new(None) });
    let mut hasher = DefaultHasher::new();
    hasher.write(text.as_bytes());
    let digest = hasher.finish();
    LATEST.with_borrow_mut(|latest| match latest {
        Some((known, same, reading)) if *known == digest && same == choices => Ok(Rc::clone(reading)),
        _ => {
            let reading = Rc::new(price_file::read(text, choices)?);
            *latest = Some((digest, choices.clone(), Rc::clone(&reading)));
            Ok(reading)
        }
    })
}
