use super::super::amount::amount;
use super::super::vocabulary::NotPrice;
use super::super::vocabulary::role;
use super::*;

#[test]
fn amounts_are_read_with_their_marks_and_currencies() {
    use DecimalMark::{Comma, Point};
    let point =
        "1234.5|1,234.50|$1,234.5|US$ 1234.5|CHF 1'234.50|1’234.5|1 234.5 USD|1.2345E+3|+1234.5|Rs.1,234.5";
    point.split('|').for_each(|cell| assert_eq!(amount(cell, Point), Some(1234.5), "{cell}"));
    let comma = "1234,5|1.234,50 €|1\u{a0}234,5 zł|1\u{202f}234,50|R$ 1.234,5|1,2345e3|kr. 1.234,50";
    comma.split('|').for_each(|cell| assert_eq!(amount(cell, Comma), Some(1234.5), "{cell}"));
    "-3.5|−3.5|(3.5)|-$3.50|$-3.5|3.5-"
        .split('|')
        .for_each(|cell| assert_eq!(amount(cell, Point), Some(-3.5)));
    assert_eq!(amount("₹1,23,456.5", Point), Some(123_456.5));
    assert_eq!(
        (amount(".5", Point), amount(",5", Comma), amount("12,-", Comma)),
        (Some(0.5), Some(0.5), Some(12.0))
    );
    for cell in "|.|NaN|inf|1e999|12%|1.2K|68.2M|1,23|0,123|1234,567|1.2.3|2024-01-02|CAC 40|1.234,5|,5|9:30"
        .split('|')
    {
        assert_eq!(amount(cell, Point), None, "{cell}");
    }
}

#[test]
fn written_dates_are_read_in_any_language() {
    let spellings = "2024-03-05|2024/3/5|2024.03.05|2024. 03. 05.|2024-03-05T23:30:00-05:00|2024-03-05T00:00:00.000Z|\
        2024-03-05 16:00:00 UTC|05/03/2024 4:00 PM|5.3.24|05.03.2024 16.00.00|5 March 2024|05-MAR-24|05Mar2024|\
        Mar 5, 2024|Tuesday, March 5th, 2024|Tue Mar 05 2024 00:00:00 GMT+0100 (Central European Time)|\
        Tue Mar  5 00:00:00 EST 2024|5. März 2024|mar. 5 mars 2024|5 de marzo de 2024|5 mrt 2024|5 marca 2024|\
        5 марта 2024 г.|5 Mart 2024 Salı|5. maaliskuuta 2024|2024年3月5日|24年3月5日|2024년 3월 5일|2024/03/05(火)|\
        113/03/05|2024-Mar-05|20240305 093000|20240305 09:30:00|16:00 05/03/2024";
    for cell in spellings.split('|') {
        let date = DateStyle::Written.read(cell).and_then(|spelt| spelt.date(DateOrder::Dmy));
        assert_eq!(date.map(|date| date.to_string()).as_deref(), Some("2024-03-05"), "{cell}");
    }
    for cell in "2024-07|07/2024|Juill 2024|Jul-24|2024M07|2024 Q3|Q3 2024|2024年7月|červenec 2024".split('|')
    {
        let date = DateStyle::Written.read(cell).and_then(|spelt| spelt.date(DateOrder::Dmy));
        assert_eq!(date.map(|date| date.to_string()).as_deref(), Some("2024-07-01"), "{cell}");
    }
}

#[test]
fn numbers_and_fragments_are_not_written_dates() {
    for cell in "1.2024|2024.1|1,012.10|1.234.567|2024-W05|2023-02-29|31/31/2024|05-Mar|H31.1.4|2024Q0|10:30"
        .split('|')
    {
        assert_eq!(DateStyle::Written.read(cell), None, "{cell}");
    }
}

#[test]
fn headers_are_understood_whatever_their_case_and_language() {
    let expected = [
        (
            ColumnRole::AdjustedClose,
            "Adj Close|adjClose|ADJ_CLOSE|5. adjusted close|IBM.Adjusted|Cierre ajustado|調整後終値",
        ),
        (
            ColumnRole::Close,
            "Close/Last|<CLOSE>|c|Schlusskurs|CLÔTURE|Zamknięcie|收盘价|종가|Unadjusted close|Settle",
        ),
        (ColumnRole::Last, "PX_LAST|Dernier|Último"),
        (ColumnRole::Price, "Price|Exchange rate|NAV|OBS_VALUE|Kurs"),
        (ColumnRole::Vague, "Total return index|Rate|Market value|Yield Close"),
        (ColumnRole::OtherPrice, "Adj Open|Prev Close|Plus Haut|Eröffnungskurs|开盘价|52 week high"),
        (
            ColumnRole::NotPrice(NotPrice::Quantity),
            "Vol.|Adj Volume|Open Interest|Market Cap|Dividends|Bid size",
        ),
        (ColumnRole::NotPrice(NotPrice::Change), "Change %|%Chg|Price change|Rendite"),
        (ColumnRole::NotPrice(NotPrice::Rate), "Interest rate|RF|Tasa de interés|DGS10"),
        (ColumnRole::NotPrice(NotPrice::Statistic), "CPIAUCSL|Indice des prix à la consommation|P/E ratio"),
        (ColumnRole::Date, "Date|observation_date|Exchange Date|timestamp|Close time|Datum|日付"),
        (ColumnRole::Unknown, "SP500|Fund C|CHF per EUR"),
    ];
    for (expected, headers) in expected {
        headers.split('|').for_each(|header| assert_eq!(role(header), expected, "{header}"));
    }
}
