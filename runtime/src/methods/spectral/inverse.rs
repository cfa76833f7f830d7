//! The inverse, and with it the test of whether a matrix is singular to rounding.
//!
//! The Schur form would mix rows of different sizes. Elimination does not, once rows and columns
//! are scaled alike.

use super::hidden::Terms;
use super::options::MOST_ERROR;
use crate::backend::Backend;
use crate::backend::extended::{EQUIVALENT_SIZE, Extended};
use crate::base::entry::times_power_of_two;
use crate::base::{Error, Shape};
use crate::linalg::equilibrate::equilibrate;
use crate::linalg::schur::{Field, Square, isolating_order};
use crate::linalg::structure::{is_hermitian, mirror_lower};

pub struct Inverse<T> {
    pub matrix: Square<T>,
    /// A relative change of an entry changes the determinant by that share of its term.
    terms: Terms,
}

impl<T: Field> Inverse<T> {
    /// `None` if relative changes of the entries by `error` can make A singular. The inverse may overflow.
    pub fn of(a: &Square<T>, error: f64) -> Result<Option<Self>, Error> {
        // In this order a triangular matrix takes no exchange of rows, which would fill its zeros.
        let (n, (order, is_triangular)) = (a.n, isolating_order(a)?);
        let Some([rows, columns]) = equilibrate(n, &|i, j| a[(i, j)].magnitude()) else {
            return Ok(None);
        };
        let scaled = Square::from_fn(n, a.threads, |i, j| {
            let (i, j) = (order[i], order[j]);
            times_power_of_two(a[(i, j)], rows[i] + columns[j])
        })?;
        let terms_of = |inverse: &Square<T>| {
            let mut terms = Terms::default();
            (0..n).for_each(|j| {
                (0..n).for_each(|i| terms.add(scaled[(j, i)].modulus() * inverse[(i, j)].modulus()))
            });
            Some(terms).filter(|terms| terms.uncertainty(error) < 1.0)
        };
        let mut inverse = scaled.copy()?.inverse()?;
        let mut terms = terms_of(&inverse);
        // Elimination fills zeros, and a rounding there may hide a singular matrix from those terms.
        if terms.is_some() && !is_triangular && inverse.largest() * f64::EPSILON > MOST_ERROR {
            inverse = in_double_double(&scaled, 1.0)?;
            let mut change = in_double_double(&scaled, 0.75)?;
            change.add(-T::one(), &inverse);
            let agree =
                change.check_range().is_ok() && change.largest() <= MOST_ERROR * inverse.largest();
            terms = terms_of(&inverse).filter(|_| agree);
        }
        let Some(terms) = terms else {
            return Ok(None);
        };
        let mut matrix = a.blank()?;
        for (j, &column) in order.iter().enumerate() {
            for (i, &row) in order.iter().enumerate() {
                matrix[(row, column)] =
                    times_power_of_two(inverse[(i, j)], columns[row] + rows[column]);
            }
        }
        if is_hermitian(&a.entries, Shape::packed(n)) {
            mirror_lower(&mut matrix.entries, Shape::packed(n));
        }
        Ok(Some(Self { matrix, terms }))
    }

    /// The relative change of the determinant, for such changes of the entries.
    pub fn uncertainty(&self, error: f64) -> f64 {
        self.terms.uncertainty(error)
    }
}

/// The inverse by way of a multiple, whose roundings are its own.
fn in_double_double<T: Field>(a: &Square<T>, factor: f64) -> Result<Square<T>, Error> {
    let team = a.threads.team(EQUIVALENT_SIZE * a.n);
    let (mut backend, mut inverse) = (Extended::new(a.n, T::PARTS, 3, team)?, a.identity()?);
    let [target, source, spare] = [0, 1, 2];
    backend.load(target, &inverse.entries);
    backend.load(source, &a.entries);
    backend.scale(source, factor);
    backend.solve(target, source, spare);
    backend.scale(target, factor);
    backend.store(target, &mut inverse.entries);
    Ok(inverse)
}
