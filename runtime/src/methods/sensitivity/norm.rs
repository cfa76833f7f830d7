//! The 1-norm of the Kronecker form K of a linear map between matrices.

use crate::base::Error;
use crate::linalg::estimate;
use crate::linalg::schur::{Field, Square, power_near};

/// Applies a map, or with `true` its adjoint.
pub type Operator<'a, T> = &'a mut dyn FnMut(&Square<T>, bool) -> Result<Square<T>, Error>;

/// Up to this size, all of K costs no more than an estimate.
const LARGEST_EXACT: usize = 3;

/// Shows each column of K, with its index. `e` is a matrix of zeros.
pub fn for_each_column<T: Field>(
    mut e: Square<T>,
    operator: Operator<T>,
    visit: &mut dyn FnMut(usize, &[T]),
) -> Result<(), Error> {
    for index in 0..e.entries.len() {
        e.entries[index] = T::one();
        visit(index, &operator(&e, false)?.entries);
        e.entries[index] = T::zero();
    }
    Ok(())
}

/// ‖K‖₁, or an estimate from below. `e` is a matrix of zeros.
pub fn of_operator<T: Field>(
    mut e: Square<T>,
    operator: Operator<T>,
    exact: bool,
) -> Result<f64, Error> {
    if exact || e.n <= LARGEST_EXACT {
        let mut norm = 0.0;
        let mut visit =
            |_, column: &[T]| norm = f64::max(norm, column.iter().map(|z| z.modulus()).sum());
        return for_each_column(e, operator, &mut visit).map(|()| norm);
    }
    // The estimator wants a norm near 1, so the first product sets the scale of all.
    let (length, mut scale) = (e.entries.len(), None);
    let estimate = estimate::of_map(length, 1.0 + f64::EPSILON.sqrt(), &mut |column, adjoint| {
        e.entries.copy_from_slice(column);
        let mut image = operator(&e, adjoint)?;
        if scale.is_none() && image.largest() > 0.0 {
            scale = Some(power_near(image.largest()));
        }
        image.scale(scale.map_or(1.0, f64::recip));
        column.copy_from_slice(&image.entries);
        Ok(())
    })?;
    Ok(estimate * scale.unwrap_or(0.0))
}
