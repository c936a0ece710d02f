//! Any text gives a sound series or a message.

use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::{Config, RngSeed};

use super::*;

const PIECES: &str = ",~;~\t~|~ ~  ~\n~\r~\"~\"\"~'~.~-~:~/~%~(~e~Q~0~1~12~31~2024~20240131~1705276800~45306~1e300~\
    999999999999~1,234~1.5~2024-01-15~01/02/03~16:00~PM~Jan~年~é~€~\u{feff}~\u{a0}~Date~Time~Close~Adj~Symbol~\u{1d}~sep=";
const FILES: [&str; 7] = [
    "\u{1d}A\t0\t1904\nDate\tClose\n45306\t1\n45307\t2\n45308\t3\n\u{1d}B\t2\t1900\nDate\tClose\n45309\t1\n45310\t2\n45311\t3",
    "Unit;%\n;PRC\n-86400;1,5\n0;-1,6\n86400;1,7\n",
    "Title\nDate,Symbol,Close\n2024-01-15,A,1.5\n2024-01-15,B,2.5\n2024-01-16,A,1.6\n2024-01-16,B,2\n2024-01-17,A,1.7\n",
    "Open Adj Close\n15 Jan 2024 16:00 1.5 2\n16 Jan 2024 16:00 1.6 2\n17 Jan 2024 16:00 1.7 3\n",
    "Datum;Kurs;;Datum;Kurs\n15.01.24;1,5;;45306;2\n16.01.24;1,6;;45307;3\n17.01.24;1,7;;45308;4\n",
    "Date,2024-01-15,2024-01-16,2024-01-17\nClose,1,2,3\n",
    "1.5\n1.6\n1.7\n1.8\n",
];

fn piece() -> impl Strategy<Value = &'static str> {
    select(PIECES.split('~').collect::<Vec<_>>())
}

fn check(text: &str) {
    let answers =
        Choices { date_order: Some(DateOrder::Dmy), column: Some("2".into()), ..Choices::default() };
    for choices in [Choices::default(), answers] {
        match read(text, &choices) {
            Ok(FileReading { series, .. }) => {
                assert!(series.prices.len() >= 3 && series.prices.iter().all(|&price| price > 0.0));
                assert!(series.dates.is_empty() || series.dates.len() == series.prices.len());
                assert!(series.dates.is_sorted_by(|a, b| a < b) && series.realised_vol().is_finite());
            }
            Err(refusal) => assert!((10..2000).contains(&refusal.message.len())),
        }
    }
}

proptest! {
    #![proptest_config(Config { cases: 400, rng_seed: RngSeed::Fixed(6), failure_persistence: None, ..Config::default() })]

    #[test]
    fn any_characters(text in prop::collection::vec(any::<char>(), 0..60)) {
        check(&text.into_iter().collect::<String>());
    }

    #[test]
    fn any_jumble_of_pieces(pieces in prop::collection::vec(piece(), 0..60)) {
        check(&pieces.concat());
    }

    #[test]
    fn any_damage_to_a_sound_file(
        file in select(&FILES[..]),
        edits in prop::collection::vec((any::<Index>(), 0..4usize, piece()), 1..5),
    ) {
        let mut text: Vec<char> = file.chars().collect();
        for (place, removed, piece) in edits {
            let at = place.index(text.len());
            text.splice(at..(at + removed).min(text.len()), piece.chars());
        }
        check(&text.into_iter().collect::<String>());
    }
}

/// Each would take minutes if the work grew with the square of the length.
#[test]
fn long_repetitive_texts_come_to_an_end() {
    for unit in ["\"", ",", "1,", "\"a,", "Date,Close\n", "Date,Close\n2024-01-15,1\n", "2024-01-15,", " \n"]
    {
        check(&unit.repeat(30_000));
    }
}
