//! What a row of the table of commands says, and how a call of one is checked.

use itertools::Itertools;

use super::Outcome;
use super::chosen::Chosen;
use super::option::{OptionSpec, alternatives, bad_value, sides, word};
use super::options::{
    BASIS, CURVATURE_RELATIONS, GEOMETRY, OUTPUT, READING, REDUCTION, REPLACEMENT,
};
use crate::error::{Misuse, Result, refusal};
use crate::expr::{Expr, Symbol};
use crate::monitor::Monitor;
use crate::settings::{Output, Settings};

/// One command, for every way in.
pub struct Command {
    /// In text and in the paclet: `RiemannVariation`. It may be empty.
    pub name: &'static str,
    /// On the command line, in Rust and in Python: `vary`. It may be empty.
    pub word: &'static str,
    pub effect: Effect,
    pub operand: OperandKind,
    /// The options that follow the operand as arguments, in text and in the paclet.
    pub arguments: &'static [&'static OptionSpec],
    /// How many of those must be given.
    pub required: usize,
    /// How many the paclet needs, if a default would bring a symbol that the user has not defined.
    pub required_in_paclet: usize,
    /// Its other options, in groups.
    pub options: &'static [&'static [&'static OptionSpec]],
    /// Changes the caller's settings before its own options are applied.
    pub starts: fn(&mut Settings),
    /// Gives the operand and the settings with which the commands within it run, if its options
    /// bear on those.
    pub prepares: Option<Preparation>,
    /// The form of its results unless one is asked for, if that is not the usual one.
    pub usual_output: Option<Output>,
    /// Declares the tensors that its result brings in, given its options and the text around it.
    pub declares: Option<fn(&Chosen, &Expr, &mut Settings)>,
    /// The option whose text may hold declarations, in place of an operand's.
    pub declared_by: Option<&'static OptionSpec>,
    /// Whether it takes or gives an explicit metric, which brings its own geometry and names.
    pub is_on_a_metric: bool,
    /// Whether the name is xAct's. The paclet then leaves it to xAct. If the row has no `arguments`, text
    /// skips any that are given.
    pub is_xacts: bool,
    pub run: fn(&Invocation) -> Result<Outcome>,
    /// One line for `--help` and Python, if it has a `word`.
    pub summary: &'static str,
    /// The lines of its usage message in the paclet.
    pub usage: &'static [&'static str],
}

type Preparation = fn(&Invocation) -> Result<(Expr, Settings)>;

/// What a command acts on.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum OperandKind {
    Nothing,
    Expression,
    /// A paper may name one, and put it in an integral.
    Lagrangian,
    Equations,
    /// A string in a notation of print.
    Text,
}

impl OperandKind {
    /// What messages and signatures call it.
    pub fn name(self) -> Option<&'static str> {
        match self {
            Self::Nothing => None,
            Self::Expression => Some("expr"),
            Self::Lagrangian => Some("lagrangian"),
            Self::Equations => Some("equations"),
            Self::Text => Some("text"),
        }
    }
}

/// How a result is related to the operand.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Effect {
    /// It is the operand as it was read. No command within it is carried out.
    Reads,
    /// It is the operand, reduced under the settings.
    Simplifies,
    /// It has the value of the operand, in another form.
    Rewrites,
    /// It is the change of the operand with the metric or a field.
    Varies,
    /// It is some other function of the operand and the options.
    Derives,
    /// It is a list, which the command line prints as one line for each item.
    Lists,
    /// It comes from the tables of labels. `RInvs[g][...]` names the metric of those.
    Tabulates,
}

/// What the function of a command is given.
pub struct Invocation<'a> {
    /// Any commands within it have been carried out. It is `Null` if the command takes none.
    pub operand: &'a Expr,
    pub chosen: &'a Chosen,
    /// With the options applied.
    pub settings: &'a Settings,
    pub monitor: &'a dyn Monitor,
}

impl Command {
    /// What a row leaves unsaid.
    pub const USUAL: Self = Self {
        name: "",
        word: "",
        effect: Effect::Simplifies,
        operand: OperandKind::Expression,
        arguments: &[],
        required: 0,
        required_in_paclet: 0,
        options: &[GEOMETRY, REDUCTION, REPLACEMENT, &[&BASIS]],
        starts: |_| {},
        prepares: None,
        usual_output: None,
        declares: None,
        declared_by: None,
        is_on_a_metric: false,
        is_xacts: false,
        run: |call| super::simplify(call.operand, call.settings, call.monitor),
        summary: "",
        usage: &[],
    };

    pub fn has_operand(&self) -> bool {
        self.operand != OperandKind::Nothing
    }

