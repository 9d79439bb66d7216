//! The values of the shared options: how each is read, checked and put into the settings.

use itertools::Itertools;

use super::option::{
    OptionSpec, bad_value, integer_or_string, is_true, name_and_value, natural, sides, truth, word,
};
use super::options::SYMMETRY;
use crate::declaration::{Declaration, KindSpec, Meaning};
use crate::error::{Misuse, Result, refusal};
use crate::expr::{Expr, Symbol};
use crate::monitor::Unwatched;
use crate::settings::{Level, MODULI, Modulo, OUTPUTS, Output, Settings};
use crate::tensor::Context;
use crate::text::preamble::declared_twice;
use crate::text::{NameRole, Notation, parse};
use crate::vocabulary::Role;

pub fn set(setting: &mut Expr, given: &[Expr]) -> Result<()> {
    setting.clone_from(&given[0]);
    Ok(())
}

/// A dimension or a sign that the engine takes for `option`.
pub fn geometric(value: &Expr, option: &OptionSpec) -> Result<Expr> {
    let mut settings = Settings::default();
    option.apply.iter().try_for_each(|apply| apply(&mut settings, std::slice::from_ref(value)))?;
    Context::new(None, &settings, &Unwatched).map(|_| value.clone())
}

pub fn level(given: &Expr) -> Result<Level> {
    let level = match word(given) {
        "" => given.to_string().parse(),
        // Maple's name for its default.
        "DDI" => Ok(Level::default()),
        name => name.parse(),
    };
    level.map_err(|error| error.misusing(Misuse::Level))
}

fn named<T: Copy>(given: &Expr, values: &[(&str, T)], expected: &str) -> Result<T> {
    let known = values.iter().find(|(name, _)| *name == word(given));
    known.map(|(_, value)| *value).ok_or_else(|| bad_value(given, expected))
}

pub fn output(given: &Expr) -> Result<Output> {
    named(given, &OUTPUTS, "a form of output")
}

pub fn modulo(given: &Expr) -> Result<Modulo> {
    named(given, &MODULI, "what to drop")
}

pub fn none_for_nothing(given: &Expr) -> Result<Expr> {
    let is_none = ["None", "Nothing"].iter().any(|name| name.eq_ignore_ascii_case(word(given)));
    Ok(if is_none { Symbol::new("None").into() } else { given.clone() })
}

/// `output`, with traces written as Ricci tensors or not as `given` says.
pub fn with_relations(output: Output, given: &Expr) -> Result<Output> {
    Ok(match (output, is_true(&truth(given)?)) {
        (Output::Ricci, false) => Output::Riemann,
        (Output::Riemann, true) => Output::Ricci,
        _ => output,
    })
}

pub fn notation(given: &Expr) -> Result<Expr> {
    word(given).parse::<Notation>().map(|notation| Expr::string(&format!("{notation:?}")))
}

pub fn equation(given: &Expr) -> Result<Expr> {
    match given.as_symbol().map(Symbol::name) {
        Some("False") => Err(refusal("a given equation has evaluated to False")
            .with_help("one of its symbols may have a value")
            .misusing(Misuse::False)),
        _ if given.args_of(Symbol::EQUAL).is_some() => Ok(given.clone()),
        _ => Err(bad_value(given, "an equation, `left == right`")),
    }
}

/// `X -> value` for that, for `X == value`, and for either with `X[]`.
pub fn kept_name(given: &Expr) -> Result<Expr> {
    let equation =
        given.args_of(Symbol::EQUAL).and_then(|both| both.iter().cloned().collect_tuple());
    let named =
        sides(given).or(equation).and_then(|(name, value)| match name.name_and_arity()? {
            (name, 0) => Some(Expr::rule(name.into(), value)),
            _ => None,
        });
    named.ok_or_else(|| bad_value(given, "a name with its value, or a name that the text assigns"))
}

/// A member of a basis, with `->` for `:>`.
pub fn member(given: &Expr) -> Result<Expr> {
    Ok(sides(given).map_or_else(|| given.clone(), |(name, value)| Expr::rule(name, value)))
}

/// The name and the word of `name -> "Word"`.
pub fn name_and_word(given: &Expr, expected: &str) -> Result<(Symbol, String)> {
    let parts = sides(given).and_then(|(name, value)| Some((name.as_symbol()?, value)));
    let (name, value) = parts.ok_or_else(|| bad_value(given, expected))?;
    Ok((name, word(&value).to_owned()))
}

pub fn read_role(text: &str) -> Result<Expr> {
    let (name, role) = name_and_value(text, "a name and a role, as in chi:field", "a name")?;
    Ok(Expr::rule(name.into(), Expr::string(role)))
}

