//! What the kernel knows of the input's symbols, as `Kernel/Glossary.wl` sends it.

use super::names::PRIVATE;
use super::request::RequestParts;
use super::symmetry;
use super::token::Unread;
use crate::declaration::{Kind, KindSpec, SlotSymmetry};
use crate::engine::values::declared_tensor;
use crate::error::{Error, ErrorKind};
use crate::expr::{Expr, Index, Symbol};

#[derive(Default)]
pub struct Glossary {
    /// xTensor's abstract indices, each with its bundle.
    pub indices: Vec<(Symbol, Symbol)>,
    pub tensors: Vec<DefinedTensor>,
    pub functions: Vec<Symbol>,
    /// Operators, and tensors that are densities or belong to a metric or a connection.
    pub inert: Vec<Symbol>,
    pub constants: Vec<Symbol>,
    /// The heads that a perturbation may bring into the result.
    pub perturbations: Vec<Symbol>,
    /// The option `"Tensors"`.
    pub stated: Vec<(Symbol, KindSpec)>,
}

/// A tensor that xTensor defines, whose indices are all of one bundle.
pub struct DefinedTensor {
    pub head: Symbol,
    /// `None` for a scalar field.
    pub bundle: Option<Symbol>,
    pub labels: usize,
    pub lower: Vec<bool>,
    pub symmetries: Vec<SlotSymmetry>,
    /// The metric or the connection from which xAct derives it.
    pub source: Option<Symbol>,
    /// The metric of which it is a Killing vector.
    pub killed_metric: Option<Symbol>,
    /// The slots, counted among the indices from 0, in which it is orthogonal to a vector.
    pub orthogonal: Vec<(usize, Symbol)>,
}

impl Glossary {
    /// An entry that is missing is empty. `stated` are the values of the option `"Tensors"`.
    pub fn read(fields: &RequestParts, stated: &[Expr]) -> Result<Self, Unread> {
        let list = |key| fields.list(key).unwrap_or_default().iter();
        let symbols = |key| list(key).filter_map(Expr::as_symbol).collect();
        let rules = |key| {
            list(key).filter_map(|rule| match rule.args_of(Symbol::RULE)? {
                [Expr::Symbol(symbol), value] => Some((*symbol, value)),
                _ => None,
            })
        };
        // A bundle that is pulled back along a mapping has no name, and no metric that we use.
        let unnamed = || Symbol::new(&format!("{PRIVATE}bundle"));
        let mut glossary = Self {
            indices: rules("Indices")
                .map(|(index, bundle)| (index, bundle.as_symbol().unwrap_or_else(unnamed)))
                .collect(),
            tensors: Vec::new(),
            functions: symbols("Functions"),
            inert: symbols("Inert"),
            constants: symbols("Constants"),
            perturbations: Vec::new(),
            stated: Vec::new(),
        };
        for (head, description) in rules("Defined") {
            match DefinedTensor::read(head, description) {
                Some(tensor) => glossary.tensors.push(tensor),
                None => glossary.inert.push(head),
            }
        }
        for declared in stated {
            let (head, kind) = declared_tensor(declared).map_err(Unread::Refused)?;
            glossary.state(head, kind)?;
        }
        Ok(glossary)
    }

    fn state(&mut self, head: Symbol, stated: KindSpec) -> Result<(), Unread> {
        if let Some(earlier) = self.stated_for(head) {
            return if earlier == stated { Ok(()) } else { refuse(head, "is given two kinds") };
        }
        match (stated.identities(), self.tensor(head)) {
            (None, _) if self.stated_metric().is_some() => {
                return refuse(head, "is a second metric, which only xTensor can describe");
            }
            (Some(Kind::Riemann), Some(tensor)) if tensor.lower.len() != 4 => {
                return refuse(head, "does not have four indices in xTensor");
            }
            (Some(Kind::Young(young)), Some(tensor)) if tensor.lower.len() != young.rank.into() => {
                return refuse(head, &format!("does not have {} indices in xTensor", young.rank));
            }
            (Some(kind), Some(tensor))
                if !tensor.symmetries.iter().all(|symmetry| symmetry::implies(&kind, symmetry)) =>
            {
                return refuse(head, "has a symmetry in xTensor that this kind lacks");
            }
            _ => self.stated.push((head, stated)),
        }
        Ok(())
    }

    pub fn tensor(&self, head: Symbol) -> Option<&DefinedTensor> {
        self.tensors.iter().find(|tensor| tensor.head == head)
    }

    pub fn stated_for(&self, head: Symbol) -> Option<KindSpec> {
        self.stated.iter().find(|stated| stated.0 == head).map(|stated| stated.1)
    }

    pub fn stated_metric(&self) -> Option<Symbol> {
        self.stated.iter().find(|stated| stated.1 == KindSpec::METRIC).map(|stated| stated.0)
    }
}

impl DefinedTensor {
    /// Reads `{"Slots" -> {Labels, -TangentM, -TangentM}, "Generators" -> {Cycles[{2, 3}]}}`.
    fn read(head: Symbol, description: &Expr) -> Option<Self> {
        let fields = RequestParts::new(description).ok()?;
        let slots = fields.list("Slots").ok()?.iter().map(Expr::as_index);
        let slots: Vec<_> = slots.collect::<Option<_>>()?;
        let is_label = |slot: &Index| slot.symbol().name() == "xAct`xTensor`Labels";
        let (labels, slots) =
            slots.split_at(slots.iter().take_while(|slot| is_label(slot)).count());
        let bundle = slots.first().map(|slot| slot.symbol());
        let generators = fields.list("Generators").ok()?.iter();
        let first = |key| fields.list(key).ok().and_then(|list| list.first()?.as_symbol());
        let orthogonal =
            fields.list("OrthogonalTo").unwrap_or_default().iter().filter_map(|pair| {
                let [slot, vector] = pair.args_of(Symbol::LIST)? else { return None };
                let slot =
                    usize::try_from(slot.as_integer()?).ok()?.checked_sub(labels.len() + 1)?;
                Some((slot, vector.as_symbol()?))
            });
        slots.iter().all(|slot| Some(slot.symbol()) == bundle).then(|| Self {
            head,
            bundle,
            labels: labels.len(),
            lower: slots.iter().map(|slot| slot.is_lower()).collect(),
            symmetries: generators
                .filter_map(|generator| symmetry::read(generator, labels.len(), slots.len()))
                .collect(),
            source: first("Source"),
            killed_metric: first("KillingVectorOf"),
            orthogonal: orthogonal.collect(),
        })
    }
}

/// Refuses what the option `"Tensors"` says of `head`.
pub fn refuse<T>(head: Symbol, cause: &str) -> Result<T, Unread> {
    let message = format!("in the option \"Tensors\", `{}` {cause}", head.without_context());
    Err(Unread::Refused(Error::new(ErrorKind::Option, message)))
}
