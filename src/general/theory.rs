//! The fields of one calculation, and the identities that hold for them.

use std::ops::Range;

use super::slot_group::{SlotGroup, exchanges, generators};
use super::word::Word;
use crate::canonical::{Factor, Tensor};
use crate::declaration::Kind;
use crate::error::Result;
use crate::identities::rotation;
use crate::rational::Rational;
use crate::settings::{Level, Modulo};

static NO_IDENTITIES: Kind = Kind::Generated(Vec::new());

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Theory {
    /// By the `id` of a [`Tensor::Field`].
    pub fields: Vec<Kind>,
    pub level: Level,
    /// The dimension, unless it is symbolic.
    pub dimension: Option<usize>,
    pub vacuum: bool,
    pub given: Vec<Identity>,
    pub modulo: Modulo,
    /// The fields whose derivatives the given equations bring in at no lower order, as
    /// R_ab = ∇_a φ ∇_b φ does. Modulo divergences, a basis leaves few of these without a derivative.
    /// Where it takes φ² (∇Riem)² for (∇φ)² Riem², a commutator can give φ² Ric Riem², which is
    /// φ² (∇φ)² Riem², and so on without end.
    pub bred: Vec<Tensor>,
}

/// A linear equation for the slot orders of one factor. Its derivatives hold too.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Identity {
    pub factor: Factor,
    /// The left side. Free indices are the first letters, and each later letter is a trace.
    pub terms: Vec<(Word, Rational)>,
    /// The lengths of the runs of free indices in which it is antisymmetric.
    pub runs: Vec<usize>,
    /// The right side, unless that is 0: a field that stands for it, and that the caller replaces.
    pub source: Option<Tensor>,
}

impl Identity {
    /// The signed sum over the rotations of the last `slots` vanishes.
    fn rotation(tensor: Tensor, slots: Range<usize>) -> Self {
        let letters: Word = (0..slots.end as u8).collect();
        let terms = rotation::terms(letters, slots.clone());
        Self {
            factor: Factor { tensor, derivatives: (slots.end - tensor.rank()) as u8 },
            terms: terms.map(|(word, sign)| (word, sign.into())).collect(),
            runs: vec![slots.start, slots.len()],
            source: None,
        }
    }

    /// The same for the first of some `sets` of slots, which are all that the tensor has. It is
    /// antisymmetric in each of the others.
    fn overfull_column(tensor: Tensor, sets: Vec<Vec<u8>>) -> Self {
        let slots = sets.concat();
        let placed = |(letters, sign): (Word, i64)| {
            let mut word = letters.clone();
            slots.iter().zip(letters).for_each(|(&slot, letter)| word[usize::from(slot)] = letter);
            (word, sign.into())
        };
        let letters: Word = (0..slots.len() as u8).collect();
        Self {
            factor: Factor::plain(tensor),
            terms: rotation::terms(letters, 0..sets[0].len()).map(placed).collect(),
            runs: sets.iter().map(Vec::len).collect(),
            source: None,
        }
    }
}

/// Which rearrangements of a factor's slots are taken as the same.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Freedom {
    /// Its slot symmetries.
    Exact,
    /// Those, and the order of its derivatives if they are commuted.
    Leading,
    /// Those, and any order of the slots that an identity mixes.
    Pooled,
}

impl Theory {
    /// These `fields`, with nothing but their slot symmetries.
    pub fn of_slot_symmetries(fields: Vec<Kind>) -> Self {
        let (dimension, vacuum, given, bred) = Default::default();
        let (level, modulo) = (Level::Permutation, Modulo::Nothing);
        Self { fields, level, dimension, vacuum, given, modulo, bred }
    }

    pub fn kind(&self, tensor: Tensor) -> &Kind {
        match tensor {
            // A field past those of the theory stands in for something, and has no identities.
            Tensor::Field { id, .. } => self.fields.get(usize::from(id)).unwrap_or(&NO_IDENTITIES),
            Tensor::Riemann | Tensor::Weyl => &Kind::Riemann,
            Tensor::Epsilon | Tensor::Volume(_) => &Kind::Antisymmetric,
            Tensor::TraceFreeRicci => &Kind::TraceFree,
            _ => &Kind::Symmetric,
        }
    }

