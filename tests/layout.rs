//! The shape of the source: folders import one way, and one word names one type.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

/// Each module may import only those before it.
const MODULES: &[&str] = &[
    "parity",
    "rational",
    "place",
    "spelling",
    "error",
    "monitor",
    "headroom",
    "limits",
    "sharing",
    "expr",
    "declaration",
    "vocabulary",
    "notice",
    "settings",
    "text",
    "canonical",
    "catalog",
    "modular",
    "multivariate",
    "polynomial",
    "store",
    "identities",
    "reduce",
    "general",
    "tensor",
    "metric",
    "engine",
    "api",
    "wolfram",
    "derive",
    "terminal",
    "unstable",
    "lib",
    "bin",
];

/// The same within `tensor/`. All may import `context`, which holds what they share.
const TENSOR: &[&str] = &[
    "number",
    "names",
    "option",
    "geometry",
    "terms",
    "scalars",
    "weyl",
    "unfinish",
    "write",
    "calculus",
    "general",
    "normal",
    "coefficient",
    "finish",
    "read",
    "express",
    "rules",
    "solve",
];

/// The module, path and text of each source file.
fn sources() -> Vec<(String, PathBuf, String)> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let (mut unread, mut sources) = (vec![root.clone()], Vec::new());
    while let Some(path) = unread.pop() {
        if path.is_dir() {
            unread.extend(fs::read_dir(path).unwrap().map(|entry| entry.unwrap().path()));
        } else if path.extension().is_some_and(|extension| extension == "rs") {
            let top = path.strip_prefix(&root).unwrap().iter().next().unwrap();
            let module = top.to_str().unwrap().trim_end_matches(".rs").to_owned();
            let text = fs::read_to_string(&path).unwrap();
            sources.push((module, path, text));
        }
    }
    sources
}

fn first_word(text: &str) -> &str {
    text.split(|c: char| !c.is_alphanumeric() && c != '_').next().unwrap()
}

#[test]
fn folders_import_one_way() {
    let level = |module: &str| MODULES.iter().position(|known| *known == module);
    for (module, path, text) in sources().into_iter().filter(|(module, ..)| module != "bin") {
        let own = level(&module).unwrap_or_else(|| panic!("`{module}` has no place in MODULES"));
        let code = text.lines().filter(|line| !line.trim_start().starts_with("//"));
        for imported in code.flat_map(|line| line.split("crate::").skip(1)).map(first_word) {
            // A name that is no module comes from `lib`.
            let theirs = level(imported).or(level("lib")).unwrap();
            assert!(theirs <= own, "{} imports `{imported}`", path.display());
        }
    }
}

#[test]
fn folders_within_tensor_import_one_way() {
    let level = |part: &str| TENSOR.iter().position(|known| *known == part);
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("src/tensor");
    for (_, path, text) in sources() {
        let Ok(inner) = path.strip_prefix(&root) else { continue };
        let part = first_word(inner.to_str().unwrap());
        if matches!(part, "mod" | "context") {
            continue;
        }
        let own = level(part).unwrap_or_else(|| panic!("`{part}` has no place in TENSOR"));
        assert!(!text.contains("impl Context"), "{} adds methods to Context", path.display());
        let depth = inner.iter().count() - usize::from(inner.ends_with("mod.rs"));
        for prefix in ["crate::tensor::".to_owned(), "super::".repeat(depth)] {
            for imported in text.split(&prefix).skip(1).map(first_word) {
                let is_shared = matches!(imported, "Context" | "context");
                let is_below = level(imported).is_some_and(|theirs| theirs <= own);
                assert!(is_shared || is_below, "{} imports `{imported}`", path.display());
            }
        }
    }
}

#[test]
fn one_word_names_one_type() {
    let mut declared = BTreeMap::new();
    for (_, path, text) in sources() {
        for line in text.lines() {
            let item = line
                .strip_prefix("pub")
                .map_or(line, |rest| rest.split_once(' ').map_or(rest, |(_visibility, item)| item));
            if let Some(("struct" | "enum" | "type" | "trait", rest)) = item.split_once(' ') {
                let name = first_word(rest).to_owned();
                let other = declared.insert(name.clone(), path.clone());
                assert_eq!(other, None, "`{name}` is also declared in {}", path.display());
            }
        }
    }
    assert!(declared.contains_key("Polynomial"));
}

#[test]
fn only_the_command_names_an_option_as_a_flag() {
    for (module, path, text) in sources() {
        let mut code = text.lines().filter(|line| !line.trim_start().starts_with("//"));
        let has_flag = |line: &str| {
            line.split("`--").skip(1).any(|rest| rest.starts_with(|c: char| c.is_ascii_lowercase()))
        };
        assert!(
            matches!(&module[..], "bin" | "terminal") || !code.any(has_flag),
            "{} names a flag",
            path.display()
        );
    }
}
