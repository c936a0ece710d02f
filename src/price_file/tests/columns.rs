//! Which column is taken as the price, among those that are none.

use super::super::calendar::Date;
use super::*;

const ROWS: usize = 30;

/// The cell of a row in a column of some kind.
fn cell(kind: char, row: usize) -> String {
    let noise = |row: usize| ((row * row * 7 + row * 3) % 23) as f64 / 11.0 - 1.0;
    let price = 80.0 + (0..=row).map(noise).sum::<f64>();
    let value = match kind {
        'd' => return Date(19_000 + row as i32).to_string(),
        'p' => price,
        'q' => 200.0 - price,
        'm' if row % 3 == 1 => -price,
        'm' => price,
        'n' => 5000.0 + row as f64,
        'N' => (900 - row - row / 10) as f64,
        'i' => 3.0 + 0.25 * (row / 12) as f64,
        'y' => price / 20.0,
        'r' => 3.0 * noise(row),
        's' => -2.0 * noise(row + 5),
        'f' => 0.3 + price / 1000.0,
        'g' => 1.0 + 0.02 * noise(row),
        'v' => (1e6 * (1.5 + noise(row))).round(),
        'c' => 100.0 + 0.2 * row as f64,
        _ => unreachable!(),
    };
    ((value * 1e4).round() / 1e4).to_string()
}

fn table(header: &str, kinds: &str) -> String {
    let line = |row| kinds.chars().map(|kind| cell(kind, row)).collect::<Vec<_>>().join(",") + "\n";
    format!("{header}\n{}", (0..ROWS).map(line).collect::<String>())
}

fn prices() -> Vec<f64> {
    (0..ROWS).map(|row| cell('p', row).parse().unwrap()).collect()
}

#[test]
fn the_price_is_found_on_either_side_of_what_is_none() {
    let named = [
        ("Risk-free rate", 'y'),
        ("Rate", 'y'),
        ("10-year yield", 'y'),
        ("Zinssatz", 'y'),
        ("Taux sans risque", 'y'),
        ("利率", 'y'),
        ("Consumer Price Index", 'q'),
        ("Verbraucherpreisindex", 'q'),
        ("消费者物价指数", 'q'),
        ("Sentiment index", 'q'),
        ("Price/Earnings", 'q'),
        ("P/E", 'q'),
        ("Value", 'v'),
        ("Adjustment", 'y'),
        ("Target price", 'q'),
        ("Market value", 'q'),
        ("Market cap", 'q'),
        ("Last size", 'q'),
        ("Closing volume", 'q'),
        ("VIX Close", 'q'),
        ("Open interest", 'q'),
        ("Price change", 'r'),
    ];
    // The numbers alone give these away.
    let unnamed = "nNirgvc".chars().flat_map(|kind| [("Xyz", kind), ("", kind), ("Xyz price", kind)]);
    for (name, kind) in named.into_iter().chain(unnamed) {
        for (header, kinds) in [
            (format!("Date,ACME,{name}"), format!("dp{kind}")),
            (format!("Date,{name},ACME"), format!("d{kind}p")),
            (format!("{name},Date,ACME"), format!("{kind}dp")),
            (format!("{name},ACME"), format!("{kind}p")),
        ] {
            let found = reading(&table(&header, &kinds));
            assert_eq!(
                (found.column.as_str(), &found.series.prices),
                ("ACME", &prices()),
                "{header} {kinds}"
            );
            assert_eq!(
                found.series.dates.first(),
                kinds.contains('d').then_some(&Date(19_000)),
                "{header} {kinds}"
            );
        }
    }
}

