//! The files that repeat the engine's tables in other languages. `tests/run bless` writes them.

#[path = "tables/python.rs"]
mod python;

use std::fs;
use std::path::Path;

use invar::unstable::command::{Command, Effect};
use invar::unstable::commands::COMMANDS;
use invar::unstable::options::OPTIONS;
use itertools::Itertools;

fn check_or_bless(file: &str, expected: &str) {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join(file);
    if std::env::var_os("INVAR_BLESS").is_some() {
        fs::write(&path, expected).unwrap();
    }
    let found = fs::read_to_string(path).unwrap().replace("\r\n", "\n");
    assert!(found == expected, "{file} is out of date: run `tests/run bless`");
}

fn wolfram_row(command: &Command) -> String {
    let truth = |value| if value { "True" } else { "False" };
    let arguments = command.arguments.iter().map(|option| format!("{:?}", option.name));
    let options = command.rule_options().map(|option| {
        let arrow = if option.unset.contains('[') { ":>" } else { "->" };
        format!("{:?} {arrow} {}", option.name, option.unset)
    });
    format!(
        "  {{{}, {{\"Form\" -> {:?},\n    \"HasOperand\" -> {}, \"KeepsValue\" -> {}, \"Tabulates\" -> {}, \
         \"Arguments\" -> {{{}}}, \"Required\" -> {},\n    \"Options\" -> {{{}}}}}}}",
        command.name,
        command.call_form(command.arguments.len()),
        truth(command.has_operand()),
        truth(command.keeps_value()),
        truth(command.effect == Effect::Tabulates),
        arguments.format(", "),
        command.required,
        options.format(", "),
    )
}

#[test]
fn the_paclet_has_every_command() {
    let commands = COMMANDS.iter().filter(|command| !command.name.is_empty() && !command.is_xacts);
    let usages = commands.clone().map(|command| {
        assert!(command.usage.first().is_some_and(|line| line.starts_with(command.name)));
        let usage = command.usage.join("\n").replace('\\', r"\\").replace('"', "\\\"");
        format!("{}::usage = \"{usage}\";\n\n", command.name)
    });
    let file = format!(
        "(* Written by `tests/run bless` from src/engine/commands.rs and options.rs. Edit those. *)\n\n\
         {}Invar`Private`$commands = {{\n{}}};\n",
        usages.format(""),
        commands.map(|command| wolfram_row(command)).format(",\n"),
    );
    check_or_bless("Kernel/Commands.wl", &file);
}

#[test]
fn python_has_every_command() {
    check_or_bless("python/riemann_invar/_commands.py", &python::module());
}

#[test]
fn no_name_is_used_twice() {
    let names = COMMANDS.iter().flat_map(|command| [command.name, command.word]);
    assert_eq!(names.filter(|name| !name.is_empty()).duplicates().collect_vec(), [""; 0]);
    for command in COMMANDS {
        let all = command.arguments.iter().copied().chain(command.rule_options());
        let distinct = all.unique_by(|option| std::ptr::from_ref(*option)).collect_vec();
        assert!(distinct.iter().map(|option| option.name).all_unique(), "{}", command.name);
        let flags = distinct.iter().map(|option| option.flag);
        assert!(flags.filter(|flag| !flag.is_empty()).all_unique(), "{}", command.name);
    }
}

#[test]
fn the_manual_has_every_command_and_option() {
    let page = |name| {
        fs::read_to_string(Path::new(env!("CARGO_MANIFEST_DIR")).join("docs").join(name)).unwrap()
    };
    let (command_page, wolfram_page) = (page("command.md"), page("wolfram.md"));
    for command in COMMANDS.iter().filter(|command| !command.is_xacts) {
        assert!(command_page.contains(&format!("invar {}", command.word)), "{}", command.word);
        assert!(wolfram_page.contains(command.name), "{}", command.name);
    }
    for option in OPTIONS {
        let is_it = |own| option.is(own);
        if COMMANDS.iter().any(|it| !it.word.is_empty() && it.flag_options().any(is_it)) {
            let flag = format!("--{}", option.flag);
            assert!(option.is_positional || command_page.contains(&flag), "{flag}");
        }
        if COMMANDS.iter().any(|it| it.rule_options().any(is_it)) {
            assert!(wolfram_page.contains(&format!("{:?}", option.name)), "{}", option.name);
        }
    }
}
