//! The backend in double-double arithmetic, which has about 106 bits and the range of `f64`.
//!
//! It is about ten times as slow as the dense one, so it serves only results that are in doubt.

use super::{Backend, Hints, LEFT, Slot, Squaring, Sum, X};
use crate::base::entry::{Entry, convert};
use crate::base::{Error, Team};
use crate::linalg::double_double::{DoubleDouble, add_product, invert, terms, zeros};
use alloc::vec::Vec;
use core::mem::take;
use num_complex::Complex64;

/// A product takes as long as a plain one of this many times the size, and so repays as many threads.
pub const EQUIVALENT_SIZE: usize = 3;

pub struct Extended {
    n: usize,
    /// Each holds the columns of the real part, and then of the imaginary part if there is one.
    /// A last one, which no algorithm names, is scratch for solves.
    slots: Vec<Vec<DoubleDouble>>,
    offset: Vec<f64>,
    team: Team,
}

impl Extended {
    /// For n ≥ 1, and entries of one or two `parts`.
    pub fn new(n: usize, parts: usize, slots: usize, team: Team) -> Result<Self, Error> {
        Ok(Self {
            n,
            slots: (0..=slots)
                .map(|_| zeros(parts * n * n))
                .collect::<Result<_, _>>()?,
            offset: alloc::vec![1.0; n],
            team,
        })
    }

    pub fn load<T: Entry<Real = f64>>(&mut self, slot: Slot, matrix: &[T]) {
        for (at, part) in self.slots[slot].iter_mut().enumerate() {
            let entry = matrix[at % matrix.len()].to_complex();
            *part = if at < matrix.len() {
                entry.re
            } else {
                entry.im
            }
            .into();
        }
    }

    pub fn store<T: Entry>(&self, slot: Slot, matrix: &mut [T]) {
        let (re, im) = self.slots[slot].split_at(matrix.len());
        for (at, entry) in matrix.iter_mut().enumerate() {
            *entry = convert(Complex64::new(
                re[at].0,
                im.get(at).map_or(0.0, |part| part.0),
            ));
        }
    }

    /// Adds a real number to each entry of the diagonal.
    pub fn add_diagonal(&mut self, slot: Slot, terms: &[f64]) {
        for (entry, &term) in self.slots[slot].iter_mut().step_by(self.n + 1).zip(terms) {
            *entry += DoubleDouble::from(term);
        }
    }

    /// target ← sourceᴴ.
    pub fn adjoint(&mut self, target: Slot, source: Slot) {
        let n = self.n;
        for at in 0..self.slots[target].len() {
            let (part, row, column) = (at / (n * n), at % n, at / n % n);
            let mirror = self.slots[source][(part * n + row) * n + column];
            self.slots[target][at] = mirror * DoubleDouble::from([1.0, -1.0][part]);
        }
    }

    pub fn entries(&self, slot: Slot) -> &[DoubleDouble] {
        &self.slots[slot]
    }

    pub fn entries_mut(&mut self, slot: Slot) -> &mut [DoubleDouble] {
        &mut self.slots[slot]
    }

    fn parts(&self, slot: Slot) -> core::slice::Chunks<'_, DoubleDouble> {
        self.slots[slot].chunks(self.n * self.n)
    }
}

impl Backend for Extended {
    type Real = f64;
    type Lanes = f64;

    fn multiply(&mut self, target: Slot, left: Slot, right: Slot, add: bool) {
        let (n, mut result) = (self.n, take(&mut self.slots[target]));
        if !add {
            result.fill(0.0.into());
        }
        let part = |index: usize| index * n * n..(index + 1) * n * n;
        for &([to, i, j], sign) in terms(result.len() / (n * n)) {
            let factors = [&self.slots[left][part(i)], &self.slots[right][part(j)]];
            add_product(&mut result[part(to)], n, sign, factors, self.team);
        }
        self.slots[target] = result;
    }

