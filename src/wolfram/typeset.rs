//! `TeXToRiemann`: a text in a notation of print, with the heads of the first geometry.
//!
//! Every other name goes back as `word[name, its spelling in Latin letters, use]`, for
//! `Kernel/TeX.wl` to look up in the session.

use itertools::Itertools;

use super::advice::for_the_paclet;
use super::geometry::Manifold;
use super::glossary::Glossary;
use super::names::{INERT_SCALAR, PRIVATE, bare};
use super::request::{Request, arguments};
use super::scope::{Scoper, index_name};
use crate::declaration::{Declaration, Kind, Meaning, TensorKind};
use crate::engine::{self, Outcome};
use crate::error::{Error, ErrorKind, Result};
use crate::expr::{Expr, Index, Symbol};
use crate::limits::with_stack;
use crate::monitor::Unwatched;
use crate::notice::{Notice, Remarks};
use crate::settings::Settings;
use crate::text::{Hints, NameRole, Notation, Source, Statement, parse_statement, spelt_name};
use crate::vocabulary::{Inventory, Role, Vocabulary, is_wolfram_function};

/// What the kernel makes of a command whose backslash was not doubled.
const ESCAPED: [(char, &str); 5] = [
    ('\u{8}', ""),
    ('\u{c}', ""),
    ('\n', "abla ewcommand onumber otag u"),
    ('\r', "ho ight m"),
    ('\t', "au ext extrm frac heta ilde imes"),
];

pub fn transcribe(request: &Request, geometry: &Manifold) -> Result<Outcome> {
    let [Expr::String(text), notation, _] = arguments(&request.input)? else {
        return Err(Error::new(ErrorKind::Syntax, "the text must be a string"));
    };
    check_backslashes(text)?;
    let glossary = &request.options.glossary;
    let pass = geometry.settings(&request.options, &Inventory::default());
    let mut hints = hints(glossary, &pass);
    if let Expr::String(notation) = notation {
        hints.notation = Some(notation.parse()?);
    }
    let (statement, mut remarks) = read(text, &hints)?;
    remarks.extend(unkept_declarations(&statement, &pass));

    let (expr, vocabulary) = (statement.expr?, vocabulary(&hints));
    let mut scoper = Scoper::new(&expr, &vocabulary)?;
    let scoped = scoper.scoped(&expr)?;
    let is_defined = |head: &Symbol| glossary.tensors.iter().any(|own| bare(own.head) == *head);
    let are_known = geometry.is_declared() && scoper.tensors.iter().all(is_defined);
    let scalar = match request.names.scalar_is_xtensors() && !are_known {
        true => Symbol::new(INERT_SCALAR),
        false => Symbol::SCALAR,
    };
    let wording =
        Wording { text: &vocabulary, session: &pass.vocabulary, free: scoped.free, scalar };
    let mut notices = Remarks::default();
    if !remarks.is_empty() {
        let remarks = for_the_paclet(&remarks.join("; "));
        notices.add(Notice::Ambiguous, Some(&Expr::String(remarks.into())));
    }
    Ok(Outcome { expr: wording.of(&scoped.expr, false)?, notices })
}

fn check_backslashes(text: &str) -> Result<()> {
    let is_escaped = |&(control, endings): &(char, &str)| {
        text.split(control).skip(1).any(|rest| {
            let word = rest.split(|c: char| !c.is_ascii_alphabetic()).next().unwrap_or_default();
            endings.is_empty() || endings.split(' ').contains(&word)
        })
    };
    if !ESCAPED.iter().any(is_escaped) {
        return Ok(());
    }
    let message = r"a command such as \nabla, \frac or \rho has lost its backslash";
    Err(Error::new(ErrorKind::Syntax, message)
        .with_help("double each backslash in a string, and start no line with a lone `u`"))
}

/// The session's tensors and constants, by their bare names. In print `g` is always the metric,
/// and no constant takes the letter `R`.
fn hints(glossary: &Glossary, pass: &Settings) -> Hints {
    // Each head, and whether it changes sign when two indices are exchanged, if that is known.
    let defined = glossary.tensors.iter().map(|tensor| {
        let swap = tensor.symmetries.iter().find(|own| own.images == [1, 0]);
        (tensor.head, swap.map(|swap| swap.negative))
    });
    let stated = glossary.stated.iter().map(|(head, stated)| match stated {
        TensorKind::Metric | TensorKind::Symmetric | TensorKind::TraceFree => (*head, Some(false)),
        TensorKind::Antisymmetric | TensorKind::Closed => (*head, Some(true)),
        _ => (*head, None),
    });
    let metric = pass.vocabulary.metric.map(|metric| (metric, Some(false)));
    let mut hints = Hints::default();
    for (head, changes_sign) in defined.chain(stated).chain(metric) {
        let name = Some(bare(head)).filter(|name| name.name() != "g");
        hints.tensors.extend(name);
        hints.symmetric.extend(name.filter(|_| changes_sign == Some(false)));
        hints.antisymmetric.extend(name.filter(|_| changes_sign == Some(true)));
    }
    let constants = glossary.constants.iter().map(|&constant| bare(constant));
    let constants = constants.filter(|name| !matches!(name.name(), "R" | "g"));
    hints.roles = constants.map(|name| (name, NameRole::Constant)).collect();
    hints
}

/// The names in what the reader gives.
fn vocabulary(hints: &Hints) -> Vocabulary {
    let mut vocabulary = Vocabulary::default();
    vocabulary.heads.retain(|&(head, _)| !Vocabulary::is_papers(head));
    let meaning = Meaning::Tensor { kind: Kind::Generated(Vec::new()), lower: None };
    let declare = |&head| Declaration { head, meaning: meaning.clone() };
    vocabulary.declared = hints.tensors.iter().map(declare).collect();
    vocabulary
}

