//! The part D of a split matrix and its exponentials, which have at most two entries in a row.

use crate::base::entry::{Entry, Real, size};
use num_complex::Complex;
use num_traits::Float;

/// Row i has `own[i]` on the diagonal. For oscillators it also has `cross[i]` half the size away.
pub struct Sparse<R> {
    own: Vec<Complex<R>>,
    cross: Vec<Complex<R>>,
}

impl<R: Real> Sparse<R> {
    /// Takes D out of a packed column-major matrix, and leaves B. `transposed` says that the
    /// caller's matrix is the transpose of this one.
    pub fn take<T: Entry<Real = R>>(
        a: &mut [T],
        n: usize,
        oscillators: bool,
        transposed: bool,
    ) -> Self {
        let mut take = |at: usize, value: Option<Complex<R>>| {
            let value = value.unwrap_or(a[at].to_complex());
            a[at] = T::from_complex(a[at].to_complex() - value);
            value
        };
        if !oscillators {
            return Self {
                own: (0..n).map(|i| take(i + i * n, None)).collect(),
                cross: Vec::new(),
            };
        }
        let unit = |i: usize| ((i < n / 2) != transposed).then_some(R::ONE.into());
        let cross = (0..n)
            .map(|i| take(i + (i + n / 2) % n * n, unit(i)))
            .collect();
        Self {
            own: vec![R::ZERO.into(); n],
            cross,
        }
    }

    fn partner(&self, index: usize) -> usize {
        (index + self.own.len() / 2) % self.own.len()
    }

    /// The diagonal of a similarity that evens out the two entries of each fast oscillator.
    fn weights(&self) -> Vec<R> {
        let weight = |cross: &Complex<R>| cross.norm().max(R::ONE).sqrt().recip();
        if self.cross.is_empty() {
            vec![R::ONE; self.own.len()]
        } else {
            self.cross.iter().map(weight).collect()
        }
    }

    /// ‖D‖, ‖B‖ and a bound on ‖[D, Y]‖ / ‖Y‖, in the 1-norm after that similarity.
    pub fn sizes<T: Entry<Real = R>>(&self, b: &[T]) -> [f64; 3] {
        let weights = self.weights();
        let sum = |(column, &own): (&[T], &R)| {
            column
                .iter()
                .zip(&weights)
                .fold(R::ZERO, |sum, (&entry, &weight)| sum + size(entry) * weight)
                / own
        };
        let perturbation = b
            .chunks(weights.len())
            .zip(&weights)
            .map(sum)
            .fold(R::ZERO, Float::max);
        let largest = |sizes: &mut dyn Iterator<Item = R>| sizes.fold(R::ZERO, Float::max).widen();
        if self.cross.is_empty() {
            let gaps = &mut self
                .own
                .iter()
                .flat_map(|a| self.own.iter().map(move |b| (a - b).norm_sqr()));
            [
                largest(&mut self.own.iter().map(|d| d.norm())),
                perturbation.widen(),
                largest(gaps).sqrt(),
            ]
        } else {
            let frequency = largest(&mut weights.iter().map(|weight| weight.recip()));
            [frequency, perturbation.widen(), 2.0 * frequency]
        }
    }

    pub fn times(&self, factor: Complex<R>) -> Self {
        let times = |entries: &[Complex<R>]| entries.iter().map(|entry| entry * factor).collect();
        Self {
            own: times(&self.own),
            cross: times(&self.cross),
        }
    }

    pub fn exp(&self) -> Self {
        if self.cross.is_empty() {
            return Self {
                own: self.own.iter().map(|d| d.exp()).collect(),
                cross: Vec::new(),
            };
        }
        // D² is the diagonal of the products of partners.
        let entries = |(index, &cross): (usize, &Complex<R>)| {
            let root = (cross * self.cross[self.partner(index)]).sqrt();
            (
                root.cosh(),
                if root.norm() < R::epsilon() {
                    cross
                } else {
                    cross * root.sinh() / root
                },
            )
        };
        let (own, cross) = self.cross.iter().enumerate().map(entries).unzip();
        Self { own, cross }
    }

    /// target ← left · self · Y + right · Y · self, for constant weights.
    pub fn multiply<T: Entry<Real = R>>(&self, target: &mut [T], y: &[T], [left, right]: [R; 2]) {
        let n = self.own.len();
        let (on_left, on_right) = (self.times(left.into()), self.times(right.into()));
        for (j, target) in target.chunks_mut(n).enumerate() {
            let column = &y[j * n..][..n];
            for ((total, entry), own) in target.iter_mut().zip(column).zip(&on_left.own) {
                *total = T::from_complex((own + on_right.own[j]) * entry.to_complex());
            }
            if let Some(cross) = on_right.cross.get(self.partner(j)) {
                let below = column[n / 2..].iter().chain(column).zip(&on_left.cross);
                let beside = &y[self.partner(j) * n..][..n];
                for ((total, (below, weight)), beside) in target.iter_mut().zip(below).zip(beside) {
                    let sum = total.to_complex()
                        + weight * below.to_complex()
                        + cross * beside.to_complex();
                    *total = T::from_complex(sum);
                }
            }
        }
    }
}
