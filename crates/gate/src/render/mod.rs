//! A verdict for people and for programs.

mod blocks;
mod junit;
mod markdown;
pub(crate) mod terminal;

use serde::Serialize;

pub use crate::verdict::change;
use crate::{Outcome, Verdict};
pub use blocks::{Block, blocks, describe, headline};
pub use junit::junit;
pub use markdown::markdown;

/// The verdict as one JSON object.
pub fn json(verdict: &Verdict) -> serde_json::Result<String> {
    #[derive(Serialize)]
    struct Document<'a> {
        format: u32,
        verdict: Outcome,
        exit_code: u8,
        failed_layer: Option<u8>,
        summary: String,
        #[serde(flatten)]
        details: &'a Verdict,
    }
    serde_json::to_string(&Document {
        format: 1,
        verdict: verdict.outcome(),
        exit_code: verdict.outcome().exit_code(),
        failed_layer: verdict.failed_layer(),
        summary: headline(verdict),
        details: verdict,
    })
}
