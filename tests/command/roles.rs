//! The role that each name gets, its evidence, and the doubts that remain.
