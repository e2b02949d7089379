//! Which records a report is about.
//!
//! A [`Catalog`] finds the records that the user's words stand for, a [`Pool`] reads as much of
//! them as is needed, and a [`Selection`] says which record each column is from.

mod catalog;
mod columns;
mod pool;
mod selection;
mod words;

pub use catalog::Catalog;
pub use pool::Pool;
pub use selection::{Selection, newest};
pub use words::{Kind, as_path, keep_suites, split_kind};
