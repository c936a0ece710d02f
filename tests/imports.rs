//! Imports run one way, and only `web` knows of a browser.

use std::{fs, path::Path};

/// Each folder of `src`, and the folders that it may import.
const LAYERS: [(&str, &[&str]); 10] = [
    ("math", &[]),
    ("figure", &[]),
    ("stats", &["math"]),
    ("random", &["math"]),
    ("price_file", &["math", "stats"]),
    ("process", &["math", "stats", "random"]),
    ("finance", &["math", "stats", "random", "process"]),
    ("engine", &["math", "stats", "random", "figure"]),
    ("labs", &["math", "stats", "random", "process", "finance", "price_file", "figure", "engine"]),
    ("web", &["math", "stats", "random", "process", "finance", "price_file", "figure", "engine", "labs"]),
];

const BROWSER_CRATES: [&str; 4] = ["wasm_bindgen", "web_sys", "js_sys", "plotters_canvas"];

/// The path and text of every file, less its tests, which may import anything.
fn product_code(place: &Path) -> Vec<(String, String)> {
    if place.file_stem().is_some_and(|name| name == "tests" || name == "testing") {
        return Vec::new();
    }
    if place.is_dir() {
        return fs::read_dir(place).unwrap().flat_map(|entry| product_code(&entry.unwrap().path())).collect();
    }
    if place.extension().is_none_or(|ending| ending != "rs") {
        return Vec::new();
    }
    let text = fs::read_to_string(place).unwrap();
    vec![(place.display().to_string(), text.split("mod tests {").next().unwrap().to_owned())]
}

fn forbidden(layer: &str, allowed: &[&str], code: &str) -> Vec<String> {
    let named = |rest: &str| {
        rest.chars().take_while(|&symbol| symbol.is_alphanumeric() || "_{".contains(symbol)).collect()
    };
    let mut found: Vec<String> = code.split("crate::").skip(1).map(named).collect();
    found.retain(|name| name != layer && !allowed.contains(&name.as_str()));
    found.extend(
        BROWSER_CRATES.iter().filter(|name| layer != "web" && code.contains(**name)).map(|&name| name.into()),
    );
    found
}

#[test]
fn imports_run_one_way() {
    let source = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let folders = fs::read_dir(&source).unwrap().filter(|entry| entry.as_ref().unwrap().path().is_dir());
    assert_eq!(folders.count(), LAYERS.len(), "a folder of src has no place in the order");
    let mut faults = Vec::new();
    for (layer, allowed) in LAYERS {
        for (file, code) in product_code(&source.join(layer)) {
            faults
                .extend(forbidden(layer, allowed, &code).iter().map(|name| format!("{file} imports {name}")));
        }
    }
    assert!(faults.is_empty(), "{faults:#?}");
}

#[test]
fn an_import_the_wrong_way_is_found() {
    let code = "use crate::math::normal; use crate::labs::prelude::*; use web_sys::Window;";
    assert_eq!(forbidden("stats", &["math"], code), ["labs", "web_sys"]);
}
