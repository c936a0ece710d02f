//! Presets, conditions and defaults are spelled as in a link. These checks run while a lab compiles, so a mistyped
//! id or option among them is a compile error. They loop by `while`, because a constant cannot use an iterator.

use super::param::{Control, Keys, Param, Preset};

/// The keys of a link that are no lab's own parameters.
const RESERVED: &[&str] = &["v", "seed", "trials", "preset", "run", "workers", "embed", "present", "lab"];

pub const fn check(params: &[Param], mut presets: &[Preset]) {
    let mut unchecked = params;
    while let [param, later @ ..] = unchecked {
        if find(later, param.id).is_some() || is_among(RESERVED, param.id) {
            reject(&["the id `", param.id, "` is taken"]);
        }
        check_value(params, param.id, param.default);
        check_condition(params, param.when[0]);
        check_condition(params, param.when[1]);
        if let Control::File { sets } = param.control {
            check_keys(params, sets);
        }
        unchecked = later;
    }
    while let [preset, later @ ..] = presets {
        check_keys(params, preset.set);
        presets = later;
    }
}

const fn check_keys(params: &[Param], mut keys: Keys) {
    while let Some((id, value, later)) = keys.split_first() {
        if !is_among(&["seed", "trials"], id) {
            check_value(params, id, value);
        }
        keys = later;
    }
}

const fn check_condition(params: &[Param], condition: Option<(&str, &[&str])>) {
    let Some((id, mut values)) = condition else { return };
    while let [value, later @ ..] = values {
        check_value(params, id, value);
        values = later;
    }
}

const fn check_value(params: &[Param], id: &str, value: &str) {
    let Some(param) = find(params, id) else { reject(&["there is no parameter `", id, "`"]) };
    let (Control::Choice { mut options } | Control::View { mut options }) = param.control else { return };
    while let [(option, _), later @ ..] = options {
        if is_same(option, value) {
            return;
        }
        options = later;
    }
    reject(&["`", id, "` has no option `", value, "`"]);
}

const fn find<'a>(mut params: &'a [Param], id: &str) -> Option<&'a Param> {
    while let [param, later @ ..] = params {
        if is_same(param.id, id) {
            return Some(param);
        }
        params = later;
    }
    None
}

const fn is_among(words: &[&str], word: &str) -> bool {
    match words {
        [] => false,
        [first, later @ ..] => is_same(first, word) || is_among(later, word),
    }
}

pub const fn is_same(one: &str, other: &str) -> bool {
    let mut rests = (one.as_bytes(), other.as_bytes());
    while let ([a, after_a @ ..], [b, after_b @ ..]) = rests {
        if *a != *b {
            return false;
        }
        rests = (after_a, after_b);
    }
    rests.0.is_empty() && rests.1.is_empty()
}

/// Panics with the parts joined, which `panic!` cannot do in a constant.
pub const fn reject(mut parts: &[&str]) -> ! {
    let (mut message, mut length) = ([0; 400], 0);
    while let [part, later @ ..] = parts {
        message.split_at_mut(length).1.split_at_mut(part.len()).0.copy_from_slice(part.as_bytes());
        (parts, length) = (later, length + part.len());
    }
    let Ok(message) = str::from_utf8(message.split_at(length).0) else { unreachable!() };
    panic!("{}", message)
}
