//! The slots that follow those of a scheme.

use crate::backend::Slot;

/// The caller's matrix.
pub const INPUT: Slot = 7;
/// The narrowest ball so far, for each entry of the result.
pub const BEST: Slot = 8;
/// What a function keeps while an exponential is formed.
pub const HELD: Slot = 9;
