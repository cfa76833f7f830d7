//! The vectors that A takes to zero, as far as the rounding of its entries can tell.
//!
//! A root takes them to zero too. Any route would spend long on the rounding errors that it finds instead.

use crate::base::Error;
use crate::base::memory::zeroed;
use crate::functions::{Family, Function};
use crate::linalg::schur::Field;
use crate::sparse::Number;
use crate::sparse::engine::Engine;
use crate::sparse::krylov::projected::has_edge_at_zero;
use crate::sparse::vectors::Block;

/// Each entry of A·v is within this many roundings of its terms.
const ROUNDINGS: f64 = 4.0;

/// Their indices, for a stored matrix and a function that has a root's edge at zero.
pub fn columns<T: Number>(
    engine: &Engine<T>,
    function: Function,
    v: &Block<T>,
) -> Result<Vec<usize>, Error> {
    let is_root = matches!(function.family()?, Family::Spectral(spectral) if spectral.takes_zero())
        && has_edge_at_zero(function);
    let Some(norm) = engine
        .operator
        .stored_entries()
        .and(engine.properties.two_norm_bound())
        .filter(|_| is_root)
    else {
        return Ok(Vec::new());
    };
    let (share, mut found, mut image) =
        (ROUNDINGS * T::ROUNDOFF, Vec::new(), zeroed::<T>(engine.n)?);
    for (index, v) in v.columns().enumerate() {
        engine.operator.apply(v, &mut image);
        if !engine
            .norm(&image)
            .is_ok_and(|length| engine.norm(v).is_ok_and(|own| length <= share * norm * own))
        {
            continue;
        }
        let mut terms = zeroed::<f64>(engine.n)?;
        engine.operator.visit_entries(&mut |row, column, value| {
            let (entry, factor) = (value.to_wide().magnitude(), v[column].to_wide().magnitude());
            // A product that has underflowed shows nothing.
            let is_lost =
                entry > 0.0 && factor > 0.0 && entry * factor < T::LEAST_NORMAL / T::ROUNDOFF;
            terms[row] += if is_lost { f64::NAN } else { entry * factor };
        });
        if (image.iter().zip(terms))
            .all(|(entry, terms)| entry.to_wide().magnitude() <= share * terms)
        {
            found.push(index);
        }
    }
    Ok(found)
}
