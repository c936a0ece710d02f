//! Where the prices come from: a sample, or the user's file as the settings ask for it to be read.

use std::cell::RefCell;
use std::hash::{DefaultHasher, Hasher};
use std::rc::Rc;

use super::spec::{DateOrderChoice, DecimalChoice, FrequencyChoice, PriceSource, Settings, param};
use crate::labs::prelude::*;
use crate::price_file::series::{Frequency, Series};
use crate::price_file::{self, Choices, DateOrder, DecimalMark, FileReading, Question};

const FRANC: &str = include_str!("samples/ecb_eurchf_2014_2015.csv");
const DOLLAR: &str = include_str!("samples/ecb_eurusd_2020_2024.csv");

pub struct LoadedPrices {
    pub series: Series,
    pub reading: Rc<FileReading>,
    pub is_sample: bool,
    pub is_reversed: bool,
    /// Why a column, security or sheet that was asked for is not the one read.
    pub passed_over: Option<String>,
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
            sheet: named(&settings.sheet),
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
                Some(Question::Sheet) => choices.sheet.take(),
                None => {
                    choices.column.take().or_else(|| choices.ticker.take()).or_else(|| choices.sheet.take())
                }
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
        Some(Question::Ticker | Question::Sheet) | None => param::file.refuse(unreadable.message),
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
