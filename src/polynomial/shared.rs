//! A short list whose copies share their items until one of them changes.
//!
//! A long sum has few distinct products. Shared, they stay in the cache through every pass over it.

use std::hash::{Hash, Hasher};
use std::ops::Deref;
use std::sync::Arc;

use serde::{Deserialize, Deserializer, Serialize, Serializer};
use smallvec::SmallVec;

#[derive(Clone, Debug, Default)]
pub enum SharedList<T> {
    #[default]
    Empty,
    One(T),
    /// Of any length, so that a list that shrinks keeps its memory.
    Many(Arc<SmallVec<[T; 3]>>),
}

impl<T: Clone> SharedList<T> {
    pub fn items_mut(&mut self) -> &mut [T] {
        match self {
            Self::Empty => &mut [],
            Self::One(item) => std::slice::from_mut(item),
            Self::Many(items) => Arc::make_mut(items).as_mut_slice(),
        }
    }

    pub fn insert(&mut self, at: usize, item: T) {
        if let Self::Many(items) = self {
            return Arc::make_mut(items).insert(at, item);
        }
        *self = match std::mem::take(self) {
            Self::One(other) => {
                let pair = if at == 0 { [item, other] } else { [other, item] };
                Self::Many(Arc::new(SmallVec::from_iter(pair)))
            }
            _ => Self::One(item),
        };
    }

    pub fn remove(&mut self, at: usize) {
        match self {
            Self::Many(items) => drop(Arc::make_mut(items).remove(at)),
            _ => *self = Self::Empty,
        }
    }

    pub fn clear(&mut self) {
        if let Self::Many(items) = self
            && let Some(unshared) = Arc::get_mut(items)
        {
            return unshared.clear();
        }
        *self = Self::Empty;
    }
}

impl<T> Deref for SharedList<T> {
    type Target = [T];

    fn deref(&self) -> &[T] {
        match self {
            Self::Empty => &[],
            Self::One(item) => std::slice::from_ref(item),
            Self::Many(items) => items,
        }
    }
}

impl<T: Clone> Extend<T> for SharedList<T> {
    fn extend<I: IntoIterator<Item = T>>(&mut self, items: I) {
        items.into_iter().for_each(|item| self.insert(self.len(), item));
    }
}

impl<T: PartialEq> PartialEq for SharedList<T> {
    fn eq(&self, other: &Self) -> bool {
        **self == **other
    }
}

impl<T: Eq> Eq for SharedList<T> {}

impl<T: Hash> Hash for SharedList<T> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (**self).hash(state);
    }
}

impl<T: Serialize> Serialize for SharedList<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        (**self).serialize(serializer)
    }
}

impl<'de, T: Deserialize<'de> + Clone> Deserialize<'de> for SharedList<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let mut list = Self::default();
        list.extend(SmallVec::<[T; 3]>::deserialize(deserializer)?);
        Ok(list)
    }
}

#[cfg(test)]
mod tests {
    use super::SharedList;

    #[test]
    fn a_change_leaves_the_copies_alone() {
        let (mut list, mut model, mut copies) = (SharedList::default(), Vec::new(), Vec::new());
        for step in 0..200 {
            copies.push((list.clone(), model.clone()));
            let at = step % model.len().max(1);
            match step % 7 {
                _ if step % 31 == 30 => {
                    list.clear();
                    model.clear();
                }
                1 | 4 if !model.is_empty() => {
                    list.remove(at);
                    model.remove(at);
                }
                5 if !model.is_empty() => (list.items_mut()[at], model[at]) = (step, step),
                _ => {
                    let at = step % (model.len() + 1);
                    list.insert(at, step);
                    model.insert(at, step);
                }
            }
        }
        copies.iter().for_each(|(list, model)| assert_eq!(**list, **model));
    }
}
