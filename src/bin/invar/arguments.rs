//! The command line. The doc comments here are the text of `--help`.

use std::path::PathBuf;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::error::ErrorKind;
use clap::{Args, CommandFactory, Parser, Subcommand};
use encoding_rs::Encoding;
use invar::unstable::{NameRole, Statement, source, with_role};
use invar::{Expression, Format, Level, Modulo, Notation, Options, Output, TensorKind};

const EXAMPLES: &str = "\
Examples:
  invar simplify 'R[a,b,c,d] R[-a,-c,-b,-d]'
  invar simplify --file lagrangian.wl --dim d --output weyl --format latex
  invar simplify 'CD[-a][F[-b,-c]] CD[b][F[a,c]]' --tensor F:closed
  invar simplify 'R_{ab}R^{ab} - 2\\nabla^a\\nabla^b R_{ab}' --format latex
  invar vary 'R[]^2' --dim d
  invar basis --order 6 --modulo divergences

Exit status: 0 done, 1 input refused, 2 wrong usage.";

/// Reduces expressions in the Riemann tensor and other fields to a unique normal form.
#[derive(Parser)]
#[command(name = "invar", version, after_help = EXAMPLES)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Subcommand)]
pub enum Command {
    /// Reduce expressions, and print one line for each
    #[command(after_help = EXAMPLES)]
    Simplify(SimplifyArguments),
    /// Print expressions as they were read, without reducing them
    Read(ReadArguments),
    /// Vary Lagrangians, and print the field equation of each
    Vary(VaryArguments),
    /// List the independent expressions of an order, or the invariants of a degree or case
    Basis(BasisArguments),
    /// Derive or check the store of syzygies
    #[command(subcommand)]
    Store(StoreArguments),
}

#[derive(Args)]
pub struct SimplifyArguments {
    /// Text in Wolfram Language, Maple, LaTeX, Cadabra's notation or plain text. R[a,b,-c,-d] is
    /// R^ab_cd [default: standard input]
    #[arg(allow_hyphen_values = true, value_parser = not_a_flag)]
    pub expr: Option<String>,
    /// Read the expressions from a file
    #[arg(long, conflicts_with = "expr")]
    pub file: Option<PathBuf>,
    /// The code page of text that is not Unicode, such as windows-1252
    #[arg(long, value_name = "NAME", value_parser = encoding)]
    pub encoding: Option<&'static Encoding>,
    /// Write results in the expressions of this file, by their names, and in their products
    #[arg(long, value_name = "FILE")]
    pub basis: Option<PathBuf>,
    /// Write with Ricci tensors for traces, Riemann tensors alone, Weyl tensors, labels, or in few
    /// terms [default: ricci]
    #[arg(long, value_parser = one_of(OUTPUTS))]
    pub output: Option<Output>,
    #[command(flatten)]
    pub shared: Shared,
}

#[derive(Args)]
pub struct ReadArguments {
    #[command(flatten)]
    pub input: SimplifyArguments,
    /// List the role of each name, and the evidence for it
    #[arg(long)]
    pub names: bool,
}

#[derive(Args)]
pub struct VaryArguments {
    #[command(flatten)]
    pub input: SimplifyArguments,
    /// The field to vary, with its indices [default: the metric, g[-a,-b]]
    #[arg(long)]
    pub field: Option<String>,
}

#[derive(Args)]
pub struct BasisArguments {
    /// A degree, such as 3, or the derivatives on each Riemann tensor, such as 0,0,2 or {4}
    #[arg(value_parser = case, required_unless_present = "order", conflicts_with_all = ["order", "free", "with"])]
    pub case: Option<CaseArgument>,
    /// List every expression of this order: 2 for each curvature tensor, 1 for each derivative
    #[arg(long, value_name = "N")]
    pub order: Option<usize>,
    /// With this many free indices, which may be symmetric or antisymmetric
    #[arg(long, value_name = "N[:SYMMETRY]", value_parser = free)]
    pub free: Option<(usize, Option<TensorKind>)>,
    /// With exactly these other factors, such as 'F[a,b]^2 phi[]'
    #[arg(long, value_name = "FACTORS")]
    pub with: Option<String>,
    /// List the invariants that have one epsilon tensor
    #[arg(long)]
    pub dual: bool,
    /// Write with Ricci tensors for traces, Riemann tensors alone, Weyl tensors, or labels
    /// [default: inv for a case, ricci for an order]
    #[arg(long, value_parser = one_of(OUTPUTS))]
    pub output: Option<Output>,
    #[command(flatten)]
    pub shared: Shared,
}

#[derive(Clone)]
pub enum CaseArgument {
    Degree(usize),
    Derivatives(Vec<usize>),
}

#[derive(Args, Clone, Copy)]
pub struct Layout {
    /// The notation of the results
    #[arg(long, default_value = "wolfram", value_parser = one_of(FORMATS))]
    format: Format,
    /// Break a long result into lines of about N characters
    #[arg(long, value_name = "N")]
    width: Option<usize>,
}

