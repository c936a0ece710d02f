use super::super::calendar::Date;
use super::super::series::Frequency;
use super::super::skipped::Reason;
use super::*;
use crate::testing::assert_close;

const PRICES: [f64; 3] = [1010.5, 1020.25, 1005.75];

/// The header, then a row for each of three days: `{d}` is the day of January 2024, `{p}` and `{c}` the price
/// with a point and a comma, `{u}` and `{s}` the Unix time and the spreadsheet's serial number, `{i}` a count.
fn file(header: &str, row: &str) -> String {
    let line = |(i, price): (usize, &f64)| {
        let fields = [
            ("{d}", (15 + i).to_string()),
            ("{p}", price.to_string()),
            ("{c}", price.to_string().replace('.', ",")),
            ("{r}", format!("{:06.2}", price - 1000.0)),
            ("{u}", (1_705_276_800 + 86_400 * i).to_string()),
            ("{s}", (45_306 + i).to_string()),
            ("{i}", i.to_string()),
        ];
        fields.iter().fold(row.to_owned(), |row, (key, value)| row.replace(key, value)) + "\n"
    };
    format!("{header}\n{}", PRICES.iter().enumerate().map(line).collect::<String>())
}

#[test]
fn every_shape_gives_the_same_series() {
    let shapes = [
        ("Date,Open,High,Low,Close,Adj Close,Volume", "2024-01-{d},1.5,2.5,1.1,2.{i},{p},900", "Adj Close"),
        ("Price,Close,High\nTicker,XYZ,XYZ\nDate,,", "2024-01-{d},{p},2000.{i}", "Close"),
        ("Price,Close,Volume\nTicker,XYZ,XYZ\nDate,,", "2024-01-{d} 00:00:00-05:00,{p},7", "Close"),
        ("\u{feff}\"Date\",\"Price\",\"Change %\"", "\"01/{d}/2024\",\"1,{r}\",\"-0.4%\"", "Price"),
        ("Date,Close/Last,Volume", "01/{d}/2024,${p},38102500", "Close/Last"),
        ("Datum;Erster;Schlusskurs;Stuecke", "{d}.01.2024;1,5;{c};1.458.905", "Schlusskurs"),
        ("Date,Dernier,Ouv.", "{d} janv. 2024,\"{c}\",\"3,{i}\"", "Dernier"),
        ("sep=;\nDATE;CLOSE", "{d}/01/24;{c}", "CLOSE"),
        ("date\tclose", "Jan {d}, 2024\t1'{r}", "close"),
        ("Date,Close", "Jan {d}, 2024,{p}", "Close"),
        ("Date , Open , Close", " \"2024-01-{d}\" , 3.{i} , \"1,{r}\" ,", "Close"),
        ("| Date | Close |\n|---|---|", "| 2024-01-{d} | {p} |", "Close"),
        ("Date         Open   Adj Close", "{d} Jan 2024  3.{i}    {p}", "Adj Close"),
        ("Date Open Adj Close", "{d} Jan 2024 3.{i} {p}", "Adj Close"),
        ("            Close  Volume\nDate", "2024-01-{d}  {p}  9{i}", "Close"),
        ("\"XYZ.Open\" \"XYZ.Close\" \"XYZ.Volume\"", "\"2024-01-{d}\" 3.{i} {p} 9{i}", "XYZ.Close"),
        ("When;Close", "2024-01-{d};{p};7{i}", "Close"),
        (",Date,XYZ", "{i},2024-01-{d},{p}", "XYZ"),
        ("Date,\"Adj\nClose\",Close", "2024-01-{d},{p},3.{i}", "Adj Close"),
        ("<TICKER>,<PER>,<DATE>,<TIME>,<CLOSE>,<VOL>", "XYZ,D,202401{d},000000,{p},20240101", "<CLOSE>"),
        ("<DATE>;<CLOSE>", "2401{d};{p}\n", "<CLOSE>"),
        ("time,close", "{u},{p}", "close"),
        ("", "{u}000,1000.5,1100.{i},900.{i},{p},5{i}", "column 5"),
        ("", "2024.01.{d},00:00,1000.5,1100.{i},900.{i},{p},5{i}", "column 6"),
        ("Date;Close", "{s};{c}", "Close"),
        ("Year,Month,Day,Value", "2024,1,{d},{p}", "Value"),
        ("日期,开盘价,收盘价,成交量", "2024年1月{d}日,3.{i},{p},77", "收盘价"),
        ("realtime_start,date,value", "2025-06-01,2024-01-{d},{p}", "value"),
        ("Close,Date", "{p},2024-01-{d}", "Close"),
        ("\"Date,\"\"Close\"\"\";;", "\"2024-01-{d},\"\"1,{r}\"\"\";;", "Close"),
        (
            "A \"title, with a stray quote\n2024-06-30\nAs of,2024-06-30\n\nDate,Close",
            "2024-01-{d},{p}",
            "Close",
        ),
        ("Series,Rate of A\nUnit:,USD\nMultiplier:,1\nTime Period,A_N.B", "2024/1/{d},{p}", "A_N.B"),
        (
            "XYZ | History   31-Mar-2026 08:43;;\n;;\nPrice;Volume;Count\n280.00 - 300.00;67.639.410;4\n;;\n\
             High;288,60;03-Dec-2025\nLow;124,18;03-Jan-2023\n;;\nExchange Date;Close;Net",
            "{d}-Jan-2024;{c};-1,22",
            "Close",
        ),
    ];
    // 240115 could be 24 January 2015; all the others need no answer.
    let year_first = Choices { date_order: Some(DateOrder::Ymd), ..Choices::default() };
    for (header, row, column) in shapes {
        for ending in ["\n", "\r\n", "\r"] {
            if ending == "\r" && row.ends_with(";;") {
                continue;
            }
            let text = file(header, row).replace('\n', ending);
            let found =
                if row.starts_with("2401") { read(&text, &year_first).unwrap() } else { reading(&text) };
            assert_eq!((&found.series.prices[..], found.column.as_str()), (&PRICES[..], column), "{text}");
            assert_eq!(dates(&found), ["2024-01-15", "2024-01-16", "2024-01-17"], "{text}");
            assert_eq!(found.skipped.total(), 0, "{text}");
        }
    }
}

