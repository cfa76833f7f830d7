//! The memory of the balls, their entries and their norms.

use super::bound::{Bound, ROUNDOFF};
use super::passes::{largest, modulus, sum, vectorised};
use crate::backend::Slot;
#[cfg(feature = "alloc")]
use crate::backend::extended::{EQUIVALENT_SIZE, Extended};
use crate::base::entry::Entry;
#[cfg(feature = "alloc")]
use crate::base::{Error, Team};
use crate::base::{Shape, Threads};
#[cfg(feature = "alloc")]
use crate::linalg::double_double::DoubleDouble;
use crate::linalg::large::Large;
use crate::linalg::solve::{System, solve};
use crate::linalg::structure::Structure;
use core::marker::PhantomData;
use num_complex::Complex64;

/// φ₁₀ takes this many slots.
pub const MOST_BALLS: usize = 20;
const SCRATCH_PLANES: usize = 3;

/// The planes for this many slots, with the scratch and the pattern.
pub const fn planes(slots: usize, parts: usize) -> usize {
    slots * (parts + 1) + SCRATCH_PLANES + 1
}

pub struct Balls<'a, T> {
    pub n: usize,
    /// The distance between planes.
    pub(super) stride: usize,
    pub(super) slots: [&'a mut [f64]; MOST_BALLS],
    pub(super) scratch: &'a mut [f64],
    /// A bit for each entry, set where a walk of one step or more leads from its row to its column.
    pattern: &'a mut [u64],
    is_full: bool,
    #[cfg(feature = "alloc")]
    pub(super) wide: Option<Extended>,
    pub(super) large: Large<f64>,
    pub(super) threads: Threads,
    entry: PhantomData<T>,
}

impl<'a, T: Entry<Real = f64>> Balls<'a, T> {
    pub const IS_COMPLEX: bool = T::PARTS == 2;

    /// For n ≥ 1. The memory has room for the [`planes`] of these slots.
    pub fn new(
        n: usize,
        slots: usize,
        mut memory: &'a mut [f64],
        large: Large<f64>,
        threads: Threads,
    ) -> Self {
        let stride = memory.len() / planes(slots, T::PARTS);
        let mut take = |planes| memory.split_off_mut(..planes * stride).unwrap_or_default();
        Self {
            n,
            stride,
            scratch: take(SCRATCH_PLANES),
            pattern: bytemuck::cast_slice_mut(take(1)),
            slots: core::array::from_fn(|slot| take(if slot < slots { T::PARTS + 1 } else { 0 })),
            is_full: true,
            #[cfg(feature = "alloc")]
            wide: None,
            large,
            threads: large.map_or(Threads(1), |large| large.team(threads, n).threads),
            entry: PhantomData,
        }
    }

    /// Carries the midpoints in double-double from here on.
    #[cfg(feature = "alloc")]
    pub fn double_the_precision(&mut self, threads: Threads) -> Result<(), Error> {
        let slots = self.slots.iter().filter(|slot| !slot.is_empty()).count();
        let team = (self.large).map_or(Team::ALONE, |large| {
            large.team(threads, EQUIVALENT_SIZE * self.n)
        });
        self.wide = Some(Extended::new(self.n, T::PARTS, slots, team)?);
        (0..slots).for_each(|slot| self.raise(slot));
        Ok(())
    }

    pub fn is_wide(&self) -> bool {
        #[cfg(feature = "alloc")]
        return self.wide.is_some();
        #[cfg(not(feature = "alloc"))]
        false
    }

    /// Takes the planes for the whole midpoints.
    fn raise(&mut self, _slot: Slot) {
        #[cfg(feature = "alloc")]
        if let Some(wide) = &mut self.wide {
            let planes = self.slots[_slot].chunks(self.stride).skip(1);
            let highs = planes.flat_map(|plane| &plane[..self.n * self.n]);
            (wide.entries_mut(_slot).iter_mut().zip(highs))
                .for_each(|(entry, &high)| *entry = high.into());
        }
    }

    /// target ← source, whose midpoints are `f64`. Unlike a combination, it leaves a radius of 0 as it is.
    pub fn duplicate(&mut self, target: Slot, source: Slot) {
        let copy = core::mem::take(&mut self.slots[target]);
        copy.copy_from_slice(self.slots[source]);
        self.slots[target] = copy;
        self.raise(target);
    }

    /// γ: a sum of this many products errs by at most γ times the sum of their moduli, in any order.
    pub fn rounding(&self, terms: usize) -> f64 {
        let wide = (terms + 8) as f64 * ROUNDOFF;
        if self.is_wide() {
            2.0 * wide * wide
        } else {
            (terms + 1) as f64 * ROUNDOFF
        }
    }