    pub fn keeps_value(&self) -> bool {
        matches!(self.effect, Effect::Reads | Effect::Simplifies | Effect::Rewrites)
    }

    /// What may be given as a rule in text and in the paclet.
    pub fn rule_options(&self) -> impl Iterator<Item = &'static OptionSpec> + Clone {
        self.options.iter().flat_map(|group| group.iter().copied())
    }

    /// What may be given as a flag or a keyword.
    pub fn flag_options(&self) -> impl Iterator<Item = &'static OptionSpec> {
        let is_wolframs = |option: &OptionSpec| option.flag.is_empty();
        let all = self.arguments.iter().copied().chain(self.rule_options());
        let all = all.chain(READING.iter().copied()).filter(move |option| !is_wolframs(option));
        all.unique_by(|option| option.flag)
    }

    /// A call with this many arguments after the operand: `RInvs[level, case]`.
    pub fn call_form(&self, arguments: usize) -> String {
        let lower = |option: &&OptionSpec| option.name[..1].to_lowercase() + &option.name[1..];
        let operand = self.operand.name().map(str::to_owned);
        let mut all = operand.into_iter().chain(self.arguments[..arguments].iter().map(lower));
        format!("{}[{}]", self.name, all.join(", "))
    }

    /// Parts the `args` of a call, after its operand, into arguments and rules, and checks them.
    pub fn read_arguments(&self, args: &[Expr]) -> Result<Chosen> {
        let is_option = |arg: &&Expr| arg.items().first().and_then(sides).is_some();
        let count = args.len() - args.iter().rev().take_while(is_option).count();
        let (arguments, rules) = args.split_at(count.max(self.required.min(args.len())));
        if arguments.len() > self.arguments.len() {
            let most = self.arguments.len() + usize::from(self.has_operand());
            let message = format!("`{}` takes at most {most} arguments before options", self.name);
            return Err(refusal(message).misusing(Misuse::Arguments));
        }
        let mut named = self.arguments.iter().copied().zip(arguments.iter().cloned()).collect_vec();
        for rule in rules.iter().flat_map(Expr::items) {
            let expected = "an option, such as \"Dimension\" -> 5";
            let (key, value) = sides(rule).ok_or_else(|| bad_value(rule, expected))?;
            let option = self.rule_options().find(|option| option.name == word(&key));
            let names = || self.rule_options().map(|option| option.name).collect_vec();
            named.push((option.ok_or_else(|| bad_value(&key, &alternatives(&names())))?, value));
        }
        self.choose(named)
    }

    /// Checks the values of a call in text or in the paclet. Of two for one option, the first counts.
    pub fn choose(&self, named: Vec<(&'static OptionSpec, Expr)>) -> Result<Chosen> {
        let mut chosen = Chosen::default();
        for (option, value) in named.into_iter().unique_by(|(option, _)| option.name) {
            if !value.as_symbol().is_some_and(is_default) {
                let worded = |cause: &str| format!("for \"{}\", {cause}", option.name);
                chosen.add(option, option.values(&value).map_err(|error| error.caused(worded))?);
            }
        }
        self.check_arguments(&chosen, self.required).map(|()| chosen)
    }

    /// Refuses a call that lacks one of its first `count` arguments.
    pub fn check_arguments(&self, chosen: &Chosen, count: usize) -> Result<()> {
        if self.arguments[..count].iter().all(|option| chosen.has(option)) {
            return Ok(());
        }
        let message = format!("`{}` is called as `{}`", self.name, self.call_form(count));
        Err(refusal(message).misusing(Misuse::Arguments))
    }

    /// The operand of a `call`, and the settings of the commands within it. `outer` hold where the
    /// call stands.
    pub fn prepared(&self, call: &Invocation, outer: &Settings) -> Result<(Expr, Settings)> {
        self.prepares.map_or_else(|| Ok((call.operand.clone(), outer.clone())), |own| own(call))
    }

    /// The settings of a call that stands where `outer` hold.
    pub fn settings(
        &self,
        mut outer: Settings,
        chosen: &Chosen,
        is_output_asked: bool,
    ) -> Result<Settings> {
        (self.starts)(&mut outer);
        let is_asked = is_output_asked || chosen.has(&OUTPUT) || chosen.has(&CURVATURE_RELATIONS);
        outer.output = self.usual_output.filter(|_| !is_asked).unwrap_or(outer.output);
        chosen.apply(&mut outer).map(|()| outer)
    }
}

/// The names that leave an option as it is.
pub fn is_default(name: Symbol) -> bool {
    matches!(name.name(), "Automatic" | "$Metrics" | "$InvSimplifyLevel" | "$CurvatureRelations")
}
