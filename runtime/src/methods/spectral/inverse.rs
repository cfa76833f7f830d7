//! The inverse, for negative whole powers.
//!
//! The Schur form would mix rows of different sizes. Elimination does not, once rows and columns
//! are scaled alike (Ruiz 2001).

use super::WideOptions;
use super::hidden::Terms;
use crate::base::entry::{Real, times_power_of_two};
use crate::base::{Error, Shape};
use crate::linalg::schur::{Field, Square};
use crate::linalg::structure::{is_hermitian, mirror_lower};

/// Each halves the exponents by which rows and columns differ.
const MOST_SWEEPS: usize = 16;

pub fn of<T: Field>(a: &Square<T>, settings: &WideOptions) -> Result<Square<T>, Error> {
    let (n, [rows, columns]) = (a.n, equilibrate(a)?);
    let scaled = Square::from_fn(n, a.threads, |i, j| {
        times_power_of_two(a[(i, j)], rows[i] + columns[j])
    })?;
    let inverse = T::inverse(scaled.copy()?)?;
    inverse.check_range().map_err(|_| Error::Singular)?;

    // A relative change of an entry changes the determinant by that share of its term.
    let mut terms = Terms::default();
    for (row, column) in (0..n).flat_map(|column| (0..n).map(move |row| (row, column))) {
        terms.add(scaled[(row, column)].modulus() * inverse[(column, row)].modulus());
    }
    if terms.uncertainty(settings.entry_error(false)) >= 1.0 {
        return Err(Error::Singular);
    }
    let mut inverse = Square::from_fn(n, a.threads, |i, j| {
        times_power_of_two(inverse[(i, j)], columns[i] + rows[j])
    })?;
    if is_hermitian(&a.entries, Shape::packed(n)) {
        mirror_lower(&mut inverse.entries, Shape::packed(n));
    }
    inverse.check_range().map(|()| inverse)
}

/// The exponents for the rows and for the columns that bring the largest entry of each near 1.
fn equilibrate<T: Field>(a: &Square<T>) -> Result<[Vec<i32>; 2], Error> {
    let mut exponents = [vec![0; a.n], vec![0; a.n]];
    for _ in 0..MOST_SWEEPS {
        let mut tops = [vec![i32::MIN; a.n], vec![i32::MIN; a.n]];
        for column in 0..a.n {
            for (row, entry) in a
                .column(column)
                .iter()
                .enumerate()
                .filter(|(_, entry)| !entry.is_zero())
            {
                let top = entry.modulus().exponent() + exponents[0][row] + exponents[1][column];
                (tops[0][row], tops[1][column]) = (tops[0][row].max(top), tops[1][column].max(top));
            }
        }
        if tops.iter().flatten().any(|&top| top == i32::MIN) {
            return Err(Error::Singular);
        }
        if tops.iter().flatten().all(|top| top / 2 == 0) {
            break;
        }
        (exponents.iter_mut().flatten().zip(tops.iter().flatten()))
            .for_each(|(exponent, top)| *exponent -= top / 2);
    }
    Ok(exponents)
}