    /// The same for an entry of a product with an addend. A complex one has such an error in each part.
    pub fn product_rounding(&self) -> f64 {
        self.rounding(T::PARTS * self.n + 1) * if Self::IS_COMPLEX { 1.5 } else { 1.0 }
    }

    /// This factor makes up for the 2n + 30 roundings that a radius or a norm may pass through.
    pub(super) fn margin(&self) -> f64 {
        1.0 + (4 * self.n + 32) as f64 * ROUNDOFF
    }

    /// The radii, the real parts and the imaginary parts. For real balls the last are the real parts again.
    #[inline(always)]
    pub fn planes(&self, slot: Slot) -> [&[f64]; 3] {
        let plane = |index: usize| &self.slots[slot][index * self.stride..][..self.n * self.n];
        [plane(0), plane(1), plane(T::PARTS)]
    }

    /// A midpoint in `f64` and a radius, for the entry at this place in a plane.
    #[inline(always)]
    pub fn get(&self, slot: Slot, at: usize) -> (Complex64, f64) {
        let planes = &*self.slots[slot];
        let im = if Self::IS_COMPLEX {
            planes[2 * self.stride + at]
        } else {
            0.0
        };
        let midpoint = Complex64::new(planes[self.stride + at], im);
        #[cfg(feature = "alloc")]
        if let Some(wide) = &self.wide {
            let lows = wide.entries(slot)[at..].iter().step_by(self.n * self.n);
            return (
                midpoint,
                lows.fold(planes[at], |radius, entry| match entry.1.abs() {
                    0.0 => radius,
                    low => Bound::above(radius + low).0,
                }),
            );
        }
        (midpoint, planes[at])
    }

    #[inline(always)]
    pub fn set(&mut self, slot: Slot, at: usize, (midpoint, radius): (Complex64, f64)) {
        self.slots[slot][at] = radius;
        for (part, value) in [midpoint.re, midpoint.im]
            .into_iter()
            .enumerate()
            .take(T::PARTS)
        {
            self.slots[slot][(part + 1) * self.stride + at] = value;
            #[cfg(feature = "alloc")]
            if let Some(wide) = &mut self.wide {
                wide.entries_mut(slot)[part * self.n * self.n + at] = DoubleDouble::from(value);
            }
        }
    }

    /// Sets each midpoint, and leaves the radii.
    #[inline]
    pub fn load(&mut self, slot: Slot, midpoints: impl Iterator<Item = Complex64> + Clone) {
        let planes = self.slots[slot].chunks_mut(self.stride).skip(1);
        for (plane, is_real) in planes.zip([true, false]) {
            (plane.iter_mut().zip(midpoints.clone()))
                .for_each(|(part, z)| *part = if is_real { z.re } else { z.im });
        }
        self.raise(slot);
    }

    pub fn radii(&mut self, slot: Slot) -> &mut [f64] {
        &mut self.slots[slot][..self.n * self.n]
    }

    /// The largest radius, and the largest real or imaginary part of a midpoint.
    pub fn extent(&self, slot: Slot) -> [f64; 2] {
        let [radii, re, im] = self.planes(slot);
        let parts = if Self::IS_COMPLEX {
            largest(re).and(largest(im))
        } else {
            largest(re)
        };
        [largest(radii).0, parts.0]
    }

    /// The Frobenius norms of the radii and of the midpoints.
    pub fn frobenius(&self, slot: Slot) -> [Bound; 2] {
        let margin = Bound(1.0 + (2 * self.n * self.n + 16) as f64 * ROUNDOFF);
        let squares = |plane| {
            Bound::above(vectorised(
                #[inline(always)]
                || sum(plane, |x| x * x),
            )) * margin
        };
        let [radii, re, im] = self.planes(slot);
        let midpoints = if Self::IS_COMPLEX {
            squares(re) + squares(im)
        } else {
            squares(re)
        };
        [squares(radii).root(), midpoints.root()]
    }

    /// At least the sum of the moduli in each column of each member.
    pub(super) fn column_norm(&self, slot: Slot) -> Bound {
        let (n, [radii, re, im]) = (self.n, self.planes(slot));
        let most = vectorised(
            #[inline(always)]
            || {
                let mut most = Bound(0.0);
                for start in (0..n).map(|column| column * n) {
                    let imaginary = if Self::IS_COMPLEX {
                        sum(&im[start..][..n], f64::abs)
                    } else {
                        0.0
                    };
                    let others =
                        sum(&radii[start..][..n], f64::abs) + sum(&re[start..][..n], f64::abs);
                    most = most.and(Bound(others + imaginary));
                }
                most
            },
        );
        most * Bound(self.margin())
    }