#[test]
fn prices_without_dates_keep_their_order() {
    let shapes = [
        ("", "{p}"),
        ("CAC 40", "{c}"),
        ("Saved 2024-06-30\nClose", "1,{r}"),
        ("day,price", "{i},{p}"),
        ("", "{i} {p}"),
    ];
    let lines = shapes.map(|(header, row)| file(header, row));
    for text in lines.iter().map(String::as_str).chain(["1010.5, 1020.25, 1005.75"]) {
        let found = reading(text);
        assert_eq!((&found.series.prices[..], found.series.dates.len()), (&PRICES[..], 0), "{text}");
    }
    assert_eq!(reading("45100\n45200\n45300").series.prices, [45_100.0, 45_200.0, 45_300.0]);
}

#[test]
fn a_series_may_run_across_the_page() {
    let found =
        reading("Rates\nDate,2024-01-15,2024-01-16,2024-01-17\nClose,1010.5,1020.25,1005.75\nVolume,1,5,2");
    assert_eq!((&found.series.prices[..], dates(&found).len()), (&PRICES[..], 3));
}

#[test]
fn rows_are_sorted_and_each_skip_is_counted_with_its_line() {
    let found = reading(
        "Date,Close\n2024-13-45,9\n2024-01-17,12\n2024-01-15,10\n2024-01-16,null\n2024-01-18,.\n2024-01-19,-36.98\n\
         2024-01-22,0\n2024-01-23,1x\n2024-01-24,99\n2024-01-24,13\n2024-01-25,1,400.5\n\n2024-01-26,14\n\
         Average,12.25\nSource: a vendor\nExported on 2024-02-01",
    );
    assert_eq!(
        (&found.series.prices[..], found.file_order),
        (&[10.0, 12.0, 13.0, 14.0][..], FileOrder::Mixed)
    );
    assert_eq!(
        found.skipped.account().unwrap(),
        "8 rows were skipped: 1 with an unreadable date (“2024-13-45” on line 2); 2 with no price (“null” on line 5, \
         “.” on line 6); 2 with a price of zero or less (“-36.98” on line 7, “0” on line 8); 1 with an unreadable \
         price (“1x” on line 9); 1 with the wrong number of cells (“2024-01-25,1,400.5” on line 12); 1 with a \
         repeated date, whose last row is kept (“2024-01-24” on line 10)."
    );
}

