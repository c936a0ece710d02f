//! A link made whole (preset, defaults) and read into values.

use super::field::{self, Value};
use super::lab::Entry;
use super::link::{self, Link};
use super::param::{Control, Keys, Param};
use super::param_id::{Change, ParamId};
use super::report::{Notice, Refusal};
use super::setting::Setting;

pub const DEFAULT_SEED: u64 = 42;

/// Every lab has it, beside its own parameters.
pub const TRIALS: Param =
    Setting::<u64>::whole("Trials", "", 1.0, 1e12).log_slider(1.0, 1e7).more().param("trials");

/// What a link gives a lab: a value for each of its parameters, in their order and within their ranges.
pub struct Values {
    pub seed: u64,
    pub trials: u64,
    of_params: std::vec::IntoIter<Value>,
}

/// A link with every key that decides the result spelled out, right or wrong.
pub struct Completed {
    pub keys: Vec<(String, String)>,
    pub notices: Vec<Notice>,
    /// Faults in keys that are not among `keys`.
    pub refusals: Vec<Refusal>,
}

pub fn complete(Entry { spec, params, .. }: &Entry, link: &Link) -> Completed {
    let mut refusals: Vec<Refusal> = page_faults(link);
    let ids: Vec<_> = spec.presets.iter().map(|preset| preset.id).collect();
    let chosen = link.get("preset").and_then(|id| {
        field::one_of(id, &ids).map_err(|cause| refusals.push(link_key("preset").refuse(cause))).ok()
    });
    let preset =
        spec.presets.iter().find(|preset| Some(preset.id) == chosen).map_or(Keys(""), |preset| preset.set);
    let given =
        |id: &str| link.get(id).or(preset.pairs().find(|(key, _)| *key == id).map(|(_, value)| value));
    let spelled = |param: &Param, default: &str| {
        let text = given(param.id).unwrap_or(default);
        (param.id.into(), param.read(text).map_or_else(|_| text.into(), |value| value.link_text(text)))
    };
    let seed = given("seed").map_or_else(|| DEFAULT_SEED.to_string(), |seed| seed.trim().into());
    let mut keys = vec![("seed".into(), seed), spelled(&TRIALS, &spec.trials.to_string())];
    keys.extend(
        params
            .iter()
            .filter(|param| !matches!(param.control, Control::File { .. }))
            .map(|param| spelled(param, param.default)),
    );

    let known = |key: &str| {
        ["v", "preset", "workers"].contains(&key)
            || link::PAGE_KEYS.iter().any(|(name, _)| *name == key)
            || keys.iter().any(|(name, _)| name == key)
    };
    let unknown: Vec<_> = link
        .keys
        .iter()
        .filter(|(key, _)| !known(key))
        .take(10)
        .map(|(key, _)| field::excerpt(key))
        .collect();
    let mut notices = Vec::new();
    if !unknown.is_empty() {
        let text =
            format!("The link has “{}”, which this lab does not know and has ignored.", unknown.join("”, “"));
        notices.push(Notice::warning("unknown-key", text));
    }
    let repeated = |(key, value): &&(String, String)| known(key) && link.get(key) != Some(value);
    if let Some((key, _)) = link.keys.iter().take(200).find(repeated) {
        notices.push(Notice::warning(
            "repeated-key",
            format!("The link gives “{key}” more than once. The last value counts."),
        ));
    }
    // The app writes every key, in use or not, and always with `v`. A person writes only those that they mean.
    let meant = params.iter().filter(|param| link.get("v").is_none() && link.get(param.id).is_some());
    let is_unmet = |(id, values): &(&str, &[&str])| {
        keys.iter().any(|(key, value)| key == id && !values.contains(&value.as_str()))
    };
    for (param, (id, values)) in
        meant.filter_map(|param| Some((param, param.when.into_iter().flatten().find(is_unmet)?))).take(3)
    {
        let text = format!("The link's “{}” has no effect unless {id} is {}.", param.id, values.join(" or "));
        notices.push(
            Notice::info("unused-key", text)
                .offer(&format!("Use {}", values[0]), [Change { param: id, text: values[0].into() }]),
        );
    }
    Completed { keys, notices, refusals }
}

fn page_faults(link: &Link) -> Vec<Refusal> {
    let mut faults = Vec::new();
    match link.get("v").map(str::parse::<u64>) {
        None | Some(Ok(link::FORMAT)) => {}
        Some(Ok(newer)) if newer > link::FORMAT => faults.push(link_key("v").refuse(format!(
            "This link is in format {newer}, from a newer Monte Carlo Lab; this one reads format {}. \
                 Reload while online to update, or open the link on the site that made it.",
            link::FORMAT
        ))),
        Some(_) => faults.push(link_key("v").refuse(format!("The link format must be {}.", link::FORMAT))),
    }
    for (key, values) in link::PAGE_KEYS {
        if let Some(Err(cause)) = link.get(key).map(|text| field::one_of(text, values)) {
            faults.push(link_key(key).refuse(cause));
        }
    }
    if link
        .get("workers")
        .is_some_and(|text| !text.parse().is_ok_and(|count| (1..=link::MAX_WORKERS).contains(&count)))
    {
        faults.push(
            link_key("workers").refuse(format!("It must be a whole number from 1 to {}.", link::MAX_WORKERS)),
        );
    }
    faults
}

pub fn read_seed(text: &str) -> Result<u64, String> {
    let cause = || {
        format!("“{}” is no seed. It must be a whole number from 0 to {}.", field::excerpt(text), u64::MAX)
    };
    text.trim().parse().map_err(|_| cause())
}

impl Values {
    /// Gives every fault at once. A file's text travels as one more key of `link`.
    pub fn read(entry: &Entry, link: &Link) -> Result<Self, Vec<Refusal>> {
        let Completed { keys, mut refusals, .. } = complete(entry, link);
        let whole = Link { lab: String::new(), keys };
        let mut refuse = |id, cause| refusals.push(link_key(id).refuse(cause));
        let seed = read_seed(whole.get("seed").unwrap_or_default()).map_err(|cause| refuse("seed", cause));
        let mut read = |param: &Param| {
            let text = whole.get(param.id).or(link.get(param.id)).unwrap_or_default();
            param.read(text).map_err(|cause| refuse(param.id, cause)).ok()
        };
        let of_params: Vec<_> = entry.params.iter().filter_map(&mut read).collect();
        match (seed, read(&TRIALS)) {
            (Ok(seed), Some(Value::Number(trials))) if refusals.is_empty() => {
                Ok(Self { seed, trials: trials as u64, of_params: of_params.into_iter() })
            }
            _ => Err(refusals),
        }
    }

    pub(super) fn take_next(&mut self) -> Option<Value> {
        self.of_params.next()
    }
}

/// A key of any link, which no lab declares.
fn link_key(id: &'static str) -> ParamId {
    ParamId::new(id)
}
