//! Products and sums of balls, each with the bound on its own rounding.

use super::bound::{Bound, UNDERFLOW};
use super::passes::{Combination, largest, modulus, vectorised};
use super::store::Balls;
#[cfg(feature = "alloc")]
use crate::backend::extended::Extended;
use crate::backend::{Backend, Slot, Sum};
use crate::base::Shape;
use crate::base::entry::{Entry, size};
use crate::base::simd::dispatch;
use crate::linalg::product::{Product, multiply};
use crate::linalg::structure::Structure;
use core::mem::take;
use num_complex::Complex64;

/// The doubling of φ₁₀ has this many.
const MOST_SOURCES: usize = 10;

impl<T: Entry<Real = f64>> Balls<'_, T> {
    fn multiply_planes(&self, target: &mut [f64], [left, right]: [&[f64]; 2], add: bool) {
        let (shape, structure) = (Shape::packed(self.n), Structure::General);
        let (target, left, right) = (
            &mut target[..shape.len()],
            &left[..shape.len()],
            &right[..shape.len()],
        );
        let product = Product {
            target,
            left,
            right,
            shape,
            structure,
            add,
        };
        match self.large {
            Some(large) => large.multiply(product, self.threads),
            None => multiply(product),
        }
    }

    /// In double-double, runs an operation on the midpoints and copies the high parts of its targets.
    #[cfg(feature = "alloc")]
    fn on_wide(&mut self, targets: &[Slot], operation: impl FnOnce(&mut Extended)) {
        let Some(wide) = &mut self.wide else { return };
        operation(wide);
        for &target in targets {
            let planes = self.slots[target].chunks_mut(self.stride).skip(1);
            let highs = planes.flat_map(|plane| &mut plane[..self.n * self.n]);
            highs
                .zip(wide.entries(target))
                .for_each(|(high, entry)| *high = entry.0);
        }
    }

    /// Changes an entry in the planes alone.
    #[inline(always)]
    fn update(
        &mut self,
        slot: Slot,
        at: usize,
        change: impl Fn(Complex64, Bound) -> (Complex64, Bound),
    ) {
        let (planes, stride) = (&mut *self.slots[slot], self.stride);
        let im = if Self::IS_COMPLEX {
            planes[2 * stride + at]
        } else {
            0.0
        };
        let (midpoint, radius) = change(Complex64::new(planes[stride + at], im), Bound(planes[at]));
        planes[T::PARTS * stride + at] = midpoint.im;
        (planes[stride + at], planes[at]) = (midpoint.re, radius.0);
    }

    /// target ← sourceᴴ.
    #[cfg(feature = "std")]
    pub fn adjoint(&mut self, target: Slot, source: Slot) {
        let n = self.n;
        for (row, column) in (0..n).flat_map(|column| (0..n).map(move |row| (row, column))) {
            let [radius, re, im] = self.planes(source).map(|plane| plane[column + row * n]);
            self.update(target, row + column * n, |_, _| {
                (Complex64::new(re, -im), Bound(radius))
            });
        }
        self.on_wide(&[], |wide| wide.adjoint(target, source));
    }

    fn combine_in_planes<const SUMS: usize>(
        &mut self,
        sources: &[Slot],
        targets: [Slot; 3],
        weights: &[[[f64; 3]; 3]],
    ) {
        let (slots, layout) = (&mut self.slots[..], (self.n * self.n, self.stride));
        if const { Self::IS_COMPLEX } {
            dispatch(Combination::<true, SUMS> {
                slots,
                layout,
                sources,
                targets,
                weights,
            });
        } else {
            dispatch(Combination::<false, SUMS> {
                slots,
                layout,
                sources,
                targets,
                weights,
            });
        }
    }
}

/// Whether a product with it is exact, but for underflow.
fn is_power_of_two(factor: f64) -> bool {
    factor.to_bits() << 12 == 0
}

