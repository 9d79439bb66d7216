//! The symmetry in a `DefTensor`, in any of xPerm's notations.

use itertools::Itertools;

use super::named_call;
use crate::declaration::{Kind, SlotSymmetry, Young};
use crate::error::{Result, refusal};
use crate::expr::{Expr, Symbol};
use crate::limits::with_stack;

pub fn read(symmetry: &Expr, slots: &[Expr]) -> Result<Kind> {
    let rank = slots.iter().filter(|slot| slot.labels().is_none()).count();
    let declared = u8::try_from(rank).ok().map(|rank| DeclaredSlots { slots, rank });
    let kind = declared.and_then(|slots| {
        slots.young(symmetry).or_else(|| Some(slots.kind(slots.generators(symmetry)?)))
    });
    kind.ok_or_else(|| {
        refusal(format!("`{symmetry}` is not a symmetry of this tensor's slots")).with_help(
            "give Symmetric, Antisymmetric or RiemannSymmetric of its indices or slot numbers, \
             YoungSymmetric of rows of them, or a GenSet of signed Cycles",
        )
    })
}

struct DeclaredSlots<'a> {
    /// Indices and labels. xTensor's slot numbers count both.
    slots: &'a [Expr],
    rank: u8,
}

impl DeclaredSlots<'_> {
    /// The place among the indices of a slot that is given by its number or its index.
    fn position(&self, given: &Expr) -> Option<u8> {
        let name = |slot: &Expr| slot.as_index().map(|index| index.symbol());
        let slot = match given.as_integer() {
            Some(number) => usize::try_from(number).ok()?.checked_sub(1)?,
            None => self.slots.iter().positions(|s| name(s) == name(given)).exactly_one().ok()?,
        };
        self.slots.get(slot)?.as_index()?;
        Some(self.slots[..slot].iter().filter(|slot| slot.labels().is_none()).count() as u8)
    }

    fn positions(&self, list: &Expr) -> Option<Vec<u8>> {
        if list.as_symbol().is_some_and(|all| all.name() == "All") {
            return Some((0..self.rank).collect());
        }
        let each = list.args_of(Symbol::LIST)?.iter().map(|slot| self.position(slot));
        each.collect::<Option<Vec<_>>>().filter(|positions| positions.iter().all_unique())
    }

    /// The permutation that moves each first slot to its second.
    fn moving(&self, moves: impl IntoIterator<Item = (u8, u8)>, negative: bool) -> SlotSymmetry {
        let mut images = (0..self.rank).collect_vec();
        moves.into_iter().for_each(|(from, to)| images[usize::from(from)] = to);
        SlotSymmetry { images, negative }
    }

    fn riemann(&self, [a, b, c, d]: [u8; 4]) -> Vec<SlotSymmetry> {
        vec![
            self.moving([(a, b), (b, a)], true),
            self.moving([(c, d), (d, c)], true),
            self.moving([(a, c), (c, a), (b, d), (d, b)], false),
        ]
    }

    /// A tableau, from the list of its rows.
    fn tableau(&self, rows: &Expr) -> Option<Young> {
        let rows = rows.args_of(Symbol::LIST)?.iter().map(|row| self.positions(row));
        Young::of_rows(self.rank.into(), &[rows.collect::<Option<_>>()?])
    }

    /// The symmetries that have cyclic identities, for which xAct has no spelling.
    fn young(&self, symmetry: &Expr) -> Option<Kind> {
        let (head, args) = named_call(symmetry)?;
        let ([slots], name) = (&args[..], head.name()) else { return None };
        let young = match name {
            "YoungSymmetric" | "TraceFreeYoungSymmetric" => self.tableau(slots)?,
            "RiemannCyclicSymmetric" | "WeylSymmetric" => {
                let [a, b, c, d] = self.positions(slots)?.try_into().ok()?;
                Young::of_rows(self.rank.into(), &[vec![vec![a, c], vec![b, d]]])?
            }
            _ => return None,
        };
        let is_trace_free = matches!(name, "TraceFreeYoungSymmetric" | "WeylSymmetric");
        Some(Young { is_trace_free, ..young }.kind())
    }

    fn generators(&self, group: &Expr) -> Option<Vec<SlotSymmetry>> {
        let (head, args) = named_call(group)?;
        with_stack(|| match (head.name(), &args[..]) {
            (name @ ("Symmetric" | "Antisymmetric"), [slots] | [slots, Expr::Symbol(_)]) => {
                let swap = |(a, b)| self.moving([(a, b), (b, a)], name == "Antisymmetric");
                Some(self.positions(slots)?.into_iter().tuple_windows().map(swap).collect())
            }
            ("RiemannSymmetric" | "RiemannSymmetry", [slots] | [slots, Expr::Symbol(_)]) => {
                Some(self.riemann(self.positions(slots)?.try_into().ok()?))
            }
            // xTras's. Like `RiemannSymmetric`, it gives slot symmetries only.
            ("TableauSymmetric", [rows]) => Some(self.tableau(rows)?.generators()),
            ("StrongGenSet", [_, generators]) => self.generators(generators),
            ("GenSet", _) => args.iter().map(|given| self.permutation(given)).collect(),
            ("JoinSGS" | "List", _) => {
                let groups = args.iter().map(|group| self.generators(group));
                Some(groups.collect::<Option<Vec<_>>>()?.concat())
            }
            _ => None,
        })
    }

    /// `Perm` lists the inverse of `Images`, which generates the same group.
    fn permutation(&self, given: &Expr) -> Option<SlotSymmetry> {
        let (given, negative) = match given.args_of(Symbol::TIMES) {
            Some([sign, given]) if sign.as_integer() == Some(-1) => (given, true),
            _ => (given, false),
        };
        if given.as_symbol().is_some_and(|identity| identity.name() == "ID") {
            return Some(self.moving([], negative));
        }
        let (head, args) = named_call(given)?;
        let moves: Vec<(u8, u8)> = match (head.name(), &args[..]) {
            ("Cycles", _) => {
                let read = |cycles: &[Expr]| cycles.iter().map(|c| self.positions(c)).collect();
                let cycles: Option<Vec<_>> = read(&args);
                let cycles = cycles
                    .or_else(|| read(args.iter().exactly_one().ok()?.args_of(Symbol::LIST)?))?;
                cycles.into_iter().flat_map(|c| c.into_iter().circular_tuple_windows()).collect()
            }
            ("Images" | "Perm", [list]) => {
                let pairs = (1..).map(Expr::from).zip(list.args_of(Symbol::LIST)?);
                let moved = pairs.filter(|(from, to)| from != *to);
                moved
                    .map(|(from, to)| self.position(&from).zip(self.position(to)))
                    .collect::<Option<_>>()?
            }
            ("Rules", rules) => {
                let read = |rule: &Expr| match rule.args_of(Symbol::RULE)? {
                    [from, to] => self.position(from).zip(self.position(to)),
                    _ => None,
                };
                rules.iter().map(read).collect::<Option<_>>()?
            }
            _ => return None,
        };
        let moves_once = moves.iter().map(|(from, _)| from).all_unique();
        Some(self.moving(moves, negative)).filter(|p| moves_once && p.images.iter().all_unique())
    }

    /// The name of the group, where its generators plainly show it.
    fn kind(&self, mut generators: Vec<SlotSymmetry>) -> Kind {
        generators.retain(|generator| *generator != self.moving([], false));
        if self.rank == 4 && generators == self.riemann([0, 1, 2, 3]) {
            return Kind::Riemann;
        }
        // Transpositions generate every permutation if they connect the slots.
        let mut classes = (0..self.rank).collect_vec();
        for generator in &generators {
            let moved = (0..classes.len()).filter(|&at| usize::from(generator.images[at]) != at);
            let Some((a, b)) = moved.collect_tuple() else { return Kind::Generated(generators) };
            let (old, new) = (classes[a], classes[b]);
            classes.iter_mut().filter(|class| **class == old).for_each(|class| *class = new);
        }
        match generators.iter().map(|generator| generator.negative).all_equal_value() {
            Ok(true) if classes.iter().all_equal() => Kind::Antisymmetric,
            Ok(false) if classes.iter().all_equal() => Kind::Symmetric,
            _ => Kind::Generated(generators),
        }
    }
}
