//! The sign of a Schur form.

use crate::base::Error;
use crate::linalg::schur::{Field, Schur, Square, sylvester};

/// Sorts the left half-plane to the front. Then sign T = [[−I, Y], [0, I]], and as it commutes with
/// T, T₁₁·Y − Y·T₂₂ = −2·T₁₂.
pub fn evaluate<T: Field>(form: &mut Schur<T>) -> Result<Square<T>, Error> {
    let n = form.t.n;
    let mut is_right = Vec::from_iter((0..n).map(|k| form.t[(k, k)].to_complex().re > 0.0));
    form.sort(&mut is_right)?;
    let (t, cut) = (&form.t, is_right.partition_point(|&right| !right));
    let mut sign = Square::from_fn(n, t.threads, |row, column| {
        match (is_right[row], is_right[column]) {
            (false, true) => t[(row, column)] * -2.0,
            _ if row != column => T::zero(),
            (false, _) => -T::one(),
            (true, _) => T::one(),
        }
    })?;
    let (upper, _, _, lower) = t.view().split_at(cut, cut);
    sylvester::solve(
        [upper, lower],
        -1.0,
        sign.view_mut().split_at_mut(cut, cut).1,
        t.par(),
    );
    Ok(sign)
}
