//! Every page of the manual opens with an example, every example is run, and every link resolves.
//!
//! The language of a fenced block says what runs it. Each runner finds its own blocks on all pages.
//!
//! | Language | Run by |
//! |---|---|
//! | `console` | This file |
//! | `wolfram` | `tests/wolfram/test_package.py` |
//! | `pycon` | `tests/python/test_manual.py` |
//! | `rust` | `cargo test --doc`, if `src/lib.rs` includes the page |
//! | `sh` | Nothing, so it may only install or build |

use std::fs;
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::process::Stdio;

use pulldown_cmark::{CodeBlockKind, Event, HeadingLevel, Options, Parser, Tag, TagEnd};

struct Block {
    language: String,
    code: String,
    /// Whether it stands before the first section.
    is_opening: bool,
}

#[derive(Default)]
struct Page {
    path: PathBuf,
    blocks: Vec<Block>,
    anchors: Vec<String>,
    links: Vec<String>,
}

impl Page {
    fn read(path: PathBuf) -> Self {
        let text = fs::read_to_string(&path).unwrap().replace('\r', "");
        let mut page = Self { path, ..Self::default() };
        let (mut content, mut language, mut is_opening) = (String::new(), String::new(), true);
        for event in Parser::new_ext(&text, Options::ENABLE_TABLES) {
            match event {
                Event::Start(Tag::Heading { level, .. }) => {
                    is_opening &= level == HeadingLevel::H1;
                    content.clear();
                }
                Event::End(TagEnd::Heading(_)) => page.anchors.push(anchor(&content)),
                Event::Start(Tag::CodeBlock(kind)) => {
                    language = match kind {
                        CodeBlockKind::Fenced(name) => name.into_string(),
                        CodeBlockKind::Indented => String::new(),
                    };
                    content.clear();
                }
                Event::End(TagEnd::CodeBlock) => {
                    let (language, code) = (language.clone(), content.clone());
                    page.blocks.push(Block { language, code, is_opening });
                }
                Event::Start(Tag::Link { dest_url, .. } | Tag::Image { dest_url, .. }) => {
                    page.links.push(dest_url.into_string());
                }
                Event::Text(text) | Event::Code(text) => content += &text,
                _ => {}
            }
        }
        page
    }
}

/// GitHub's anchor for a heading: `Wald's tensor` has `walds-tensor`.
fn anchor(heading: &str) -> String {
    let kept = heading.chars().filter(|&c| c.is_alphanumeric() || " -_".contains(c));
    kept.collect::<String>().to_lowercase().replace(' ', "-")
}

/// The README, and then the pages under `docs/`.
fn pages() -> Vec<Page> {
    let docs = fs::read_dir("docs").unwrap().map(|entry| entry.unwrap().path());
    let docs = docs.filter(|path| path.extension().is_some_and(|it| it == "md"));
    ["README.md".into()].into_iter().chain(docs).map(Page::read).collect()
}

/// What a terminal shows for a command line: results and notices, in the order printed.
fn terminal_output(line: &str) -> String {
    let words = shlex::split(&line.replacen("cargo run --release --", "invar", 1)).unwrap();
    assert_eq!(words[0], "invar", "{line}");
    let arguments: Vec<_> = words[1..].iter().map(String::as_str).collect();
    let (mut reader, writer) = io::pipe().unwrap();
    let mut child = crate::command(&arguments)
        .stdin(Stdio::null())
        .stdout(writer.try_clone().unwrap())
        .stderr(writer)
        .spawn()
        .unwrap();
    let mut output = String::new();
    reader.read_to_string(&mut output).unwrap();
    assert!(child.wait().unwrap().code().is_some(), "{line} crashed");
    output
}

#[test]
fn console_examples_print_what_is_shown() {
    let mut faults = String::new();
    for page in pages() {
        for block in page.blocks.iter().filter(|block| block.language == "console") {
            let code = block.code.replace("\\\n", "");
            for example in code.strip_prefix("$ ").unwrap().split("\n$ ") {
                let (line, shown) = example.split_once('\n').unwrap_or((example, ""));
                let output = terminal_output(line);
                if output.trim_end() != shown.trim_end() {
                    faults += &format!("{}: {line}\n{output}\n", page.path.display());
                }
            }
        }
    }
    assert!(faults.is_empty(), "these print something else:\n{faults}");
}

#[test]
fn every_page_opens_with_an_example_and_every_example_has_a_runner() {
    let library = fs::read_to_string("src/lib.rs").unwrap();
    for Page { path, blocks, .. } in pages() {
        let path = path.display();
        for Block { language, code, .. } in &blocks {
            let is_allowed = match language.as_str() {
                "console" | "wolfram" | "pycon" => true,
                "rust" => library.contains(&format!("include_str!(\"../{path}\")")),
                "sh" => code.lines().all(|line| {
                    let installers =
                        ["cargo install", "cargo paclet", "cargo wheels", "pip install"];
                    installers.iter().any(|start| line.starts_with(start))
                }),
                _ => false,
            };
            assert!(is_allowed, "nothing runs this `{language}` block of {path}:\n{code}");
        }
        let has_opening = blocks.iter().any(|block| block.is_opening && block.language != "sh");
        assert!(has_opening, "{path} has no example before its first section");
    }
}

#[test]
fn links_resolve() {
    let mut broken = Vec::new();
    for Page { path, links, .. } in pages() {
        for link in links.iter().filter(|link| !link.starts_with("http")) {
            let (file, anchor) = link.split_once('#').unwrap_or((link, ""));
            let target = if file.is_empty() { path.clone() } else { path.with_file_name(file) };
            let has_anchor = |target| Page::read(target).anchors.iter().any(|it| it == anchor);
            if !(target.is_file() && (anchor.is_empty() || has_anchor(target))) {
                broken.push(format!("{}: {link}", path.display()));
            }
        }
    }
    assert_eq!(broken, [""; 0]);
}

#[test]
fn the_readme_lists_every_page() {
    let pages = pages();
    for Page { path, .. } in &pages[1..] {
        assert!(pages[0].links.iter().any(|link| Path::new(link) == path), "{}", path.display());
    }
}
