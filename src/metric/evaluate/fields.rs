//! The fields that were given values, and those that were not.

use std::rc::Rc;

use itertools::Itertools;

use super::network::Valued;
use super::spelled::unbracketed;
use super::symmetry::{generators, obeys};
use super::{Evaluator, index_error, indices};
use crate::declaration::Meaning;
use crate::error::{Result, refusal};
use crate::expr::{Expr, Index};
use crate::metric::array::{Array, check_rank};
use crate::metric::entries::{flattened, is_array};
use crate::metric::ring::undefined;
use crate::metric::spelling::plain;
use crate::vocabulary::Role;

/// What tells one field from another: its name, its labels and its rank.
fn identity(tensor: &Expr) -> Option<(String, Vec<Expr>, usize)> {
    let (head, args) = tensor.parts()?;
    let labels =
        args.iter().filter_map(|arg| Some(Expr::list(arg.labels()?.to_vec()))).collect_vec();
    Some((plain(head.as_symbol()?), labels, args.len()))
}

impl Evaluator<'_, '_> {
    /// The components of the field that `tensor` names, if it has a value.
    pub(super) fn field(&mut self, tensor: &Expr) -> Result<Option<Rc<Array>>> {
        let wanted = identity(tensor).filter(|_| tensor.head().and_then(unbracketed).is_none());
        let found = self.scene.fields.iter().positions(|(target, _)| identity(target) == wanted);
        let place =
            found.at_most_one().map_err(|_| refusal(format!("`{tensor}` is given two values")))?;
        place.map(|place| self.field_at(place)).transpose()
    }

    pub(super) fn field_at(&mut self, place: usize) -> Result<Rc<Array>> {
        let (target, value) = self.scene.fields[place].clone();
        if let Some(known) = self.fields.get(&place) {
            return known
                .clone()
                .ok_or_else(|| refusal(format!("the value of `{target}` depends on itself")));
        }
        self.fields.insert(place, None);
        let vocabulary =
            std::mem::replace(&mut self.vocabulary, Rc::new(self.settings.vocabulary.clone()));
        let is_spelled = std::mem::take(&mut self.is_spelled);
        let array = self.components(&target, &value).map_err(|error| error.unplaced());
        (self.vocabulary, self.is_spelled) = (vocabulary, is_spelled);
        self.fields.insert(place, Some(array.clone()?));
        array
    }

    fn components(&mut self, target: &Expr, value: &Expr) -> Result<Rc<Array>> {
        let (head, args) = target.parts().expect("a field has a head");
        let slots = args.iter().skip_while(|arg| arg.labels().is_some()).cloned().collect_vec();
        let slots =
            indices(&slots).filter(|own| own.iter().map(|index| index.symbol()).all_unique());
        let slots = slots.ok_or_else(|| {
            index_error(format!("the indices of `{target}` must be different names"))
        })?;
        check_rank(slots.len())?;
        let (lower, dimension) =
            (slots.iter().map(|own| own.is_lower()).collect_vec(), self.spacetime.dimension());
        let array = if is_array(value) {
            self.scene.rely_on_order();
            let items = flattened(value, slots.len(), dimension).ok_or_else(|| {
                let shape = vec![dimension; slots.len().max(1)].iter().join(" by ");
                let wanted = if slots.is_empty() {
                    "no list".into()
                } else {
                    format!("a list of {shape} components")
                };
                refusal(format!("the value of `{target}` must be {wanted}"))
            })?;
            let entries = items
                .iter()
                .map(|(at, item)| Ok((*at, self.component(item)?)))
                .collect::<Result<_>>()?;
            Array::new(self.ring, lower, entries)?
        } else if slots.is_empty() {
            let value = self.component(value)?;
            Array::scalar(self.ring, value)?
        } else {
            let shape = self.labelled(Array::new(self.ring, lower, Vec::new())?, &slots)?;
            let value = self.value(value)?;
            let (free, mut arrays) = self.aligned(&[shape, value], "sides of a field's value")?;
            super::network::heights(&free)?;
            arrays.remove(1)
        };
        if let Some(Meaning::Tensor { kind, .. }) =
            head.as_symbol().and_then(|own| self.vocabulary.meaning(own))
        {
            let lowered =
                self.spacetime.with_heights(self.ring, &array, &vec![true; slots.len()])?;
            for symmetry in generators(kind, slots.len()) {
                if !obeys(self.ring, &lowered, &symmetry)? {
                    return Err(refusal(format!(
                        "the value of `{target}` lacks the symmetry that `{head}` is declared to have"
                    )));
                }
            }
        }
        Ok(array)
    }

