//! Where the prices come from, and what to tell the user about how they were read.

use std::cell::RefCell;
use std::hash::{DefaultHasher, Hasher};
use std::rc::Rc;

use super::spec::{DateOrderChoice, DecimalChoice, FrequencyChoice, PriceSource, Settings, param};
use crate::labs::prelude::*;
use crate::price_file::series::{Frequency, Series};
use crate::price_file::{self, Choices, DateOrder, DecimalMark, FileOrder, FileReading, Question};

const FRANC: &str = include_str!("samples/ecb_eurchf_2014_2015.csv");
const DOLLAR: &str = include_str!("samples/ecb_eurusd_2020_2024.csv");
const CREDIT: &str = "Source: European Central Bank, euro foreign exchange reference rates, available from the ECB free of charge.";

pub struct LoadedPrices {
    pub series: Series,
    pub reading: Rc<FileReading>,
    is_sample: bool,
    is_reversed: bool,
    /// Why a column or security that was asked for is not the one read.
    passed_over: Option<String>,
}

impl LoadedPrices {
    pub fn new(settings: &Settings) -> Result<Self, Refusal> {
        let sample = match settings.series {
            PriceSource::Own => return Self::own(settings),
            PriceSource::Eurusd => DOLLAR,
            PriceSource::Eurchf => FRANC,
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
        let text = &settings.file;
        if text.is_empty() {
            let message = "Choose, drop or paste a price file. A link never carries one.";
            return Err(param::file
                .refuse(message)
                .offer("Use a sample", [param::series.to(PriceSource::Eurchf)]));
        }
        let named = |name: &str| Some(name.trim().to_owned()).filter(|name| !name.is_empty());
        let mut choices = Choices {
            column: named(&settings.column),
            ticker: named(&settings.ticker),
            date_order: match settings.date_order {
                DateOrderChoice::Dmy => Some(DateOrder::Dmy),
                DateOrderChoice::Mdy => Some(DateOrder::Mdy),
                DateOrderChoice::Ymd => Some(DateOrder::Ymd),
                DateOrderChoice::Auto => None,
            },
            decimal: match settings.decimal {
                DecimalChoice::Point => Some(DecimalMark::Point),
                DecimalChoice::Comma => Some(DecimalMark::Comma),
                DecimalChoice::Auto => None,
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
        let is_reversed = settings.reversed && series.dates.is_empty();
        if is_reversed {
            series.prices.reverse();
        }
        series.frequency = match settings.frequency {
            FrequencyChoice::TradingDays => Frequency::TradingDays,
            FrequencyChoice::EveryDay => Frequency::EveryDay,
            FrequencyChoice::Weekly => Frequency::Weekly,
            FrequencyChoice::Monthly => Frequency::Monthly,
            FrequencyChoice::Auto => series.frequency,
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
        let FileReading { column, why, .. } = &*self.reading;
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
            let turn = [param::reversed.to(!self.is_reversed)];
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
            Menu::new(param, [(String::new(), automatic)].into_iter().chain(options).collect())
        };
        let automatic =
            if *why == price_file::Why::Chosen { "Automatic".into() } else { format!("Automatic: {column}") };
        report.menus.push(menu(param::column, automatic, &self.reading.columns));
        let tickers = self.reading.tickers.as_ref().map_or(&[][..], |all| &all.names);
        report.menus.push(menu(
            param::ticker,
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
fn explained(unreadable: price_file::Unreadable) -> Refusal {
    fn ask<Answer: Choice>(
        field: ParamId<Answer>,
        message: String,
        answers: impl IntoIterator<Item = Answer>,
    ) -> Refusal {
        let offer = |refusal: Refusal, answer: Answer| refusal.offer(answer.label(), [field.to(answer)]);
        answers.into_iter().fold(field.refuse(message), offer)
    }
    let as_choice = |order: DateOrder| match order {
        DateOrder::Dmy => DateOrderChoice::Dmy,
        DateOrder::Mdy => DateOrderChoice::Mdy,
        DateOrder::Ymd => DateOrderChoice::Ymd,
    };
    match unreadable.question {
        Some(Question::DateOrder(orders)) => {
            ask(param::date_order, unreadable.message, orders.into_iter().map(as_choice))
        }
        Some(Question::DecimalMark) => {
            ask(param::decimal, unreadable.message, [DecimalChoice::Point, DecimalChoice::Comma])
        }
        Some(Question::Ticker) | None => param::file.refuse(unreadable.message),
    }
}

/// Reads a text once, however often a slider then moves.
fn remembered(text: &str, choices: &Choices) -> Result<Rc<FileReading>, price_file::Unreadable> {
    thread_local!(static LATEST: RefCell<Option<(u64, Choices, Rc<FileReading>)>> = const { RefCell::new(None) });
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
