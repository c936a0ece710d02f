//! The part of an address after `#`: `/hedging?v=1&seed=42&vol=0.3`.

use serde::{Deserialize, Serialize};
use tsify::Tsify;

/// The link format that this release writes.
pub const FORMAT: u64 = 1;

/// Keys that steer the page and never change a result, with the values they take.
pub const PAGE_KEYS: [(&str, &[&str]); 3] =
    [("run", &["play", "pause", "finish"]), ("embed", &["0", "1"]), ("present", &["0", "1"])];

pub const MAX_WORKERS: u64 = 64;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, Tsify)]
pub struct Link {
    /// Empty for the contents page.
    pub lab: String,
    pub keys: Vec<(String, String)>,
}

impl Link {
    /// Takes a whole address, its fragment, or just `lab?keys`.
    pub fn read(address: &str) -> Self {
        let fragment = address.split_once('#').map_or(address, |(_, fragment)| fragment);
        let (path, query) = fragment.split_once('?').unwrap_or((fragment, ""));
        let pair = |text: &str| {
            let (key, value) = text.split_once('=').unwrap_or((text, ""));
            (decode(key), decode(value))
        };
        Self {
            lab: decode(path.trim_matches('/')),
            keys: query.split('&').filter(|text| !text.is_empty()).map(pair).collect(),
        }
    }

    pub fn fragment(&self) -> String {
        let mut text = format!("#/{}", encode(&self.lab));
        for (index, (key, value)) in self.keys.iter().enumerate() {
            text += &format!("{}{}={}", if index == 0 { '?' } else { '&' }, encode(key), encode(value));
        }
        text
    }

    /// The last value given for `key`.
    pub fn get(&self, key: &str) -> Option<&str> {
        self.keys.iter().rev().find(|(name, _)| name == key).map(|(_, value)| value.as_str())
    }
}

/// A `+` is a plus, as in a formula written into a link by hand. It is a space only in what a form
/// encoder wrote, which shows by its escaped plus or bracket. A stray `%`, as in `30%`, stands for itself.
fn decode(text: &str) -> String {
    let plus = if ["%2B", "%2b", "%28"].iter().any(|sign| text.contains(sign)) { b' ' } else { b'+' };
    let (mut bytes, mut rest) = (Vec::new(), text.as_bytes());
    while let Some((&byte, tail)) = rest.split_first() {
        let digit = |place: usize| tail.get(place).and_then(|&digit| char::from(digit).to_digit(16));
        rest = tail;
        match (byte, digit(0), digit(1)) {
            (b'%', Some(high), Some(low)) => {
                bytes.push((16 * high + low) as u8);
                rest = &tail[2..];
            }
            (b'+', ..) => bytes.push(plus),
            _ => bytes.push(byte),
        }
    }
    String::from_utf8_lossy(&bytes).into()
}

/// Brackets are escaped too, so that a link survives Markdown and e-mail.
fn encode(text: &str) -> String {
    let plain = |byte: u8| byte.is_ascii_alphanumeric() || b"-_.,;/".contains(&byte);
    text.bytes()
        .map(|byte| if plain(byte) { char::from(byte).into() } else { format!("%{byte:02X}") })
        .collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_text_survives_a_link() {
        let link = Link { lab: "lab".into(), keys: vec![("g".into(), "60 x³ + (1−x)&=#%41 <b>".into())] };
        assert_eq!(Link::read(&format!("https://example.org/a?b{}", link.fragment())), link);
    }

    #[test]
    fn links_written_by_hand_or_by_a_form_encoder_are_understood() {
        let link = Link::read("#/lab/?g=x^2+x&h=60+x%5E3+%281-x%29&vol=30%&&flag");
        assert_eq!(link.lab, "lab");
        assert_eq!(
            ["g", "h", "vol", "flag"].map(|key| link.get(key).unwrap()),
            ["x^2+x", "60 x^3 (1-x)", "30%", ""]
        );
    }
}