    /// Whether every trace over the tensor's own slots vanishes.
    pub fn is_trace_free(&self, tensor: Tensor) -> bool {
        self.kind(tensor).is_trace_free()
            || tensor == Tensor::Weyl
            || tensor == Tensor::Riemann && self.vacuum
    }

    pub fn is_source(&self, tensor: Tensor) -> bool {
        self.given.iter().any(|identity| identity.source == Some(tensor))
    }

    /// How many of `factors` are [bred](Self::bred) fields without a derivative.
    pub fn bare(&self, factors: impl Iterator<Item = Factor>) -> usize {
        factors.filter(|own| own.derivatives == 0 && self.bred.contains(&own.tensor)).count()
    }

    /// The identities that apply to `factor`.
    pub fn identities(&self, factor: Factor) -> Vec<Identity> {
        let tensor = factor.tensor;
        let rotations = match self.kind(tensor) {
            _ if tensor == Tensor::Riemann => {
                vec![(Level::Cyclic, rotation::CYCLIC), (Level::Bianchi, rotation::BIANCHI)]
            }
            Kind::Closed => vec![(Level::Bianchi, 0..tensor.rank() + 1)],
            _ => Vec::new(),
        };
        let rotations = rotations.into_iter().filter(|(level, _)| *level <= self.level);
        let columns = match self.kind(tensor) {
            Kind::Young(young) if self.level >= Level::Cyclic => young.overfull_columns().collect(),
            _ => Vec::new(),
        };
        rotations
            .map(|(_, slots)| Identity::rotation(tensor, slots))
            .chain(columns.into_iter().map(|sets| Identity::overfull_column(tensor, sets)))
            .chain(self.given.iter().cloned())
            .filter(|own| {
                own.factor.tensor == tensor && own.factor.derivatives <= factor.derivatives
            })
            .collect()
    }

    /// How many of the first slots of `factor` its identities mix.
    pub fn pooled_slots(&self, factor: Factor) -> usize {
        match self.identities(factor).iter().map(|identity| identity.factor.slots()).max() {
            Some(_) if self.level >= Level::Commutation => factor.slots(),
            slots => slots.unwrap_or(0),
        }
    }

    pub fn group(&self, factor: Factor, freedom: Freedom) -> Result<SlotGroup> {
        let (rank, slots) = (factor.tensor.rank(), factor.slots());
        if freedom == Freedom::Pooled
            && let pooled @ 1.. = self.pooled_slots(factor)
        {
            return SlotGroup::generated(slots, &exchanges(slots, 0..pooled, false));
        }
        let mut generators = generators(self.kind(factor.tensor), rank);
        if freedom != Freedom::Exact && self.level >= Level::Commutation {
            generators.extend(exchanges(slots, rank..slots, false));
        }
        SlotGroup::generated(slots, &generators)
    }

    /// Whether reducing `factor` can leave a remainder.
    pub fn has_remainder(&self, factor: Factor) -> bool {
        let applies = |identity: &Identity| {
            identity.source.is_some()
                && identity.factor.tensor == factor.tensor
                && identity.factor.derivatives <= factor.derivatives
        };
        factor.derivatives > 1 && self.level >= Level::Commutation || self.given.iter().any(applies)
    }

    /// Whether the identities of a dimension apply.
    pub fn has_dimension(&self) -> bool {
        self.dimension.is_some() && self.level >= Level::Dimension
    }

    /// Whether slot symmetries are all that is known of `factor`.
    pub fn is_inert(&self, factor: Factor) -> bool {
        self.identities(factor).is_empty() && !self.has_remainder(factor)
    }

    /// The same fields, subject to no equation.
    pub fn unconstrained(&self) -> Self {
        let free = |kind: &Kind| match kind {
            Kind::TraceFree => Kind::Symmetric,
            Kind::Young(young) => Kind::Generated(young.generators()),
            _ => kind.clone(),
        };
        Self {
            fields: self.fields.iter().map(free).collect(),
            vacuum: false,
            given: Vec::new(),
            modulo: Modulo::Nothing,
            bred: Vec::new(),
            ..*self
        }
    }
}
