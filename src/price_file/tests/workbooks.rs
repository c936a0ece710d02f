//! Workbooks, as the shell hands them over.

use super::*;

/// A sheet with `rows` prices from `first`, on the days from 15 January of `year`.
fn sheet(name: &str, column: &str, year: u32, first: f64, rows: u32) -> String {
    let row = |k: u32| format!("{year}-01-{}\t{}\n", 15 + k, first + f64::from(k % 2));
    format!("\u{1d}{name}\t0\t1900\nDate\t{column}\n{}", (0..rows).map(row).collect::<String>())
}

fn choosing(text: &str, sheet: &str) -> Result<FileReading, Unreadable> {
    read(text, &Choices { sheet: Some(sheet.into()), ..Choices::default() })
}

#[test]
fn the_longest_sheet_of_prices_is_read_and_any_other_can_be_chosen() {
    let text = [
        "\u{1d}Notes\t0\t1900\nMade-up numbers\n".to_owned(),
        format!("\u{1d}Scratch\t0\t1900\n{}", "5.5\n5.6\n5.7\n".repeat(2)),
        sheet("Bonds", "Yield", 2024, 4.5, 9),
        sheet("AA", "Close", 2024, 10.5, 3),
        sheet("BB", "Close", 2024, 20.5, 4),
        sheet("CC", "Close", 2024, 30.5, 4),
    ]
    .concat();
    let found = reading(&text);
    let sheets = found.sheets.unwrap();
    assert_eq!(
        (found.series.prices[0], sheets.read.join(" "), sheets.others.join(" ")),
        (20.5, "BB".into(), "Scratch Bonds AA CC".into())
    );
    assert_eq!(choosing(&text, "aa").unwrap().series.prices, [10.5, 11.5, 10.5]);
    assert!(choosing(&text, "Notes").err().unwrap().message.starts_with("In the sheet “Notes”: No prices"));
    assert!(choosing(&text, "DD").err().unwrap().message.contains("“Notes”, “Scratch”"));
}

#[test]
fn a_sheet_for_each_year_is_one_series() {
    let text = sheet("2024", "Close", 2024, 20.5, 3) + &sheet("2023", "Close", 2023, 19.5, 3);
    let found = reading(&text);
    assert_eq!((found.series.prices.len(), found.sheets.unwrap().read.len()), (6, 2));
    assert_eq!(choosing(&text, "2023").unwrap().series.prices.len(), 3);
}

#[test]
fn unsaved_formulas_are_named_as_the_cause() {
    let text = |row: &str| {
        let rows: String =
            (15..19).map(|day| format!("2024-01-{day}\t{}\n", row.replace('#', &day.to_string()))).collect();
        format!("\u{1d}Data\t4\t1900\nDate\tClose\tVolume\n{rows}")
    };
    for row in ["\t", "0\t", "\t#00"] {
        assert!(refusal(&text(row)).message.contains("“Data” has formulas without saved values"), "{row}");
    }
    assert!(cautions(&reading(&text("#.5\t"))).contains("formulas without saved values"));
}

#[test]
fn plain_serial_numbers_count_from_the_workbooks_own_year() {
    let first = |year| {
        dates(&reading(&format!("\u{1d}A\t0\t{year}\nDate\tClose\n43844\t5\n43845\t6\n43846\t5")))[0].clone()
    };
    assert_eq!([first(1900), first(1904)], ["2020-01-14", "2024-01-15"]);
}