pub fn declared_role(given: &Expr) -> Result<(Symbol, NameRole)> {
    let (name, role) = name_and_word(given, "a rule from a symbol to a role")?;
    Ok((name, role.parse()?))
}

pub fn role(given: &Expr) -> Result<Expr> {
    declared_role(given)
        .map(|(name, role)| Expr::rule(name.into(), Expr::string(&format!("{role:?}"))))
}

pub fn read_tensor(text: &str) -> Result<Expr> {
    let (name, kind) =
        name_and_value(text, "a name and a kind, as in F:closed", "the name of a tensor")?;
    Ok(Expr::rule(name.into(), Expr::string(kind)))
}

pub fn declared_tensor(given: &Expr) -> Result<(Symbol, KindSpec)> {
    let (name, kind) = name_and_word(given, "a rule from a symbol to a kind")?;
    Ok((name, kind.parse()?))
}

pub fn tensor(given: &Expr) -> Result<Expr> {
    declared_tensor(given).map(|(name, kind)| Expr::rule(name.into(), Expr::string(&kind.name())))
}

/// Gives each head its kind within one command. A head loses its meaning as curvature, and a metric
/// takes the place of `g`.
pub fn declare_tensors(settings: &mut Settings, given: &[Expr]) -> Result<()> {
    let vocabulary = &mut settings.vocabulary;
    for declared in given {
        let (head, kind) = declared_tensor(declared)?;
        let needed = vocabulary.roles(head).find(|&role| {
            vocabulary.heads.iter().all(|&(other, own)| own != role || other == head)
        });
        let known = vocabulary.declared.iter_mut().find(|known| known.head == head);
        match (kind.identities(), known.map(|known| &mut known.meaning)) {
            _ if vocabulary.constants.contains(&head) => return Err(declared_twice(head)),
            (None, None) if needed.is_none_or(|role| role == Role::Metric) => {
                vocabulary.heads.retain(|&(other, role)| {
                    other != head && (role != Role::Metric || other.name() == "delta")
                });
                vocabulary.heads.insert(0, (head, Role::Metric));
                vocabulary.metric = Some(head);
            }
            (Some(kind), None) if needed.is_none() => {
                vocabulary.heads.retain(|&(other, _)| other != head);
                let meaning = Meaning::Tensor { kind, lower: None };
                vocabulary.declared.push(Declaration { head, meaning });
            }
            (Some(new), Some(Meaning::Tensor { kind, lower }))
                if new.refines(kind, lower.as_ref().map(Vec::len)) =>
            {
                *kind = new
            }
            _ => return Err(declared_twice(head)),
        }
    }
    Ok(())
}

/// Reads `3`, `0,0,2`, `4,` or `{4}`.
pub fn read_case(text: &str) -> Result<Expr> {
    let list = text.strip_prefix('{').and_then(|list| list.strip_suffix('}')).unwrap_or(text);
    match integer_or_string(text) {
        degree if degree.as_integer() == Some(0) => Err(refusal("the least degree is 1")),
        degree @ Expr::Number(_) => Ok(degree),
        _ => {
            let counts = list.strip_suffix(',').unwrap_or(list).split(',');
            case(&Expr::list(counts.map(integer_or_string).collect()))
                .map_err(|_| refusal("give a degree such as 3, or counts such as 0,0,2"))
        }
    }
}

pub fn case(given: &Expr) -> Result<Expr> {
    match given.items().iter().all(|count| natural(count).is_ok()) {
        true => Ok(given.clone()),
        false => Err(bad_value(given, "a degree such as 3, or derivatives such as {0,0,2}")
            .misusing(Misuse::Case)),
    }
}

/// Reads `2` or `{-a,b}`. Either may end in `:symmetric`, which gives `2 -> "Symmetric"`.
pub fn read_free(text: &str) -> Result<Expr> {
    match text.split_once(':') {
        Some((indices, symmetry)) => Ok(Expr::rule(parse(indices)?, Expr::string(symmetry.trim()))),
        None => parse(text),
    }
}

pub fn free(given: &Expr) -> Result<Expr> {
    if let Some((indices, symmetry)) = sides(given).filter(|(left, _)| sides(left).is_none()) {
        return Ok(Expr::rule(free(&indices)?, SYMMETRY.values(&symmetry)?.remove(0)));
    }
    let are_indices = |list: &[Expr]| list.iter().all(|item| item.as_index().is_some());
    match natural(given).is_ok() || given.args_of(Symbol::LIST).is_some_and(are_indices) {
        true => Ok(given.clone()),
        false => Err(bad_value(given, "a list of indices, or their number")),
    }
}