    /// At least the largest eigenvalue of the Hermitian part of each member, by Gershgorin's discs, but for one rounding.
    pub fn logarithmic_norm(&self, slot: Slot) -> f64 {
        let (n, [radii, re, im]) = (self.n, self.planes(slot));
        // The 2-norm of the low parts, if there are any.
        let lows = Bound(self.extent(slot)[1]) * Bound(2.0 * n as f64 * ROUNDOFF);
        let disc = |column: usize| {
            let (mut twice, centre) = (0.0, column * (n + 1));
            for row in 0..n {
                let (here, there) = (row + column * n, column + row * n);
                let size = modulus(Self::IS_COMPLEX, re[here] + re[there], im[here] - im[there]);
                twice += if row == column { 0.0 } else { size } + (radii[here] + radii[there]);
            }
            re[centre] + (Bound(twice) * Bound(self.margin() / 2.0) + lows).0
        };
        let larger = |most: f64, next: f64| {
            if next > most || next.is_nan() {
                next
            } else {
                most
            }
        };
        (0..n).map(disc).fold(f64::NEG_INFINITY, larger)
    }

    /// Finds the entries that a power of a member can fill, by Warshall's closure.
    pub fn find_pattern(&mut self, slot: Slot) {
        let (n, words, slots) = (self.n, self.n.div_ceil(64), &*self.slots[slot]);
        // Most matrices have steps to and from their first row.
        let is_hub =
            |other| slots[self.stride + other] != 0.0 && slots[self.stride + other * n] != 0.0;
        self.is_full = n > 1 && (1..n).all(is_hub);
        if self.is_full {
            return;
        }
        self.pattern[..n * words].fill(0);
        for column in 0..n {
            for row in 0..n {
                let is_step = (0..=T::PARTS)
                    .any(|plane| slots[plane * self.stride + row + column * n] != 0.0);
                self.pattern[column * words + row / 64] |= u64::from(is_step) << (row % 64);
            }
        }
        for via in 0..n {
            for column in 0..n {
                if self.is_reached(via, column) {
                    (0..words).for_each(|word| {
                        self.pattern[column * words + word] |= self.pattern[via * words + word]
                    });
                }
            }
        }
        self.is_full = self.pattern[..n * words]
            .iter()
            .map(|word| word.count_ones() as usize)
            .sum::<usize>()
            == n * n;
    }

    #[inline(always)]
    pub fn is_reached(&self, row: usize, column: usize) -> bool {
        self.is_full || self.pattern[column * self.n.div_ceil(64) + row / 64] >> (row % 64) & 1 == 1
    }

    /// Sets the entries off the diagonal that are zero in each function of the matrix that gave the pattern.
    pub fn confine(&mut self, slot: Slot) {
        for column in 0..if self.is_full { 0 } else { self.n } {
            for row in 0..self.n {
                if row != column && !self.is_reached(row, column) {
                    self.set(slot, row + column * self.n, Default::default());
                }
            }
        }
    }

    /// Adds to each radius.
    pub fn widen(&mut self, slot: Slot, error: Bound) {
        let radii = self.radii(slot);
        vectorised(
            #[inline(always)]
            || {
                for radius in radii {
                    *radius = (Bound(*radius) + error).0;
                }
            },
        );
    }

    /// Lowers each radius to a bound of every entry's error.
    pub fn narrow(&mut self, slot: Slot, error: Bound) {
        let radii = self.radii(slot);
        vectorised(
            #[inline(always)]
            || {
                for radius in radii {
                    *radius = if error.0 < *radius { error.0 } else { *radius };
                }
            },
        );
    }

    /// target ← a point near the inverse of the source's midpoint, of which nothing is proved.
    pub fn guess_inverse(&mut self, target: Slot, source: Slot, large: Large<T>) {
        let n = self.n;
        let (room, scratch) = (
            core::mem::take(&mut self.slots[target]),
            core::mem::take(&mut self.scratch),
        );
        let matrix = bytemuck::cast_slice_mut(&mut room[..T::PARTS * n * n]);
        let inverse: &mut [T] = bytemuck::cast_slice_mut(&mut scratch[..T::PARTS * n * n]);
        for at in 0..n * n {
            matrix[at] = T::from_complex(self.get(source, at).0);
            inverse[at] = T::from_complex(f64::from(at % (n + 1) == 0).into());
        }
        let system = System {
            target: &mut *inverse,
            matrix,
            shape: Shape::packed(n),
            structure: Structure::General,
        };
        match large {
            Some(large) => large.solve(system, self.threads),
            None => solve(system),
        }
        self.slots[target] = room;
        (0..n * n).for_each(|at| self.set(target, at, (inverse[at].to_complex(), 0.0)));
        self.scratch = scratch;
    }
}