    fn combine(&mut self, sources: &[Slot], sums: &[Sum<'_, f64>]) {
        for &(target, list) in sums {
            for at in 0..self.slots[target].len() {
                let terms = sources
                    .iter()
                    .zip(list)
                    .filter(|(_, factor)| **factor != 0.0);
                self.slots[target][at] =
                    terms.fold(0.0.into(), |sum: DoubleDouble, (&source, &factor)| {
                        sum + self.slots[source][at] * DoubleDouble::from(factor)
                    });
            }
        }
    }

    fn scale(&mut self, slot: Slot, factor: f64) {
        self.combine(&[slot], &[(slot, &[factor])]);
    }

    fn scale_complex(&mut self, slot: Slot, factor: Complex64) {
        let ((re, im), [a, b]) = (
            self.slots[slot].split_at_mut(self.n * self.n),
            [factor.re, factor.im].map(DoubleDouble::from),
        );
        if im.is_empty() {
            return self.scale(slot, factor.re);
        }
        for (re, im) in re.iter_mut().zip(im) {
            (*re, *im) = (*re * a - *im * b, *im * a + *re * b);
        }
    }

    fn add_identity(&mut self, slot: Slot, multiple: Complex64) {
        let n = self.n;
        for (part, term) in self.slots[slot]
            .chunks_mut(n * n)
            .zip([multiple.re, multiple.im])
        {
            part.iter_mut()
                .step_by(n + 1)
                .for_each(|entry| *entry += DoubleDouble::from(term));
        }
    }

    fn norm(&self, slot: Slot) -> f64 {
        let sum = |column: usize| {
            let entries = self
                .parts(slot)
                .flat_map(|part| &part[column * self.n..][..self.n]);
            entries.map(|entry| entry.0.abs()).sum::<f64>()
        };
        // NaN is kept, as on the dense backend.
        let larger = |most: f64, sum: f64| {
            if sum.is_nan() || sum > most {
                sum
            } else {
                most
            }
        };
        (0..self.n).map(sum).fold(0.0, larger)
    }

    fn mean_diagonal(&self, slot: Slot) -> Complex64 {
        let mean = |part: &[DoubleDouble]| {
            part.iter()
                .step_by(self.n + 1)
                .map(|entry| entry.0 / self.n as f64)
                .sum()
        };
        let mut means = self.parts(slot).map(mean);
        Complex64::new(means.next().unwrap_or(0.0), means.next().unwrap_or(0.0))
    }

    fn solve(&mut self, target: Slot, matrix: Slot, scratch: Slot) {
        let mut inverse = take(&mut self.slots[scratch]);
        inverse.copy_from_slice(&self.slots[matrix]);
        let last = self.slots.len() - 1;
        invert(&mut inverse, self.n, &mut self.slots[last], self.team);
        self.slots[scratch] = inverse;
        self.multiply(last, scratch, target, false);
        self.slots.swap(target, last);
    }

    fn masked_move(&mut self, target: Slot, source: Slot, _: f64) {
        self.slots.swap(target, source);
    }
}

impl Squaring for Extended {
    fn square(&mut self, _: f64) {
        let n = self.n;
        for (entry, offset) in self.slots[X]
            .iter_mut()
            .step_by(n + 1)
            .zip(&mut self.offset)
        {
            if entry.0 < -0.5 {
                *entry += DoubleDouble::from(take(offset));
            }
        }
        for at in 0..self.slots[X].len() {
            self.slots[LEFT][at] = self.slots[X][at]
                * DoubleDouble::from(self.offset[at % n] + self.offset[at / n % n]);
        }
        self.multiply(LEFT, X, X, true);
        self.slots.swap(X, LEFT);
    }

    fn add_offset(&mut self, slot: Slot, multiple: f64) {
        let terms = Vec::from_iter(self.offset.iter().map(|offset| offset + multiple));
        self.add_diagonal(slot, &terms);
    }
}

impl Hints for Extended {
    fn has_overflowed(&self) -> bool {
        !self.slots[X].iter().all(|part| part.0.is_finite())
    }

    fn has_vanished(&self) -> bool {
        self.offset.iter().all(|&offset| offset == 0.0)
            && self.slots[X].iter().all(|part| part.0 == 0.0)
    }
}
