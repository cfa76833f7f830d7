//! The probe of matrices in slices.

use super::Dense;
use crate::backend::Slot;
use crate::backend::probe::{ARGUMENT, Probe, REGISTERS, Register, start_entry};
use crate::base::entry::{Entry, Real, reals, reals_mut, size};
use crate::base::simd::Vector;
use crate::base::{Shape, Team};
use crate::linalg::passes;
use crate::linalg::product::multiply_block;
#[cfg(feature = "alloc")]
use num_complex::Complex;
use num_traits::Float;

pub struct DenseProbe<'a, T: Entry> {
    /// Packed, whatever the shape of the slots.
    pub argument: &'a [T],
    pub slots: &'a [&'a mut [T]],
    pub shape: Shape,
    pub vectors: [&'a mut [T]; REGISTERS],
    /// Norms that need no further pass.
    pub known: &'a [(Slot, T::Real)],
}

impl<T: Entry> Dense<'_, T> {
    /// For a backend whose work is done, as the probe takes its vectors.
    pub fn probe<'a>(
        &'a mut self,
        argument: &'a [T],
        spare: &'a mut [T],
        known: &'a [(Slot, T::Real)],
    ) -> DenseProbe<'a, T> {
        let [diagonal, beside] = &mut self.bands;
        DenseProbe {
            argument,
            slots: self.slots,
            shape: self.shape,
            vectors: [
                bytemuck::cast_slice_mut(self.offset),
                diagonal,
                beside,
                spare,
            ],
            known,
        }
    }
}

impl<'a, T: Entry> DenseProbe<'a, T> {
    fn matrix(&self, slot: Slot) -> (&'a [T], Shape) {
        match slot {
            ARGUMENT => (self.argument, Shape::packed(self.shape.n)),
            _ => (self.slots[slot], self.shape),
        }
    }
}

impl<T: Entry> Probe for DenseProbe<'_, T> {
    type Real = T::Real;
    type Lanes = T::Real;

    fn start(&mut self, target: Register, factor: T::Real) {
        for (index, entry) in self.vectors[target].iter_mut().enumerate() {
            *entry = T::from_complex((start_entry::<T::Real>(index) * factor).into());
        }
    }

    fn apply(&mut self, target: Register, matrix: Slot, source: Register) {
        let ((matrix, shape), product) = (
            self.matrix(matrix),
            core::mem::take(&mut self.vectors[target]),
        );
        multiply_block(product, matrix, self.vectors[source], shape, 1);
        self.vectors[target] = product;
    }

    #[cfg(feature = "alloc")]
    fn disturb(&mut self, target: Register, source: Register) {
        let (sums, n) = (core::mem::take(&mut self.vectors[target]), self.shape.n);
        let source = &*self.vectors[source];
        reals_mut(sums).fill(Real::ZERO);
        for (column, &factor) in self.argument.chunks(n).zip(source) {
            for (sum, &entry) in sums.iter_mut().zip(column) {
                *sum = T::from_complex(sum.to_complex() + size(entry) * size(factor));
            }
        }
        for (sum, &entry) in sums.iter_mut().zip(source) {
            let (z, length) = (entry.to_complex(), sum.to_complex().re);
            *sum = T::from_complex(Complex::new(length.copysign(z.re), length.copysign(z.im)));
        }
        self.vectors[target] = sums;
    }

    fn subtract(&mut self, target: Register, source: Register, factor: T::Real) {
        let difference = core::mem::take(&mut self.vectors[target]);
        for (part, &term) in reals_mut(difference)
            .iter_mut()
            .zip(reals(self.vectors[source]))
        {
            *part = *part - factor * term;
        }
        self.vectors[target] = difference;
    }

    fn length(&self, vector: Register) -> T::Real {
        let sizes = self.vectors[vector].iter().map(|&entry| size(entry));
        let zero = T::Real::ZERO;
        let (largest, total) = sizes.fold((zero, zero), |(most, sum), size| {
            (size.larger(most), sum + size)
        });
        if total.is_nan() { total } else { largest }
    }

    fn norm(&self, matrix: Slot) -> T::Real {
        match self.known.iter().find(|known| known.0 == matrix) {
            Some(known) => known.1,
            None => passes::norm(self.matrix(matrix), None, Team::ALONE),
        }
    }
}