#[test]
fn a_first_row_without_a_date_or_a_price_is_counted_too() {
    for first in ["n/a,1000", "45305,null\n45304,null\n45303,null\n45302,null\n45301,null"] {
        let found = reading(&file(&format!("Date,Close\n{first}"), "{s},{p}"));
        assert_eq!((dates(&found)[0].as_str(), found.column.as_str()), ("2024-01-15", "Close"));
        assert_eq!(found.skipped.total(), first.lines().count());
    }
}

#[test]
fn intraday_rows_give_the_last_price_of_each_day() {
    for (header, row) in [
        ("Time,Close", "2024-01-{d} 4:00 PM,{p}\n2024-01-{d} 9:30 AM,7"),
        ("Date,Time,Close", "2024-01-{d},16:00,{p}\n2024-01-{d},09:30,7"),
        ("Date,Time,Close", "202401{d},160000,{p}\n202401{d},93000,7"),
    ] {
        let found = reading(&file(header, row));
        assert_eq!((&found.series.prices[..], found.skipped.count(Reason::EarlierInDay)), (&PRICES[..], 3));
    }
}

#[test]
fn one_of_several_securities_is_read_and_the_others_are_offered() {
    let long = file("date,exchange,symbol,close", "2024-01-{d},NYSE,ZZ,{p}\n2024-01-{d},NYSE,AA,5{i}");
    let found = reading(&long);
    assert_eq!(found.series.prices, PRICES);
    assert!(cautions(&found).contains("2 series"));
    let other = read(&long, &Choices { ticker: Some("aa".into()), ..Choices::default() }).unwrap();
    assert_eq!(other.series.prices, [50.0, 51.0, 52.0]);

    let wide = file("Price,Close,Close,Open,Open\nTicker,ZZ,AA,ZZ,AA\nDate,,,,", "2024-01-{d},{p},5{i},3,4");
    let found = reading(&wide);
    assert_eq!(
        (found.why, found.columns.join("|").as_str()),
        (Why::Likeliest, "Close ZZ|Close AA|Open ZZ|Open AA")
    );
    for column in ["close aa", "3"] {
        let other = read(&wide, &Choices { column: Some(column.into()), ..Choices::default() }).unwrap();
        assert_eq!(other.series.prices, [50.0, 51.0, 52.0]);
    }
}

#[test]
fn series_side_by_side_keep_their_own_dates() {
    let text = file("Date,ZZ,,Date,AA", "2023-03-{d},5{i},,2024-01-{d},{p}");
    let found = read(&text, &Choices { column: Some("AA".into()), ..Choices::default() }).unwrap();
    assert_eq!((&found.series.prices[..], dates(&found)[0].as_str()), (&PRICES[..], "2024-01-15"));
}

#[test]
fn pages_of_one_table_are_joined_but_other_tables_are_not() {
    let first = file("Date,Close", "2024-01-{d},{p}");
    assert_eq!(reading(&(first.clone() + &file("\nDate,Close", "2024-02-{d},{p}"))).series.prices.len(), 6);
    for other in [file("\nDate,Close", "2024-01-{d},5{i}"), file("\nDate,Dividend", "2024-02-{d},0.2{i}")] {
        let found = reading(&(first.clone() + &other));
        assert_eq!(found.series.prices, PRICES);
        assert!(cautions(&found).contains("from line 7"));
    }
}

#[test]
fn an_unnamed_volume_is_not_taken_for_the_price() {
    let row = |i: i32| format!("{},{},{}\n", Date(i), 5000 + 3000 * (i % 3), 100 + i % 4);
    assert_eq!(reading(&(0..12).map(row).collect::<String>()).column, "column 3");
}

#[test]
fn an_empty_adjusted_close_gives_way_to_the_close() {
    assert_eq!(reading(&file("Date,Close,Adj Close", "2024-01-{d},{p},")).column, "Close");
}

#[test]
fn the_volatility_is_annualised_by_the_frequency_that_the_dates_show() {
    let monday = Date::new(2024, 1, 1).unwrap().0;
    type DayOfRow = fn(i32) -> i32;
    let cases: [(DayOfRow, f64); 7] = [
        (|i| i / 5 * 7 + i % 5, 252.0),
        (|i| i / 5 * 7 + i % 5 - 2, 252.0),
        (|i| i, 365.0),
        (|i| 7 * i, 52.0),
        (|i| i * 487 / 16, 12.0),
        (|i| i * 1461 / 16, 4.0),
        (|i| 14 * i, 365.2425 / 14.0),
    ];
    for (day, periods) in cases {
        // Forty log returns of +0.01 and -0.01 in turn.
        let row = |i| format!("{},{}\n", Date(monday + day(i)), (0.01 * f64::from(i % 2)).exp());
        let series = reading(&(0..=40).rev().map(row).collect::<String>()).series;
        assert_close(series.realised_vol(), 0.01 * (periods * 40.0 / 39.0).sqrt(), 1e-12);
    }
    assert_eq!(reading("Month,Price\n202401,5\n202402,6\n202403,7").series.frequency, Frequency::Monthly);
    assert_eq!(dates(&reading("Date,P\n1871.09,5\n1871.1,6\n1871.11,7"))[1], "1871-10-01");
}

