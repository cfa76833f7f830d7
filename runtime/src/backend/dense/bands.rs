//! The two diagonals of a function of a triangular matrix that are known exactly.

use super::Dense;
use crate::backend::{Slot, X};
use crate::base::entry::{Entry, Real, times_power_of_two};
use crate::linalg::closed_forms::ClosedForm;
use crate::linalg::structure::Structure;
use num_complex::Complex;
use num_traits::Zero;

impl<T: Entry> Dense<'_, T> {
    /// Remembers those diagonals of the argument.
    pub(super) fn record_bands(&mut self) {
        for index in 0..self.shape.n {
            self.bands[0][index] = self.slots[X][self.shape.at(index, index)];
            if index > 0 {
                self.bands[1][index] = self.slots[X][self.beside_diagonal(index)];
            }
        }
    }

    /// See [`Hints::restore_triangular_diagonals`](crate::backend::Hints::restore_triangular_diagonals).
    pub(super) fn restore_bands(
        &mut self,
        slot: Slot,
        form: &dyn ClosedForm<T::Real>,
        halvings: u32,
        shift: Complex<T::Real>,
    ) {
        let scaled = |z| times_power_of_two(T::from_complex(z), -(halvings as i32)).to_complex();
        let mut previous = shift;
        for index in 0..self.shape.n {
            let eigenvalue = scaled(self.bands[0][index].to_complex() - shift);
            let offset = self.offset[index * T::PARTS] == T::Real::ONE;
            self.slots[slot][self.shape.at(index, index)] =
                T::from_complex(form.diagonal(eigenvalue, offset));
            if index > 0 {
                let coupling = scaled(self.bands[1][index].to_complex());
                self.slots[slot][self.beside_diagonal(index)] =
                    T::from_complex(match coupling.is_zero() {
                        true => coupling,
                        false => form.corner(previous, coupling, eigenvalue),
                    });
            }
            previous = eigenvalue;
        }
    }

    /// The entry that couples `index − 1` and `index`.
    fn beside_diagonal(&self, index: usize) -> usize {
        match self.structure {
            Structure::Lower => self.shape.at(index, index - 1),
            _ => self.shape.at(index - 1, index),
        }
    }
}
