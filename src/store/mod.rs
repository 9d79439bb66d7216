//! The syzygy store: catalogs, reducing rules and bases, in sections that load on first use.

mod evaluation;
pub mod format;
mod labeller;
mod packed;
mod relations;
mod rules;
mod sample;
pub mod shipped;

use std::any::Any;
use std::borrow::Cow;
use std::collections::BTreeMap;

use once_cell::sync::{Lazy, OnceCell};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

pub use evaluation::{SampledBasis, class};
pub use labeller::Labeller;
pub use packed::Packed;
pub use relations::Relations;
pub use rules::{Basis, Coefficients, Equation, Rule, Rules, terms};
pub use sample::Sample;

use self::evaluation::SampledBases;
use crate::canonical::Contraction;
use crate::catalog::{CaseId, Catalog};
use crate::error::{Error, ErrorKind, Result};
use crate::polynomial::Invariant;

/// One kind of identity. Its rules rewrite what the layers before it leave.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub enum Layer {
    Cyclic,
    Bianchi,
    Commutation,
    Dimension(u8),
    /// Follows `Dimension(4)`. Its rules are those of a positive determinant.
    Signature,
}

impl Layer {
    pub fn dimension(self) -> Option<usize> {
        match self {
            Layer::Dimension(dimension) => Some(dimension.into()),
            Layer::Signature => Some(4),
            _ => None,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub enum Key {
    Catalog(CaseId),
    /// [`Rules`] for the connected invariants of a case.
    Connected(Layer, CaseId),
    /// [`Rules`] for the products of an order.
    Products(Layer, usize),
    /// The [`Basis`] of a degree.
    Basis(Layer, usize),
    /// The [`Exchanges`](crate::reduce::Exchanges) of a case that is not tabulated.
    Exchanges(CaseId),
    /// [`Relations`] that stand for the rules of a case, being much shorter.
    Relations(Layer, CaseId),
    /// What [`Key::Connected`] is, as [`Packed`] rules.
    Packed(Layer, CaseId),
}

impl Key {
    /// Where the rules of a case's labels are.
    pub fn of_rules(layer: Layer, case: CaseId) -> Self {
        match layer {
            Layer::Cyclic | Layer::Bianchi if !case.is_tabulated() => Key::Packed(layer, case),
            _ => Key::Connected(layer, case),
        }
    }
}

pub struct Section<'a> {
    pub bytes: Cow<'a, [u8]>,
    checksum: u32,
    value: OnceCell<Box<dyn Any + Send + Sync>>,
}

#[derive(Default)]
pub struct Store {
    sections: BTreeMap<Key, Section<'static>>,
    /// What reduction by evaluation has worked out from the bases so far.
    sampled_bases: SampledBases,
}

pub fn damaged(cause: impl AsRef<str>) -> Error {
    Error::new(ErrorKind::Store, format!("the syzygy store is damaged: {}", cause.as_ref()))
        .with_help("install Invar again, or run `invar store build` in its source and recompile")
}

pub fn incomplete(what: impl std::fmt::Display) -> Error {
    Error::new(ErrorKind::Store, format!("could not derive {what}"))
}

impl Store {
    /// The store that comes with Invar.
    pub fn shipped() -> Result<&'static Self> {
        static STORE: Lazy<Result<Store>> = Lazy::new(|| {
            Ok(Store {
                sections: format::read(shipped::bytes()?)?.1,
                sampled_bases: SampledBases::default(),
            })
        });
        STORE.as_ref().map_err(Error::clone)
    }

    pub fn get<T: DeserializeOwned + Send + Sync + 'static>(&self, key: Key) -> Result<Option<&T>> {
        let Some(section) = self.sections.get(&key) else { return Ok(None) };
        let decode = || Ok::<_, Error>(Box::new(format::decode::<T>(key, section)?) as _);
        Ok(section.value.get_or_try_init(decode)?.downcast_ref())
    }

    /// A copy of the store in `file`.
    pub fn open(file: &[u8]) -> Result<Self> {
        let owned =
            format::read(file)?.1.into_iter().map(|(key, Section { bytes, checksum, value })| {
                (key, Section { bytes: bytes.into_owned().into(), checksum, value })
            });
        Ok(Self { sections: owned.collect(), sampled_bases: SampledBases::default() })
    }

    pub fn to_bytes(&self) -> Vec<u8> {
        format::write(&self.sections)
    }

    pub fn insert<T: Serialize + Send + Sync + 'static>(&mut self, key: Key, value: T) {
        assert!(!self.sections.contains_key(&key), "{} is derived twice", format::describe(key));
        let mut section = format::encode(&value);
        section.value = OnceCell::with_value(Box::new(value));
        self.sections.insert(key, section);
    }

    pub fn catalog(&self, case: CaseId) -> Result<&Catalog> {
        self.get(Key::Catalog(case))?.ok_or_else(|| damaged(format!("it lacks {}", case.case())))
    }

    pub fn connected_rules(&self, layer: Layer, case: CaseId) -> Result<Option<&Rules>> {
        match Key::of_rules(layer, case) {
            key @ Key::Packed(..) => Ok(self.get(key)?.map(|Packed(rules)| rules)),
            key => self.get(key),
        }
    }

    pub fn relations(&self, layer: Layer, case: CaseId) -> Result<Option<&Relations>> {
        self.get(Key::Relations(layer, case))
    }

    pub fn product_rules(&self, layer: Layer, order: usize) -> Result<Option<&Rules>> {
        self.get(Key::Products(layer, order))
    }

    /// Present for the layers and degrees that are reduced by evaluation.
    pub fn basis(&self, layer: Layer, degree: usize) -> Result<Option<&Basis>> {
        self.get(Key::Basis(layer, degree))
    }

    /// The canonical contraction that an invariant stands for.
    pub fn contraction(&self, invariant: &Invariant) -> Result<Contraction> {
        Ok(match invariant {
            Invariant::Form(form) => form.contraction(),
            Invariant::Label(label) => {
                let case = label.case.case();
                let list = self.catalog(label.case)?.list(label.position, case.slots());
                Contraction::from_list(&case.factors(), &list)
            }
        })
    }
}