impl Layout {
    pub fn render(self, result: &Expression) -> String {
        match self.width {
            Some(width) => result.render_lines(self.format, width),
            None => result.render(self.format),
        }
    }
}

#[derive(Args)]
pub struct Shared {
    /// The notation of the input: wolfram, maple, latex, cadabra or plain [default: recognised]
    #[arg(long, value_name = "NOTATION")]
    input: Option<Notation>,
    #[command(flatten)]
    pub layout: Layout,
    /// The last kind of identity to apply: permutation (1), cyclic, bianchi, commutation (2),
    /// dimension (3) or signature (4) [default: signature]
    #[arg(long)]
    level: Option<Level>,
    /// The dimension. A symbol uses no identity of any one dimension [default: as declared, or 4]
    #[arg(long, value_name = "N|SYMBOL")]
    #[arg(allow_negative_numbers = true, value_parser = dimension)]
    dim: Option<Expression>,
    /// The sign of the metric's determinant [default: as declared, or -1]
    #[arg(long, value_name = "-1|1|SYMBOL")]
    #[arg(allow_negative_numbers = true, value_parser = sign)]
    sign: Option<Expression>,
    /// The s in [CD_a, CD_b] w_c = s R_abc^d w_d [default: as declared, or 1]
    #[arg(long, value_name = "-1|1|SYMBOL")]
    #[arg(allow_negative_numbers = true, value_parser = sign)]
    riemann_sign: Option<Expression>,
    /// The s in R_ac = s R_abc^b [default: as declared, or 1]
    #[arg(long, value_name = "-1|1|SYMBOL")]
    #[arg(allow_negative_numbers = true, value_parser = sign)]
    ricci_sign: Option<Expression>,
    /// Set the Ricci tensor to zero
    #[arg(long)]
    vacuum: bool,
    /// Declare a tensor as symmetric, antisymmetric, riemann, trace-free, closed, general or
    /// metric. May be repeated
    #[arg(long, value_name = "NAME:KIND", value_parser = tensor)]
    tensor: Vec<(String, TensorKind)>,
    /// Declare a name as a constant, field, function or index. May be repeated
    #[arg(long, value_name = "NAME:ROLE", value_parser = role)]
    role: Vec<(String, NameRole)>,
    /// Refuse an input whose reading is in doubt, in place of answering with a notice
    #[arg(long)]
    pub strict: bool,
    /// An equation that holds everywhere, so that its derivatives do too. May be repeated
    #[arg(long, value_name = "LEFT == RIGHT", allow_hyphen_values = true)]
    given: Vec<String>,
    /// Take a Lagrangian up to divergences, or up to topological densities too
    #[arg(long, value_parser = one_of(MODULI))]
    modulo: Option<Modulo>,
}

#[derive(Subcommand)]
pub enum StoreArguments {
    /// Derive every syzygy, and write the store that the next build of Invar embeds
    Build {
        /// Where to write it
        #[arg(long, value_name = "FILE", default_value = "data/invar.store")]
        out: PathBuf,
    },
    /// Derive the store again, compare, and check it by independent methods
    Verify {
        /// The store to check [default: the one in this program]
        file: Option<PathBuf>,
    },
}

impl Shared {
    /// The declarations, which hold for every text.
    fn declarations(&self) -> Options {
        let roles = self.role.iter();
        let options =
            roles.fold(Options::new(), |options, (name, role)| with_role(options, name, *role));
        self.tensor.iter().fold(options, |options, (name, kind)| options.tensor(name, *kind))
    }

    /// The value of `flag`, in a notation of its own. One that shows none follows `--input`, or
    /// else is plain text if `prefers_plain`. A bad one ends the process.
    pub fn expression(&self, flag: &str, text: &str, prefers_plain: bool) -> Expression {
        let is_wolfram = || !is_typeset(&source(text, &Options::new()).statements());
        let is_arithmetic = text.chars().all(|c| c.is_ascii_alphanumeric() || " =+-*/".contains(c));
        let input = match self.input.filter(|_| !text.contains(['[', '\\', '_'])) {
            None if prefers_plain && !text.contains('[') && is_wolfram() => Some(Notation::Plain),
            None if is_arithmetic => Some(Notation::Wolfram),
            input => input,
        };
        let options = input.into_iter().fold(self.declarations(), Options::input);
        Expression::read(text, &options).unwrap_or_else(|error| {
            let message = format!("invalid value '{text}' for '{flag}': {error}");
            Arguments::command().error(ErrorKind::ValueValidation, message).exit()
        })
    }

    /// `options` with the equations of `--given`, beside a text that may be typeset.
    pub fn with_given(&self, options: Options, is_typeset: bool) -> Options {
        let given = self.given.iter().map(|text| self.expression("--given", text, is_typeset));
        given.fold(options, Options::given)
    }

    /// The members of a basis in `text`, whose notation is its own.
    pub fn members(&self, text: &str) -> Result<Vec<Expression>, invar::Error> {
        Expression::read_all(text, &self.declarations())
    }