/// The one statement of `text`, and how its ambiguous spellings were read.
fn read(text: &str, hints: &Hints) -> Result<(Statement, Vec<String>)> {
    let mut source = Source::new(text, hints.clone());
    // `R^2` is also Wolfram Language, in which `R` is a constant.
    if !source.statements().iter().any(|statement| statement.preamble.is_typeset) {
        source = Source::new(
            text,
            Hints { notation: hints.notation.or(Some(Notation::Latex)), ..hints.clone() },
        );
    }
    let statement = parse_statement(&source).map_err(|error| {
        let near = error.places().first().and_then(|&place| source.span(place));
        let near = near.and_then(|span| text.get(span.start..)).filter(|rest| !rest.is_empty());
        let near = near.map(|rest| format!(", at \"{}\"", rest.chars().take(30).join("")));
        let placed = Error::new(error.kind(), format!("{error}{}", near.unwrap_or_default()));
        error.help().map(for_the_paclet).into_iter().fold(placed, Error::with_help)
    })?;
    let doubts = statement.doubts.iter().map(|doubt| source.described(doubt)).collect();
    Ok((statement, doubts))
}

/// What the text declares, and the session does not.
fn unkept_declarations(statement: &Statement, pass: &Settings) -> Vec<String> {
    let preamble = &statement.preamble;
    let unqualified =
        |value: &Expr| value.as_symbol().map_or(value.to_string(), |s| bare(s).to_string());
    let differing = |name: &str, own: Option<&Expr>, sessions: &Expr| {
        let own = own.filter(|own| own.to_string() != unqualified(sessions));
        own.map(|own| format!("the text's {name} is {own}, and that is not kept"))
    };
    let has_identities = |known: &Declaration| match &known.meaning {
        Meaning::Tensor { kind, .. } => *kind != Kind::Generated(Vec::new()),
        _ => false,
    };
    let symmetries = preamble.declarations().into_iter().filter(has_identities).map(|known| {
        format!("the symmetry of `{}` is not kept; give it by `--tensor` or DefTensor", known.head)
    });
    symmetries
        .chain(differing("dimension", preamble.dimension(), &pass.dimension))
        .chain(differing("sign of the determinant", preamble.signature.as_ref(), &pass.sign))
        .collect()
}

struct Wording<'a> {
    text: &'a Vocabulary,
    session: &'a Vocabulary,
    free: Vec<Index>,
    scalar: Symbol,
}

impl Wording<'_> {
    /// `is_called` says whether `expr` is a function or a tensor, and not its value.
    fn of(&self, expr: &Expr, is_called: bool) -> Result<Expr> {
        match (expr, expr.parts()) {
            (Expr::Symbol(symbol), _) => Ok(self.symbol(*symbol, is_called)),
            (Expr::Real(_), _) => {
                engine::simplify(expr, &Settings::default(), &Unwatched).map(|exact| exact.expr)
            }
            (_, Some((head, args))) => with_stack(|| {
                self.check_own_name(&head, args.len())?;
                // The `f` of `Derivative[1][f]` is called too.
                let is_primed = is_called && head.parts().is_some();
                let args = args.iter().map(|arg| self.of(arg, is_primed)).try_collect()?;
                Ok(Expr::call(self.of(&head, true)?, args))
            }),
            _ => Ok(expr.clone()),
        }
    }

    /// Refuses a tensor of the user's, such as `\underline{R}_{ab}`, that would become curvature.
    fn check_own_name(&self, head: &Expr, rank: usize) -> Result<()> {
        let Some(head) = head.as_symbol().filter(|&head| Vocabulary::is_papers(head)) else {
            return Ok(());
        };
        if self.text.meaning(head).is_none() && Vocabulary::default().role(head, rank).is_some() {
            let message = format!("the tensor `{head}` would be taken for curvature");
            return Err(
                Error::new(ErrorKind::Syntax, message).with_help("declare it, or rename it")
            );
        }
        Ok(())
    }

    fn symbol(&self, symbol: Symbol, is_called: bool) -> Expr {
        let head_of = |role| self.session.heads.iter().find(|head| head.1 == role).map(|h| h.0);
        if let Some(name) = index_name(symbol) {
            let is_free = self.free.iter().any(|index| index.symbol() == symbol);
            return word(name, if is_free { "Free" } else { "Dummy" });
        }
        let name = symbol.name();
        if !is_called {
            let is_number = matches!(name, "E" | "I" | "Infinity" | "Pi");
            return if is_number { symbol.into() } else { word(name, "Constant") };
        }
        match self.text.roles(symbol).next().and_then(head_of) {
            Some(head) => head.into(),
            None if symbol == Symbol::SCALAR => self.scalar.into(),
            None if is_built_in(symbol) => symbol.into(),
            None if name == "Detg" => {
                let metric = head_of(Role::Metric).expect("every role has a head");
                word(&format!("Det{}", bare(metric)), "Head")
            }
            None => word(name, "Head"),
        }
    }
}

fn is_built_in(head: Symbol) -> bool {
    head.is_structural()
        || head.is_invariant()
        || is_wolfram_function(head)
        || head == Symbol::DERIVATIVE
}

fn word(name: &str, usage: &str) -> Expr {
    let spelt = spelt_name(Symbol::new(name)).map_or(name, |spelt| spelt.name());
    let texts = [name, spelt, usage].map(|text| Expr::String(text.into()));
    Expr::call(Symbol::new(&format!("{PRIVATE}word")), texts.into())
}