#[test]
fn a_hundred_thousand_rows_are_all_read() {
    let row = |i| format!("{},1.5,{}.25,900\n", Date(i - 80_000), 100 + i % 7);
    let found = reading(&format!("Date,Open,Close,Volume\n{}", (0..100_000).map(row).collect::<String>()));
    assert_eq!((found.series.prices.len(), found.series.prices[99_999]), (100_000, 104.25));
}

#[test]
fn unix_times_are_read_on_both_sides_of_1970_in_any_unit() {
    for (first_year, header, zeros) in
        [(1968, "time,close", ""), (1969, "", "000"), (1950, "t,c", "000000000"), (1972, "time,close", "000")]
    {
        let months: Vec<Date> =
            (0..30).map(|k| Date::new(first_year + k / 12, k % 12 + 1, 1).unwrap()).collect();
        let row = |(k, date): (usize, &Date)| format!("{}{zeros},5{}.5\n", date.midnight() + 52_200, k % 3);
        let found = reading(&format!("{header}\n{}", months.iter().enumerate().map(row).collect::<String>()));
        assert_eq!(
            (found.series.dates, found.series.frequency),
            (months, Frequency::Monthly),
            "{first_year}"
        );
    }
    assert!(reading("time,price\n0,5.5\n60,5.6\n120,5.4").series.dates.is_empty());
}

#[test]
fn years_and_quarters_beside_months_are_left_aside() {
    let rows = |line: &dyn Fn(u32) -> String, count| (0..count).map(line).collect::<String>();
    let digits = rows(&|k| format!("{}{:02},5{}.5\n", 1998 + k / 12, k % 12 + 1, k % 5), 24);
    let dashed = rows(&|k| format!("{}-{:02},5{}.5\n", 1998 + k / 12, k % 12 + 1, k % 5), 24);
    let years = rows(&|k| format!("{},7{k}.5\n", 1998 + k), 3);
    let quarters = rows(&|k| format!("1998 Q{},7{k}.5\n", k + 1), 4);
    for text in [
        format!(",ZZ\n{digits}\nYearly averages\n,ZZ\n{years}"),
        format!("Jahre\n,ZZ\n{years}\nMonate\n,ZZ\n{digits}"),
        format!("Date,ZZ\n{digits}\nDate,ZZ\n{years}"),
        format!(",ZZ\n{digits}{years}"),
        format!("Title,ZZ\n{years}{quarters}{dashed}"),
    ] {
        let found = reading(&text);
        assert!(found.series.prices.iter().copied().eq((0..24).map(|k| 50.5 + f64::from(k % 5))), "{text}");
        assert_eq!((dates(&found)[0].as_str(), found.column.as_str()), ("1998-01-01", "ZZ"), "{text}");
        assert!(found.skipped.total() > 0 || cautions(&found).contains("left aside"), "{text}");
    }
}

#[test]
fn a_series_under_rows_of_metadata_is_named_by_its_title() {
    for (header, title) in [
        (
            ";AB.C.1\n;Gold in London\nDezimalstellen;2\nEinheit;USD\nFormat der Zeitangabe;P1D",
            "Gold in London",
        ),
        (
            "Title;Gold in London\nCDID;AB1\nUnit;Index\nRelease date;soon\nImportant notes;none",
            "Gold in London",
        ),
        ("Titre :;Or à Londres\nCode série :;AB.1\nUnité :;Euro\nSource :;Une banque", "Or à Londres"),
        ("Unit;USD\nFrequency;daily", "column 2"),
        ("Source: a bank\nLast update;Close", "Close"),
    ] {
        let found = reading(&file(header, "2024-01-{d};{c}"));
        assert_eq!(
            (found.column.as_str(), &found.series.prices[..], found.skipped.total()),
            (title, &PRICES[..], 0)
        );
    }
}
