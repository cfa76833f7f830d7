//! The probe of a group's results, with a member in each lane, so that each gets its own verdict.
//!
//! It multiplies by the transposes, whose rows are the columns that lie together in memory.
#![allow(unsafe_code)]

use super::backend::{Group, combine};
use super::device::Address;
use super::kernels::{Blocks, NULL, Shape};
use crate::backend::Slot;
use crate::backend::probe::{ARGUMENT, Probe, Register, start_entry};
use crate::base::entry::{Entry, Real};
use crate::functions::SchemeFunction;
use crate::functions::doubt::Run;

const LANES: usize = 128;

struct Lanes<'a, T> {
    group: &'a Group<'a, T>,
    argument: Slot,
    /// The member in the first lane, and those from there on. Lanes beyond them repeat the last.
    first: usize,
    shape: Shape,
}

/// Whether each member's result is in doubt, where it `is_asked`. The group works in `T`, has its arguments in
/// this slot, and has no more use for its vectors.
pub fn doubts<T: Entry>(
    group: &Group<T>,
    argument: Slot,
    (function, run): (SchemeFunction, Run),
    is_asked: &[bool],
) -> Vec<bool> {
    let mut all = Vec::new();
    for asked in is_asked.chunks(LANES) {
        let (first, count) = (all.len(), asked.len());
        let shape = Shape {
            count,
            ..group.shape
        };
        let mut doubts = [T::Real::ZERO; LANES];
        if asked.contains(&true) {
            let probe = &mut Lanes {
                group,
                argument,
                first,
                shape,
            };
            doubts = function.doubts_in_lanes(run, probe);
        }
        all.extend((asked.iter().zip(doubts)).map(|(&asked, doubt)| asked && doubt > Real::ZERO));
    }
    all
}

impl<T: Entry> Lanes<'_, T> {
    fn matrix(&self, slot: Slot) -> Address {
        let slot = [slot, self.argument][usize::from(slot == ARGUMENT)];
        self.group.at(slot) + (self.first * self.shape.stride * size_of::<T>()) as Address
    }

    /// Vectors as matrices of one row.
    fn row(&self) -> Shape {
        Shape {
            rows: 1,
            stride: self.shape.columns,
            ..self.shape
        }
    }

    fn product(&self, target: Register, matrix: Slot, source: Register, disturbs: i32) {
        let (kernel, vectors) = (("matfun_apply", Blocks::Columns), self.group.vectors);
        let (target, matrix, source) = (vectors[target], self.matrix(matrix), vectors[source]);
        // SAFETY: the slot and the vectors hold these members.
        unsafe {
            (self.group.kernels).launch(kernel, self.shape, &[&target, &matrix, &source, &disturbs])
        }
    }

    fn norms(&self, matrices: Address, shape: Shape) -> [T::Real; LANES] {
        let kernel = ("matfun_measure", Blocks::Columns);
        // SAFETY: both callers give a buffer of the group with its own shape.
        let facts = unsafe { (self.group.kernels).ask(kernel, shape, &[&matrices, &NULL]) };
        std::array::from_fn(|lane| Real::of(facts[lane.min(shape.count - 1)][0]))
    }
}

impl<T: Entry> Probe for Lanes<'_, T> {
    type Real = T::Real;
    type Lanes = [T::Real; LANES];

    fn start(&mut self, target: Register, factor: Self::Lanes) {
        let (n, kernels) = (self.shape.columns, self.group.kernels);
        let entry = |at| T::from_complex((start_entry::<T::Real>(at % n) * factor[at / n]).into());
        let entries = Vec::from_iter((0..n * self.shape.count).map(entry));
        // SAFETY: a vector has a column for each member.
        kernels.attempt(|| unsafe { kernels.device.upload(self.group.vectors[target], &entries) });
    }

    fn apply(&mut self, target: Register, matrix: Slot, source: Register) {
        self.product(target, matrix, source, 0);
    }

    fn disturb(&mut self, target: Register, source: Register) {
        self.product(target, ARGUMENT, source, 1);
    }

    fn subtract(&mut self, target: Register, source: Register, factor: T::Real) {
        let vectors = [target, source].map(|register| self.group.vectors[register]);
        let list = [T::Real::ONE, -factor];
        let sums = [(vectors[0], &list[..])].into_iter();
        // SAFETY: a vector has a column for each member.
        unsafe { combine(self.group.kernels, self.row(), &vectors, sums) }
    }

    fn length(&self, vector: Register) -> Self::Lanes {
        self.norms(self.group.vectors[vector], self.row())
    }

    fn norm(&self, matrix: Slot) -> Self::Lanes {
        self.norms(self.matrix(matrix), self.shape)
    }
}
