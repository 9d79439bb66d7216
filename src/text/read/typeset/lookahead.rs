//! What comes next, seen without reading it.

use super::rows::IndexRow;
use super::scanner::Scanner;
use super::{argument, command, nearby};
use crate::vocabulary::Role;

impl Scanner<'_> {
    /// The braces around a name and its scripts, as in `{R^a}_b`, if those come next.
    pub fn groups_around_name(&mut self) -> usize {
        let near = nearby(self.rest());
        let inner = near.trim_start_matches(['{', ' ']);
        let mut groups = near[..near.len() - inner.len()].matches('{').count();
        let mut rest = match command(inner) {
            _ if groups == 0 => return 0,
            "nabla" | "partial" | "Box" | "square" => &inner[1 + command(inner).len()..],
            "cal" | "rm" | "it" => {
                groups -= 1;
                inner.split_once('}').map_or("", |(_, rest)| rest)
            }
            _ => match super::names::after_name(inner) {
                Some(rest) => rest,
                None => return 0,
            },
        };
        let mut open = groups;
        while open > 0 {
            rest = match rest.trim_start().as_bytes() {
                [b'}', ..] => {
                    open -= 1;
                    &rest.trim_start()[1..]
                }
                [b'\'', ..] => &rest.trim_start()[1..],
                [b'{', b'}', ..] => &rest.trim_start()[2..],
                [b'^' | b'_', ..] => argument(&rest.trim_start()[1..]).map_or("", |(_, rest)| rest),
                _ => return 0,
            };
        }
        for _ in 0..groups {
            self.eat("{");
        }
        groups
    }

    /// Whether the next factor is the metric, and ends its term. It may move on.
    pub fn last_metric_ahead(&mut self) -> bool {
        let doubts = self.doubts.len();
        let is_metric = self.base().ok().flatten().is_some_and(|base| {
            self.role(&base, 2) == Some(Role::Metric)
                && self.scripts(0).is_ok_and(|scripts| {
                    scripts.rows.iter().flat_map(IndexRow::letters).count() == 2
                })
        });
        self.doubts.truncate(doubts);
        is_metric && !self.factor_ahead()
    }

    /// Whether the name that comes next is curvature, a field, or has indices.
    pub fn tensor_ahead(&mut self) -> bool {
        let (start, gap, doubts) = (self.at, self.gap, self.doubts.len());
        self.groups_around_name();
        let found = self.base().ok().flatten().is_some_and(|base| {
            self.role(&base, 0).is_some()
                || self.is_field(&base)
                || matches!(self.ahead(), [b'^' | b'_', ..]) && self.row(false).is_some()
        });
        (self.at, self.gap) = (start, gap);
        self.doubts.truncate(doubts);
        found
    }
}