    /// All but `--given`. Only the flags that were given are set, and flags that contradict one
    /// another end the process.
    pub fn options(&self, output: Option<Output>) -> Options {
        fn set<T>(options: Options, flag: Option<T>, to: fn(Options, T) -> Options) -> Options {
            flag.into_iter().fold(options, to)
        }
        let mut options = self.declarations().vacuum(self.vacuum);
        options = set(options, self.input, Options::input);
        options = set(options, output, Options::output);
        options = set(options, self.level, Options::level);
        options = set(options, self.dim.clone(), Options::dimension);
        options = set(options, self.sign.clone(), Options::sign);
        options = set(options, self.riemann_sign.clone(), Options::riemann_sign);
        options = set(options, self.ricci_sign.clone(), Options::ricci_sign);
        options = set(options, self.modulo, Options::modulo);
        if let Err(error) = check(&options) {
            Arguments::command().error(ErrorKind::ArgumentConflict, error).exit();
        }
        options.strict(self.strict)
    }
}

pub fn is_typeset(statements: &[Statement]) -> bool {
    statements.iter().any(|statement| statement.preamble.is_typeset)
}

type Choices<T> = &'static [(&'static str, T)];

const OUTPUTS: Choices<Output> = &[
    ("ricci", Output::Ricci),
    ("riemann", Output::Riemann),
    ("weyl", Output::Weyl),
    ("inv", Output::Inv),
    ("shortest", Output::Shortest),
];

const MODULI: Choices<Modulo> =
    &[("divergences", Modulo::Divergences), ("topological", Modulo::Topological)];

const FORMATS: Choices<Format> =
    &[("wolfram", Format::Wolfram), ("maple", Format::Maple), ("latex", Format::Latex)];

fn one_of<T: Copy + Send + Sync>(names: Choices<T>) -> impl TypedValueParser<Value = T> {
    PossibleValuesParser::new(names.iter().map(|(name, _)| name)).map(move |given| {
        names.iter().find(|(name, _)| *name == given).expect("clap admits only these names").1
    })
}

/// An expression may start with a minus sign, but `--word` is a mistyped flag.
fn not_a_flag(text: &str) -> Result<String, &'static str> {
    let name = text.strip_prefix("--").and_then(|flag| flag.split('=').next());
    match name {
        Some(name) if name.chars().all(|c| c.is_ascii_alphabetic() || c == '-') => {
            Err("there is no such option")
        }
        _ => Ok(text.to_owned()),
    }
}

fn encoding(name: &str) -> Result<&'static Encoding, &'static str> {
    let find = |name: &str| Encoding::for_label_no_replacement(name.as_bytes());
    find(name)
        .or_else(|| find(&name.replace(['-', '_'], "")))
        .or_else(|| find(&name.replace("cp", "windows-")))
        .ok_or("try a name such as windows-1252, iso-8859-7, macintosh, shift_jis or gbk")
}

fn free(text: &str) -> Result<(usize, Option<TensorKind>), &'static str> {
    let (count, symmetry) =
        text.split_once(':').map_or((text, None), |(n, s)| (n, Some(s.parse())));
    match (count.parse(), symmetry) {
        (Ok(count), None) => Ok((count, None)),
        (Ok(count), Some(Ok(kind @ (TensorKind::Symmetric | TensorKind::Antisymmetric)))) => {
            Ok((count, Some(kind)))
        }
        _ => Err("give a number, as in 2, 2:symmetric or 2:antisymmetric"),
    }
}

fn case(text: &str) -> Result<CaseArgument, &'static str> {
    if let Ok(degree) = text.parse() {
        return if degree > 0 {
            Ok(CaseArgument::Degree(degree))
        } else {
            Err("the least degree is 1")
        };
    }
    let list = text.strip_prefix('{').and_then(|list| list.strip_suffix('}')).unwrap_or(text);
    let counts = list.strip_suffix(',').unwrap_or(list).split(',').map(|n| n.trim().parse());
    let counts = counts.collect::<Result<_, _>>();
    counts
        .map(CaseArgument::Derivatives)
        .or(Err("give a degree such as 3, or counts such as 0,0,2"))
}

fn dimension(text: &str) -> Result<Expression, invar::Error> {
    let dimension: Expression = text.parse()?;
    check(&Options::new().dimension(dimension.clone())).and(Ok(dimension))
}

fn sign(text: &str) -> Result<Expression, invar::Error> {
    let sign: Expression = text.parse()?;
    check(&Options::new().sign(sign.clone())).and(Ok(sign))
}

fn tensor(text: &str) -> Result<(String, TensorKind), String> {
    let (name, kind) = text.rsplit_once(':').ok_or("give a name and a kind, as in F:closed")?;
    Ok((name.to_owned(), kind.trim().parse().map_err(|error: invar::Error| error.to_string())?))
}

fn role(text: &str) -> Result<(String, NameRole), String> {
    let (name, role) = text.rsplit_once(':').ok_or("give a name and a role, as in chi:field")?;
    Ok((name.to_owned(), role.trim().parse().map_err(|error: invar::Error| error.to_string())?))
}

/// Leaves it to the library to say which values it takes.
fn check(options: &Options) -> Result<(), invar::Error> {
    invar::simplify(&0.into(), options).map(drop)
}