    /// In a component, `v[r]` is a function, whatever indices the expression has.
    fn component(&mut self, item: &Expr) -> Result<crate::metric::ring::Quantity> {
        let lower_indices = std::mem::take(&mut self.lower_indices);
        let value = self.scalar(item);
        self.lower_indices = lower_indices;
        value
    }

    /// Whether what looks like an upper index is a coordinate or has a value, and is nowhere lower.
    fn is_argument(&self, index: Index) -> bool {
        let symbol = self.scene.spellings.resolved(index.symbol()).into();
        !index.is_lower()
            && !self.lower_indices.contains(&index.symbol())
            && (self.spacetime.coordinates.contains(&symbol) || self.scene.names.defines(&symbol))
    }

    /// Whether `call` is like the `A[r]` of a metric, which stays a function beside a vector `A`.
    pub(super) fn is_known_function(&self, call: &Expr, slots: &[Index]) -> bool {
        let name = call.head().map(|head| self.scene.spellings.resolved(head));
        !slots.is_empty()
            && name.is_some_and(|name| self.scene.functions.contains(&name))
            && slots.iter().all(|&own| self.is_argument(own))
    }

    /// Whether a call of a name without a role or a value is a tensor, where it may be a function.
    pub(super) fn is_tensor(&self, call: &Expr, slots: &[Index]) -> bool {
        let Some((head, args)) =
            call.head().zip(call.parts()).map(|(head, (_, args))| (head, args))
        else {
            return false;
        };
        let name = self.scene.spellings.resolved(head);
        let is_argument = |own: &Index| self.is_argument(*own);
        match self.vocabulary.meaning(head) {
            Some(Meaning::Tensor { .. }) => true,
            Some(_) => false,
            _ if head.class().is_some() || self.vocabulary.is_function(head) => false,
            _ if slots.is_empty() || slots.len() < args.len() => true,
            _ if self.scene.names.defines_function(name)
                || self.scene.functions.contains(&name) =>
            {
                slots
                    .iter()
                    .any(|own| own.is_lower() && !is_argument(&Index::new(own.symbol(), false)))
                    && slots
                        .iter()
                        .all(|own| !self.spacetime.coordinates.contains(&own.symbol().into()))
            }
            _ => self.vocabulary.shown.tensors.contains(&head) || !slots.iter().all(is_argument),
        }
    }

    /// A tensor that has no value as a field: a coordinate `r[]`, the determinant, or an error.
    pub(super) fn without_value(&mut self, tensor: &Expr) -> Result<Valued> {
        let (head, args) = tensor.parts().expect("a tensor has a head");
        let name = head.as_symbol().expect("a tensor has a name");
        let bare = self.scene.spellings.resolved(name).into();
        let is_metric = |own: &str| {
            self.vocabulary
                .heads
                .iter()
                .any(|&(g, role)| role == Role::Metric && g.short_name() == own)
        };
        match unbracketed(name) {
            _ if !args.is_empty() => {}
            Some(symbol) => return self.of_function(&symbol.into()),
            None if self.spacetime.coordinates.contains(tensor) => return self.of_function(tensor),
            None if self.scene.names.defines(&bare) => return self.of_function(&bare),
            None if name.short_name().strip_prefix("Det").is_some_and(is_metric) => {
                return self.of_scalar(self.spacetime.determinant.clone());
            }
            None => {}
        }
        let example = match args.len() {
            0 => "q/r".into(),
            rank => format!("{}...{}", "{".repeat(rank), "}".repeat(rank)),
        };
        let is_upper = |arg: &Expr| arg.as_symbol().is_some();
        let other = if !args.is_empty() && args.iter().all(is_upper) {
            ", or declare it as a function"
        } else {
            ""
        };
        Err(undefined(format!("the field `{tensor}` has no value"))
            .with_help(format!("give it one, as in `{tensor} = {example}`{other}")))
    }
}
