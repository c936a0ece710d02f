//! Files that allow two readings, or none.

use super::super::calendar::Date;
use super::*;

#[test]
fn day_and_month_are_asked_for_only_when_no_date_tells() {
    let text = "Date,Close\n01/02/2024,10\n01/03/2024,11\n01/04/2024,12\n";
    let asked = refusal(text);
    assert_eq!(asked.question, Some(Question::DateOrder(vec![DateOrder::Dmy, DateOrder::Mdy])));
    assert!(
        asked.message.contains("line 2 mean 1 February 2024 (day first) or 2 January 2024 (month first)")
    );
    let answered = |text: &str, order| {
        dates(&read(text, &Choices { date_order: Some(order), ..Choices::default() }).unwrap())
    };
    assert_eq!(answered(text, DateOrder::Dmy)[2], "2024-04-01");
    assert_eq!(answered(text, DateOrder::Mdy)[2], "2024-01-04");

    // A row without a price still tells, and outweighs an answer given for another file.
    let told = format!("{text}01/15/2024,\n");
    assert_eq!(reading(&told).date_order, Some(DateOrder::Mdy));
    assert_eq!(answered(&told, DateOrder::Dmy)[2], "2024-01-04");
}

#[test]
fn two_digit_years_are_found_at_either_end() {
    let days = || (0..70).map(|i| Date(Date::new(1999, 12, 1).unwrap().0 + i));
    type Spelling = fn(u32, u32, u32) -> [u32; 3];
    let spellings: [Spelling; 3] = [|y, m, d| [d, m, y], |y, m, d| [m, d, y], |y, m, d| [y, m, d]];
    for (spell, years_later) in spellings.into_iter().flat_map(|spell| [(spell, 0), (spell, 24)]) {
        let parts = || days().map(Date::parts).map(|(year, month, day)| (year + years_later, month, day));
        let row = |(year, month, day): (u32, u32, u32)| {
            let [a, b, c] = spell(year % 100, month, day);
            format!("{a:02}/{b:02}/{c:02},5.5\n")
        };
        let found = reading(&parts().map(row).collect::<String>());
        assert!(found.series.dates.iter().map(|date| date.parts()).eq(parts()));
    }
    assert_eq!(
        refusal("31/12/19,5\n31/12/20,6\n31/12/21,7").question,
        Some(Question::DateOrder(vec![DateOrder::Dmy, DateOrder::Ymd]))
    );
}

#[test]
fn six_digits_are_not_taken_for_a_month_of_a_far_year() {
    assert!(
        refusal("Date,Close\n240102,5\n240103,6\n240104,7").message.contains("2 January 2024 (year first)")
    );
}

#[test]
fn a_decimal_mark_is_asked_for_only_when_no_number_tells() {
    let text = "Date;Close;Open\n2024-01-15;1.234;\n2024-01-16;1.240;\n2024-01-17;1.250;";
    assert_eq!(refusal(text).question, Some(Question::DecimalMark));
    let answered = read(text, &Choices { decimal: Some(DecimalMark::Comma), ..Choices::default() }).unwrap();
    assert_eq!(answered.series.prices[0], 1234.0);
    assert_eq!(reading(&format!("{text}1.249,5")).series.prices[0], 1234.0);
    assert_eq!(reading(&text.replace("1.250", "1.25")).series.prices[0], 1.234);
    assert_eq!(reading(&text.replace(';', ",")).series.prices[0], 1.234);
}

#[test]
fn what_cannot_be_trusted_is_refused_with_its_cause() {
    let cases = [
        (" \n", "empty"),
        ("Dear student,\nsee you soon", "No prices"),
        ("<!DOCTYPE html><p>1</p>", "web page"),
        ("{\"close\": [1, 2, 3]}", "JSON"),
        ("Date,Close\n2024-01-15,10\n2024-01-16,11", "at least 3"),
        ("Date,Close\n2024-01-15,10,5\n2024-01-16,11,25\n2024-01-17,12,75", "inside numbers"),
        ("Date,Close\n13/01/2024,10\n01/14/2024,11\n15/01/2024,12\n01/16/2024,12", "mixes two orders"),
        ("Date,Close\n2024-11-01,10\n2024-12-01,11\n13/01/2024,12\n14/01/2024,12", "swapped day and month"),
        ("Date,Close\nJan 15,10\nJan 16,11\nJan 17,12", "no year"),
        ("Date,Close\n15-Jan,10\n16-Jan,11\n17-Jan,12", "“15-Jan” on line 2"),
        (
            &format!("Date\tOpen\tClose{}", "\nMonday, March 04, 2024Mon, Mar 04, 2024\t1\t2".repeat(3)),
            "cannot be read as a date",
        ),
        ("Date,Close\n#####,10\n#####,11\n#####,12", "cannot be read as a date"),
        ("0.01\n-0.02\n0.015\n-0.01\n0.02\n-0.03", "returns"),
        (
            "2024-01-15,1\n2024-01-15,7\n2024-01-16,2\n2024-01-16,8\n2024-01-17,3\n2024-01-17,9",
            "several different",
        ),
    ];
    for (text, cause) in cases {
        let message = refusal(text).message;
        assert!(message.contains(cause), "{text}\n{message}");
    }
}

#[test]
fn a_split_a_gap_and_a_doubtful_column_are_pointed_out() {
    let found = reading("Date,Open\n2024-01-15,100\n2024-01-16,101\n2024-01-17,50\n2024-03-18,51");
    for caution in ["from 101 to 50 at 2024-01-17", "between 2024-01-17 and 2024-03-18", "“Open” was taken"]
    {
        assert!(cautions(&found).contains(caution), "{caution}");
    }
    assert_eq!(cautions(&reading("Date,Close\n2024-01-15,100\n2024-01-16,101\n2024-01-17,99")), "");
}

#[test]
fn the_limits_are_stated() {
    assert!(refusal(&"1".repeat(MAX_BYTES + 1)).message.contains("25 MB"));
    assert!(refusal(&"1\n".repeat(MAX_LINES + 1)).message.contains("500,000 lines"));
}