#[test]
fn a_guess_is_told_with_the_other_columns() {
    for (header, kinds, taken, others) in [
        ("Date,Kamatláb,ACME", "dyp", "Kamatláb", "ACME"),
        ("Date,ACME,Oil price", "dpq", "Oil price", "ACME"),
        ("No,Date,Volume,ACME,Return,Rate", "ndvpry", "ACME", "Rate Volume"),
        ("Date,Level,ACME", "dyp", "Level", "ACME"),
        ("Date,AA,C", "dqp", "C", "AA"),
        ("Date,Index", "dp", "Index", ""),
        ("Date,Bid,Ask", "dpq", "Bid", "Ask"),
    ] {
        let found = reading(&table(header, kinds));
        assert!(cautions(&found).contains(&format!("“{taken}” was taken as the price")), "{header}");
        assert_eq!(found.other_columns.join(" "), others);
    }
}

#[test]
fn a_clear_price_raises_no_doubt() {
    for (header, kinds) in [
        ("Date,ACME", "dp"),
        (",Date,ACME", "ndp"),
        ("Date,Xyz,Close,Volume", "dqpv"),
        ("Date,RF.Open,ZZ.Close,ZZ.Volume", "dqpv"),
        ("Date,Exchange rate,Interest rate", "dpy"),
        ("Date,Open Price,Last Traded Price,Traded Quantity", "dqpv"),
        ("Date,Taux de change", "dp"),
        ("Date,Close,Split Adjusted Close", "dqp"),
        ("TIME_PERIOD,OBS_VALUE", "dp"),
        ("Date,P,D,CPI", "dpic"),
    ] {
        let found = reading(&table(header, kinds));
        assert_eq!((cautions(&found).as_str(), &found.series.prices), ("", &prices()), "{header}");
    }
}

#[test]
fn a_lone_column_that_may_be_no_price_is_told_why() {
    for (header, kinds, objection) in [
        ("Date,Volume", "dv", "a volume"),
        (",Date,Yield", "ndy", "interest rate"),
        ("Title,Xyz\nUnit,Percent", "dy", "interest rate"),
        ("Date,Value", "dc", "moves one way"),
        ("Date,CPI", "dc", "economic statistic"),
        ("Date,Xyz", "dc", "moves one way"),
        ("Date,Xyz", "dn", "counts the rows"),
        ("Date,Xyz", "di", "seldom takes a new value"),
        ("Date,Xyz", "dg", "gross returns"),
        ("Date,Xyz", "dv", "leaps"),
    ] {
        let told = cautions(&reading(&table(header, kinds)));
        assert!(
            told.contains("for lack of a better column") && told.contains(objection),
            "{header} {kinds}: {told}"
        );
    }
}

#[test]
fn a_table_of_returns_is_refused_whatever_else_it_holds() {
    for (header, kinds) in [
        ("Date,Mkt,Size,RF", "drsf"),
        ("Date,Xyz,Aa,Bb", "dfrs"),
        ("Date,Volume,Aa", "dvr"),
        ("Date,Gross return", "dg"),
        (",Date,Close", "ndr"),
    ] {
        assert!(refusal(&table(header, kinds)).message.contains("returns"), "{header}");
    }
    assert_eq!(reading(&table("Date,EURUSD,Change,Return", "dfrs")).column, "EURUSD");
    assert_eq!(reading(&table("Date,ACME,Aa,Bb", "dprs")).column, "ACME");
}

#[test]
fn a_minus_that_marks_a_midpoint_is_dropped_with_a_notice() {
    for header in ["date,PRC,RET", "Date,Price,Return", "Date,ACME,Xyz"] {
        let found = reading(&table(header, "dmr"));
        assert_eq!(found.series.prices, prices());
        assert!(cautions(&found).contains("before 10 of the prices"));
    }
    let never_traded = "date,DlyPrc\n20240115,-5.5\n20240116,-5.25\n20240117,-5.375";
    assert_eq!(reading(never_traded).series.prices, [5.5, 5.25, 5.375]);
    let slip = reading(
        &table("Date,Close", "dp").replace(&format!(",{}", cell('p', 9)), &format!(",-{}", cell('p', 9))),
    );
    assert_eq!((slip.skipped.total(), cautions(&slip).as_str()), (1, ""));
}
