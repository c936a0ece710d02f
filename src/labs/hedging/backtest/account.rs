//! What to tell the user about how the prices were read.

use super::prices::LoadedPrices;
use super::spec::param;
use crate::labs::prelude::*;
use crate::price_file::{self, DecimalMark, FileOrder, FileReading, Sheets};

const CREDIT: &str = "Source: European Central Bank, euro foreign exchange reference rates, available from the ECB free of charge.";
/// More sheets than this are left to the menu.
const MOST_SHEET_BUTTONS: usize = 6;

impl LoadedPrices {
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
        let doubt = why.doubt(column);
        let others = if doubt.is_some() { &self.reading.other_columns[..] } else { &[] };
        let cautions: Vec<String> = self.reading.cautions.iter().cloned().chain(doubt).collect();
        if !cautions.is_empty() {
            let offer = |notice: Notice, name: &String| {
                notice.offer(&use_label(name), [param::column.to(name.clone())])
            };
            report.notice(others.iter().fold(Notice::warning("check", cautions.join(" ")), offer));
        }
        let sheets = self.reading.sheets.as_ref().filter(|sheets| sheets.names.len() > 1);
        report.notices.extend(sheets.filter(|sheets| !sheets.others.is_empty()).map(sheet_notice));

        let menu = |param, automatic: String, names: &[String]| {
            let options = names.iter().map(|name| (name.clone(), name.clone()));
            Menu::new(param, [(String::new(), automatic)].into_iter().chain(options).collect())
        };
        let automatic =
            if *why == price_file::Why::Chosen { "Automatic".into() } else { format!("Automatic: {column}") };
        report.menus.push(menu(param::column, automatic, &self.reading.columns));
        report.menus.push(match sheets {
            Some(sheets) => menu(param::sheet, "Automatic".into(), &sheets.names),
            None => menu(param::sheet, "The only one".into(), &[]),
        });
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
        if let Some(sheets) = &reading.sheets {
            row("Sheet", &price_file::listed(sheets.read.iter().map(String::as_str)));
        }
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

fn use_label(name: &str) -> String {
    format!("Use {}", price_file::quoted(name))
}

fn sheet_notice(sheets: &Sheets) -> Notice {
    let (count, read) = (sheets.names.len(), price_file::listed(sheets.read.iter().map(String::as_str)));
    let mut text = match sheets.read.len() {
        1 => format!("The workbook has {count} sheets, and {read} was read."),
        _ => format!(
            "The sheets {read} have the same columns and follow one another, so they were read as one series."
        ),
    };
    if sheets.others.len() > MOST_SHEET_BUTTONS {
        text += " Sheet, under More, lists them all.";
    }
    sheets.others.iter().take(MOST_SHEET_BUTTONS).fold(Notice::info("sheets", text), |notice, name| {
        let afresh =
            [param::sheet.to(name.clone()), param::column.to(String::new()), param::ticker.to(String::new())];
        notice.offer(&use_label(name), afresh)
    })
}
