//! A link made whole (preset, defaults) and read into typed values.

use super::field::{self, Value};
use super::link::{self, Link};
use super::param::{Control, Param, Spec, TRIALS};
use super::report::{Notice, Refusal};
use crate::math::formula::Formula;

pub const DEFAULT_SEED: u64 = 42;

/// A lab's parameters, each within its declared range. Asking for one that the lab does not declare is a bug.
pub struct Settings {
    pub seed: u64,
    pub trials: u64,
    values: Vec<(&'static str, String, Value)>,
}

/// A link with every key that decides the result spelled out, right or wrong.
pub struct Completed {
    pub keys: Vec<(String, String)>,
    pub notices: Vec<Notice>,
    /// Faults in keys that are not among `keys`.
    pub refusals: Vec<Refusal>,
}

pub fn complete(spec: &Spec, link: &Link) -> Completed {
    let mut refusals: Vec<Refusal> = page_faults(link);
    let ids: Vec<_> = spec.presets.iter().map(|preset| preset.id).collect();
    let chosen = link.get("preset").and_then(|id| {
        field::one_of(id, &ids).map_err(|cause| refusals.push(Refusal::new("preset", cause))).ok()
    });
    let preset =
        spec.presets.iter().find(|preset| Some(preset.id) == chosen).map_or(&[][..], |preset| preset.set);
    let given =
        |id: &str| link.get(id).or(preset.iter().find(|(key, _)| *key == id).map(|(_, value)| *value));
    let spelled = |param: &Param, default: &str| {
        let text = given(param.id).unwrap_or(default);
        (param.id.into(), param.read(text).map_or_else(|_| text.into(), |value| value.link_text(text)))
    };
    let seed = given("seed").map_or_else(|| DEFAULT_SEED.to_string(), |seed| seed.trim().into());
    let mut keys = vec![("seed".into(), seed), spelled(&TRIALS, &spec.trials.to_string())];
    keys.extend(
        spec.params()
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
    let meant = spec.params().filter(|param| link.get("v").is_none() && link.get(param.id).is_some());
    let is_unmet = |(id, values): &(&str, &[&str])| {
        keys.iter().any(|(key, value)| key == id && !values.contains(&value.as_str()))
    };
    for (param, (id, values)) in
        meant.filter_map(|param| Some((param, param.when.into_iter().flatten().find(is_unmet)?))).take(3)
    {
        let text = format!("The link's “{}” has no effect unless {id} is {}.", param.id, values.join(" or "));
        notices.push(
            Notice::info("unused-key", text)
                .offer(&format!("Use {}", values[0]), vec![(id, values[0].into())]),
        );
    }
    Completed { keys, notices, refusals }
}

fn page_faults(link: &Link) -> Vec<Refusal> {
    let mut faults = Vec::new();
    match link.get("v").map(str::parse::<u64>) {
        None | Some(Ok(link::FORMAT)) => {}
        Some(Ok(newer)) if newer > link::FORMAT => faults.push(Refusal::new(
            "v",
            format!(
                "This link is in format {newer}, from a newer Monte Carlo Lab; this one reads format {}. \
                 Reload while online to update, or open the link on the site that made it.",
                link::FORMAT
            ),
        )),
        Some(_) => faults.push(Refusal::new("v", format!("The link format must be {}.", link::FORMAT))),
    }
    for (key, values) in link::PAGE_KEYS {
        if let Some(Err(cause)) = link.get(key).map(|text| field::one_of(text, values)) {
            faults.push(Refusal::new(key, cause));
        }
    }
    if link
        .get("workers")
        .is_some_and(|text| !text.parse().is_ok_and(|count| (1..=link::MAX_WORKERS).contains(&count)))
    {
        faults.push(Refusal::new(
            "workers",
            format!("It must be a whole number from 1 to {}.", link::MAX_WORKERS),
        ));
    }
    faults
}

pub fn read_seed(text: &str) -> Result<u64, String> {
    let cause = || {
        format!("“{}” is no seed. It must be a whole number from 0 to {}.", field::excerpt(text), u64::MAX)
    };
    text.trim().parse().map_err(|_| cause())
}

impl Settings {
    /// Gives every fault at once. A file's text travels as one more key of `link`.
    pub fn read(spec: &Spec, link: &Link) -> Result<Self, Vec<Refusal>> {
        let Completed { keys, mut refusals, .. } = complete(spec, link);
        let whole = Link { lab: String::new(), keys };
        let seed = read_seed(whole.get("seed").unwrap_or_default());
        let seed = seed.map_err(|cause| refusals.push(Refusal::new("seed", cause))).unwrap_or_default();
        let mut values = Vec::new();
        for param in spec.params().chain([&TRIALS]) {
            let text = whole.get(param.id).or(link.get(param.id)).unwrap_or_default();
            match param.read(text) {
                Ok(value) => values.push((param.id, text.into(), value)),
                Err(cause) => refusals.push(Refusal::new(param.id, cause)),
            }
        }
        if !refusals.is_empty() {
            return Err(refusals);
        }
        let settings = Self { seed, trials: 0, values };
        Ok(Self { trials: settings.number(TRIALS.id) as u64, ..settings })
    }

    #[inline(never)]
    fn find(&self, id: &str) -> (&str, &Value) {
        let found = self.values.iter().find(|(name, ..)| *name == id);
        found.map_or_else(|| undeclared(id), |(_, text, value)| (text.as_str(), value))
    }

    #[inline(never)]
    pub fn number(&self, id: &str) -> f64 {
        if let Value::Number(value) = self.find(id).1 { *value } else { undeclared(id) }
    }

    pub fn count(&self, id: &str) -> usize {
        self.number(id) as usize
    }

    #[inline(never)]
    pub fn choice(&self, id: &str) -> &'static str {
        if let Value::Choice(choice) = self.find(id).1 { choice } else { undeclared(id) }
    }

    pub fn view(&self) -> &'static str {
        self.choice("view")
    }

    pub fn switch(&self, id: &str) -> bool {
        if let Value::Switch(on) = self.find(id).1 { *on } else { undeclared(id) }
    }

    pub fn formula(&self, id: &str) -> Formula {
        if let Value::Formula(formula) = self.find(id).1 { formula.clone() } else { undeclared(id) }
    }

    pub fn list(&self, id: &str) -> &[f64] {
        if let Value::List(values) = self.find(id).1 { values } else { undeclared(id) }
    }

    pub fn matrix(&self, id: &str) -> &[Vec<f64>] {
        if let Value::Matrix(rows) = self.find(id).1 { rows } else { undeclared(id) }
    }

    /// Any parameter as its link spells it; the whole text of a file.
    pub fn text(&self, id: &str) -> &str {
        self.find(id).0
    }
}

fn undeclared(id: &str) -> ! {
    panic!("the lab declares no parameter {id} of this kind")
}
