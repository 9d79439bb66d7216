//! The general core: a normal form for contractions of any tensors, with any free indices.
//!
//! Symmetrised derivatives are independent at a point, so every identity is known by its *leading*
//! terms, those with fewest factors. The rest is its *remainder*. A sum is reduced from few factors
//! to many, and at each stage in three steps, each derived on demand and cached:
//!
//! | File | Finds a basis for | By |
//! |---|---|---|
//! | `factor_space` | the slot orders of one factor | cyclic, Bianchi, dF = 0, given equations |
//! | `multigraph` | the wirings of one multigraph | its automorphisms |
//! | `system` | the contractions of some factors | the dimension's identities, divergences |
//!
//! In a [`Contraction`](crate::canonical::Contraction), a name that occurs once is a free index.
//! Those are 0, 1, 2, ... Everything here is rational, and has Wald's sign of Riemann.

mod cache;
mod collect;
mod count;
mod dimension;
mod divergence;
mod factor_space;
mod graph;
mod member;
mod multigraph;
mod multiples;
mod readable;
mod reduce;
mod scalars;
mod search;
mod sector;
mod slot_group;
mod solution;
mod stabiliser_chain;
mod system;
mod theory;
mod word;

pub use cache::{Core, Session};
pub use graph::{FIRST_DUMMY, Graph, partners};
pub use member::{spread, traced_rank};
pub use multiples::{KnownMultiples, LeadingPart};
pub use reduce::Combination;
pub use sector::Content;
pub use slot_group::{SlotGroup, exchanges, generators};
pub use system::Preference;
pub use theory::{Identity, Theory};