impl<T: Entry<Real = f64>> Backend for Balls<'_, T> {
    type Real = f64;
    type Lanes = f64;

    /// For A ± R times B ± S, plus C ± Q, the radius is |A|·(γ|B| + S) + R·(|B| + S) + γ|C| + Q + η.
    fn multiply(&mut self, target: Slot, left: Slot, right: Slot, add: bool) {
        let (length, stride) = (self.n * self.n, self.stride);
        let (gamma, margin) = (self.product_rounding(), self.margin());
        let (result, scratch) = (take(&mut self.slots[target]), take(&mut self.scratch));
        let (radii, midpoints) = result.split_at_mut(stride);
        let ([r, a_re, a_im], [s, b_re, b_im]) = (self.planes(left), self.planes(right));
        let (sizes, rest) = scratch.split_at_mut(stride);
        let (errors, members) = rest.split_at_mut(stride);
        vectorised(
            #[inline(always)]
            || {
                let (c_re, c_im) = (
                    &midpoints[..length],
                    &midpoints[(T::PARTS - 1) * stride..][..length],
                );
                for ((size, &re), &im) in sizes.iter_mut().zip(a_re).zip(a_im) {
                    *size = modulus(Self::IS_COMPLEX, re, im);
                }
                for ((((error, member), &s), &re), &im) in errors
                    .iter_mut()
                    .zip(&mut *members)
                    .zip(s)
                    .zip(b_re)
                    .zip(b_im)
                {
                    let size = modulus(Self::IS_COMPLEX, re, im);
                    (*error, *member) = (
                        (gamma * size + s) * margin + UNDERFLOW,
                        (size + s) * margin + UNDERFLOW,
                    );
                }
                for ((radius, &re), &im) in radii.iter_mut().zip(c_re).zip(c_im) {
                    let addend = (gamma * modulus(Self::IS_COMPLEX, re, im) + *radius) * margin;
                    *radius = if add { addend } else { 0.0 } + UNDERFLOW;
                }
            },
        );
        self.multiply_planes(radii, [sizes, errors], true);
        if r[0] != 0.0 || largest(r).0 != 0.0 {
            self.multiply_planes(radii, [r, members], true);
        }
        if !self.is_wide() {
            self.multiply_planes(midpoints, [a_re, b_re], add);
            if Self::IS_COMPLEX {
                sizes
                    .iter_mut()
                    .zip(a_im)
                    .for_each(|(negated, im)| *negated = -im);
                self.multiply_planes(midpoints, [sizes, b_im], true);
                self.multiply_planes(&mut midpoints[stride..], [a_re, b_im], add);
                self.multiply_planes(&mut midpoints[stride..], [a_im, b_re], true);
            }
        }
        (self.slots[target], self.scratch) = (result, scratch);
        #[cfg(feature = "alloc")]
        self.on_wide(&[target], |wide| wide.multiply(target, left, right, add));
    }

    /// The radius of Σ c·(A ± R) is Σ |c|·(R + γ|A|) + η.
    fn combine(&mut self, sources: &[Slot], sums: &[Sum<'_, f64>]) {
        let (mut weights, mut targets) = ([[[0.0; 3]; 3]; MOST_SOURCES], [0; 3]);
        for (index, &(target, list)) in sums.iter().enumerate() {
            let terms = list
                .iter()
                .take(sources.len())
                .enumerate()
                .filter(|term| *term.1 != 0.0);
            let count = terms.clone().count();
            for (source, &factor) in terms {
                let of_radius = Bound(factor.abs()) * Bound(self.margin());
                let is_exact = count == 1 && is_power_of_two(factor);
                let of_size = if is_exact {
                    Bound(0.0)
                } else {
                    of_radius * Bound(self.rounding(count))
                };
                weights[source][index] = [factor, of_radius.0, of_size.0];
            }
            targets[index] = target;
        }
        match sums.len() {
            1 => self.combine_in_planes::<1>(sources, targets, &weights),
            2 => self.combine_in_planes::<2>(sources, targets, &weights),
            _ => self.combine_in_planes::<3>(sources, targets, &weights),
        }
        #[cfg(feature = "alloc")]
        self.on_wide(&targets[..sums.len()], |wide| wide.combine(sources, sums));
    }

    fn scale(&mut self, slot: Slot, factor: f64) {
        self.combine(&[slot], &[(slot, &[factor])]);
    }

    fn scale_complex(&mut self, slot: Slot, factor: Complex64) {
        let is_exact = factor.re == 0.0 && is_power_of_two(factor.im);
        let gamma = Bound(if is_exact { 0.0 } else { self.rounding(2) });
        for at in 0..self.n * self.n {
            self.update(slot, at, |midpoint, radius| {
                let error = radius + gamma * Bound::above(size(midpoint));
                (midpoint * factor, Bound::above(size(factor)) * error)
            });
        }
        #[cfg(feature = "alloc")]
        self.on_wide(&[slot], |wide| wide.scale_complex(slot, factor));
    }

    fn add_identity(&mut self, slot: Slot, multiple: Complex64) {
        let gamma = Bound(self.rounding(0));
        for at in (0..self.n * self.n).step_by(self.n + 1) {
            self.update(slot, at, |midpoint, radius| {
                (
                    midpoint + multiple,
                    radius + gamma * Bound::above(size(midpoint) + size(multiple)),
                )
            });
        }
        #[cfg(feature = "alloc")]
        self.on_wide(&[slot], |wide| wide.add_identity(slot, multiple));
    }

    /// A bound for every member.
    fn norm(&self, slot: Slot) -> f64 {
        self.column_norm(slot).0
    }

    fn mean_diagonal(&self, slot: Slot) -> Complex64 {
        (0..self.n)
            .map(|index| self.get(slot, index * (self.n + 1)).0 / self.n as f64)
            .sum()
    }

    fn masked_move(&mut self, target: Slot, source: Slot, _: f64) {
        self.slots.swap(target, source);
        #[cfg(feature = "alloc")]
        self.on_wide(&[], |wide| wide.masked_move(target, source, 0.0));
    }
}
