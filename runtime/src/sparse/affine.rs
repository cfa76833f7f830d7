//! factor·A + shift·I, or the same with the adjoint.

use super::engine::Engine;
use super::operator::multiply;
use super::{Number, Operator, Properties, kernels};
use crate::base::Error;

pub struct Affine<'a, T> {
    pub engine: &'a Engine<'a, T>,
    /// Only for an operator that has one.
    pub adjoint: bool,
    pub factor: f64,
    pub shift: f64,
}

impl<T: Number> Affine<'_, T> {
    fn product(&self, adjoint: bool, x: &[T], y: &mut [T]) -> bool {
        let engine = self.engine;
        if !adjoint || engine.properties.is_hermitian() {
            multiply(engine.operator, engine.settings.threads, x, y);
        } else if !engine.operator.apply_adjoint(x, y) {
            return false;
        }
        if self.factor != 1.0 {
            kernels::scale(y, self.factor.into());
        }
        if self.shift != 0.0 {
            kernels::add(y, self.shift.into(), x);
        }
        true
    }
}

impl<T: Number> Operator for Affine<'_, T> {
    type Scalar = T;

    fn size(&self) -> usize {
        self.engine.n
    }

    fn apply(&self, x: &[T], y: &mut [T]) {
        self.product(self.adjoint, x, y);
    }

    fn apply_adjoint(&self, x: &[T], y: &mut [T]) -> bool {
        self.product(!self.adjoint, x, y)
    }

    fn properties(&self) -> Result<Properties, Error> {
        let (known, &Self { factor, shift, .. }) = (self.engine.properties, self);
        let image = |bounds: [f64; 2], factor: f64, shift: f64| {
            let [a, b] = bounds.map(|end| factor * end + shift);
            [a.min(b), a.max(b)]
        };
        let mirror = if self.adjoint { -factor } else { factor };
        Ok(Properties {
            real: known.real.map(|bounds| image(bounds, factor, shift)),
            imaginary: known.imaginary.map(|bounds| image(bounds, mirror, 0.0)),
            disc: known.disc.map(|(centre, radius)| {
                (
                    faer::c64::new(factor * centre.re + shift, mirror * centre.im),
                    factor.abs() * radius,
                )
            }),
            ellipse: known.ellipse.map(|ellipse| super::operator::Ellipse {
                centre: factor * ellipse.centre + shift,
                halves: ellipse.halves.map(|half| factor.abs() * half),
            }),
        })
    }

    fn offset(&self) -> usize {
        self.engine.operator.offset()
    }

    fn sum(&self, partial: &mut [f64]) {
        self.engine.operator.sum(partial);
    }

    fn stored_entries(&self) -> Option<usize> {
        Some(
            self.engine.operator.stored_entries()?
                + if self.shift == 0.0 { 0 } else { self.engine.n },
        )
    }

    fn visit_entries(&self, visit: &mut dyn FnMut(usize, usize, T)) {
        self.engine
            .operator
            .visit_entries(&mut |row, column, value| match self.adjoint {
                true => visit(column, row, value.conjugated().times_real(self.factor)),
                false => visit(row, column, value.times_real(self.factor)),
            });
        if self.shift != 0.0 {
            (0..self.engine.n).for_each(|row| visit(row, row, T::of_wide(self.shift.into())));
        }
    }
}
