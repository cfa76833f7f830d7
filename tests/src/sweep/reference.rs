//! What a function of a problem must give, and how sensitive that is.

use std::cell::OnceCell;

use fastrand::Rng;
use rug::{Complex, Float};

use super::problem::Problem;
use super::subject::{Edge, Subject, distance_to_pole};
use crate::oracle::Precise;
use crate::oracle::eigen::{BITS, Eigen, NUDGE, modulus, number, quotient};
use crate::square::{Square, length};

/// Within 2^-ON_EDGE of the norm, only the oracle's nudge keeps an eigenvalue off the edge.
const ON_EDGE: i32 = NUDGE - 40;
/// Within 2^-CLUSTER of the norm, eigenvalues may belong to one Jordan block.
const CLUSTER: i32 = NUDGE / 9;
/// An eigenvalue is clear of the edge if this many roundings cannot take it there.
const CLEARANCE: f64 = 64.0;
const POWER_STEPS: usize = 8;

/// Where the spectrum lies in the function's domain.
#[derive(Clone, Copy, PartialEq, Debug, PartialOrd)]
pub enum Domain {
    Inside,
    /// A root has a value at zero, but no derivative.
    AtZero,
    /// Rounding decides on which side of the edge an eigenvalue falls, so any outcome is right.
    Unclear,
    Outside,
}

pub struct Reference<'a> {
    problem: &'a Problem,
    subject: Subject,
    eigen: Eigen,
    /// The size of each entry against which its changes count: the norm, except in mixed units.
    sizes: Precise,
    is_graded: bool,
    /// The Frobenius norm of the whole matrix.
    pub norm: Float,
    differences: OnceCell<Vec<Precise>>,
    sensitivity: OnceCell<Float>,
    entrywise_sensitivity: OnceCell<Float>,
}

impl<'a> Reference<'a> {
    pub fn new(problem: &'a Problem, subject: Subject, whole: &Square) -> Self {
        let (eigen, core) = (problem.eigen(), problem.core());
        let norm = Float::with_val(53, length(&whole.entries)).max(&core.norm());
        let graded = problem.graded_sizes().filter(|_| !subject.has_series());
        Self {
            problem,
            subject,
            eigen,
            is_graded: graded.is_some(),
            sizes: graded
                .unwrap_or_else(|| Precise::from_fn(core.n, BITS, |_, _| number(1.0) * &norm)),
            norm,
            differences: OnceCell::new(),
            sensitivity: OnceCell::new(),
            entrywise_sensitivity: OnceCell::new(),
        }
    }

    fn is_tiny(&self, size: Float) -> bool {
        !self.is_graded && size.abs() << ON_EDGE <= self.norm
    }

    pub fn is_on_cut(&self, z: &Complex) -> bool {
        *z.real() < 0 && z.imag().clone().abs() << ON_EDGE <= self.norm
    }

    fn at(&self, z: &Complex) -> Vec<Complex> {
        match self.subject.edge() {
            Edge::Cut { .. } if self.is_tiny(modulus(z)) => vec![number(0.0)],
            Edge::None | Edge::Poles { .. } if z.is_zero() => {
                self.subject.at(&(number(1.0) >> 4000), false)
            }
            _ => self.subject.at(z, self.is_on_cut(z)),
        }
    }

    /// Each result, in the problem's full size.
    pub fn values(&self) -> Vec<Square> {
        let values = Vec::from_iter(self.eigen.values.iter().map(|z| self.at(z)));
        let result = |k: usize| {
            let values = Vec::from_iter(values.iter().map(|results| results[k].clone()));
            self.problem.spread(&self.eigen.with_values(&values)).0
        };
        (0..values[0].len()).map(result).collect()
    }

    /// The derivative of the first result in a direction that has the core's blocks.
    pub fn derivative(&self, direction: &Precise) -> Square {
        let core = self.eigen.derivative(&self.differences()[0], direction);
        self.problem.spread(&core).0
    }

    /// For each result, the divided differences between the eigenvalues and the same moved a little.
    /// Between zero eigenvalues of a root they are zero: the changes that count keep the rank.
    fn differences(&self) -> &[Precise] {
        self.differences.get_or_init(|| {
            let points = &self.eigen.values;
            let least = match self.subject.edge() {
                Edge::None | Edge::Poles { .. } => self.norm.clone().min(&Float::with_val(53, 1.0)),
                _ => self.norm.clone() >> NUDGE,
            };
            // The step is analytic in z, as nearly parallel eigenvectors would magnify any other.
            let least =
                Complex::with_val(BITS, (0.61, 0.79)) * (least + f64::from(self.norm.is_zero()));
            let step = |z: &Complex| (z.clone() + &least) >> NUDGE;
            let moved = Vec::from_iter(points.iter().map(|z| z.clone() + step(z)));
            let [here, there] =
                [points, &moved].map(|all| Vec::from_iter(all.iter().map(|z| self.at(z))));
            let result = |k: usize| {
                Precise::from_fn(points.len(), BITS, |i, j| {
                    quotient(
                        here[i][k].clone() - &there[j][k],
                        &(points[i].clone() - &moved[j]),
                    )
                })
            };
            (0..here[0].len()).map(result).collect()
        })
    }

    /// A quick lower bound of [`sensitivity`](Self::sensitivity), from the derivative's eigenvalues.
    pub fn least_sensitivity(&self) -> Float {
        let parts = self
            .differences()
            .iter()
            .flat_map(|all| all.entries.as_flattened());
        let largest = parts.fold(Float::new(53), |most, part| {
            most.max(&Float::with_val(53, part).abs())
        });
        largest * &self.norm * u32::from(!self.is_graded)
    }

    /// κ·‖f(A)‖: the largest change of a result for a relative change of 1 in A, by the power method.
    pub fn sensitivity(&self) -> Float {
        let of_result = |differences: &Precise| {
            let mut rng = Rng::with_seed(0);
            let mut e = Precise::from_fn(self.sizes.n, BITS, |_, _| number(rng.f64() - 0.5));
            let mut growth = Float::new(53);
            for _ in 0..POWER_STEPS {
                let image = self.eigen.derivative(differences, &e.weighted(&self.sizes));
                if image.norm().is_zero() {
                    break;
                }
                growth = image.norm() / e.norm();
                // L*(Z) = L(Zᴴ)ᴴ, as the divided differences are symmetric.
                e = (self
                    .eigen
                    .derivative(differences, &image.adjoint())
                    .adjoint())
                .weighted(&self.sizes);
            }
            growth
        };
        let all = || {
            (self.differences().iter().map(of_result))
                .fold(self.least_sensitivity(), |a, b| a.max(&b))
        };
        self.sensitivity.get_or_init(all).clone()
    }

    /// The largest change of a result if each entry changes by its own size, or `None` if the entries
    /// are mixed. It is a lower bound, by the power method on the signs of the changes.
    pub fn entrywise_sensitivity(&self) -> Option<Float> {
        let repetition = self.problem.repetition()?;
        let of_result = |differences: &Precise| {
            let (core, mut rng) = (self.problem.core(), Rng::with_seed(0));
            let (mut toward, mut most) = (core.clone(), Float::new(53));
            for step in 0..2 * POWER_STEPS {
                // It may stall at signs that cancel, so it starts again and again.
                if step > 0 && step % 2 == 0 {
                    toward = Precise::from_fn(core.n, BITS, |_, _| number(rng.f64() - 0.5));
                }
                let e = Precise::from_fn(core.n, BITS, |i, j| match toward.at(i, j) {
                    z if z.is_zero() => number(1.0) * modulus(&core.at(i, j)),
                    z => z.clone() / modulus(&z) * modulus(&core.at(i, j)),
                });
                let image = self.eigen.derivative(differences, &e);
                most = most.max(&image.norm());
                toward = self
                    .eigen
                    .derivative(differences, &image.adjoint())
                    .adjoint();
            }
            most * repetition
        };
        let all =
            || (self.differences().iter().map(of_result)).fold(Float::new(53), |a, b| a.max(&b));
        Some(self.entrywise_sensitivity.get_or_init(all).clone())
    }

    /// ‖A‖ over the distance within which the function changes its slope.
    pub fn curvature(&self) -> Float {
        let moduli = self.eigen.values.iter().map(modulus);
        match self.subject.edge() {
            Edge::None => self.norm.clone(),
            Edge::Poles { imaginary } => (self.eigen.values.iter())
                .fold(self.norm.clone(), |most, z| {
                    most.max(&(self.norm.clone() / distance_to_pole(z, imaginary)))
                }),
            _ => moduli.fold(Float::new(53), |most, size| {
                most.max(&(self.norm.clone() / size))
            }),
        }
    }

    /// For entries with this unit roundoff, which may be `complex`.
    pub fn domain(&self, roundoff: f64, complex: bool) -> Domain {
        let scales = self.problem.scales();
        let of_eigenvalue = |(index, z): (usize, &Complex)| {
            let (re, im) = (z.real().clone().abs(), z.imag().clone().abs());
            let is_clear =
                |distance: Float| distance > self.uncertainty(index, CLEARANCE * roundoff);
            let is_zero = self.is_tiny(modulus(z));
            match self.subject.edge() {
                Edge::None => Domain::Inside,
                Edge::Poles { imaginary } if is_clear(distance_to_pole(z, imaginary)) => {
                    Domain::Inside
                }
                Edge::Poles { .. } => Domain::Unclear,
                // It is small beside another block, and not beside its own.
                _ if is_zero && modulus(z) << (ON_EDGE / 2) > scales[index] => Domain::Unclear,
                Edge::Cut { takes_zero: true } if is_zero && self.is_apart(index, roundoff) => {
                    Domain::AtZero
                }
                Edge::Cut { takes_zero: true } if is_zero => Domain::Unclear,
                _ if is_zero => Domain::Outside,
                // A Hermitian matrix has a root if it is semidefinite to the rounding of its norm.
                Edge::Cut { takes_zero: true }
                    if self.is_graded
                        && self.is_on_cut(z)
                        && re < self.norm.clone() * (CLEARANCE * roundoff) =>
                {
                    Domain::Unclear
                }
                _ if !is_clear(modulus(z)) => Domain::Unclear,
                Edge::Cut { .. } if self.is_on_cut(z) && !self.is_apart(index, roundoff) => {
                    Domain::Unclear
                }
                // A repeated real eigenvalue may leave the axis as a pair.
                Edge::Cut { .. } if self.is_on_cut(z) && !complex && self.is_repeated(index) => {
                    Domain::Unclear
                }
                Edge::Cut { .. } if self.is_on_cut(z) && !complex => Domain::Outside,
                Edge::Cut { .. } if *z.real() < 0 && !self.is_on_cut(z) && !is_clear(im) => {
                    Domain::Unclear
                }
                Edge::ImaginaryAxis if self.is_tiny(re.clone()) => Domain::Outside,
                Edge::ImaginaryAxis if !is_clear(re) => Domain::Unclear,
                _ => Domain::Inside,
            }
        };
        let all = self.eigen.values.iter().enumerate().map(of_eigenvalue);
        all.fold(
            Domain::Inside,
            |worst, next| if next > worst { next } else { worst },
        )
    }

    /// Whether the oracle's nudge leaves the eigenvalues where they were, on the scale of 1.
    pub fn is_sure(&self) -> bool {
        (0..self.sizes.n).all(|index| self.uncertainty(index, 2_f64.powi(-NUDGE)) < 1e-3)
    }

    /// Whether that nudge changes a result of this size by less than this share.
    pub fn is_sure_to(&self, share: f64, size: &Float) -> bool {
        self.is_sure() && self.sensitivity() >> NUDGE <= size.clone() * share
    }

    fn is_repeated(&self, index: usize) -> bool {
        let copies = self
            .problem
            .parts
            .iter()
            .flat_map(|part| vec![part.copies; part.block.member.a.n]);
        let is_same = |z: &Complex| self.is_tiny(modulus(&(z.clone() - &self.eigen.values[index])));
        (self.eigen.values.iter().zip(copies))
            .filter(|(z, _)| is_same(z))
            .map(|(_, copies)| copies)
            .sum::<usize>()
            > 1
    }

    /// Whether rounding moves this eigenvalue less than it would move one with a Jordan block.
    fn is_apart(&self, index: usize, roundoff: f64) -> bool {
        self.slope(index) * (CLEARANCE * roundoff.sqrt()) < self.norm
    }

    /// The change of an eigenvalue for a relative change of 1 in A, to first order.
    fn slope(&self, index: usize) -> Float {
        let (left, right) = (&self.eigen.left, &self.eigen.right);
        let gradient = Precise::from_fn(self.sizes.n, 53, |i, j| {
            left.at(index, i) * right.at(j, index)
        });
        gradient.weighted(&self.sizes).norm()
    }

    /// How far a relative change of A moves an eigenvalue. In a Jordan block of size k that is
    /// the k-th root of the change.
    fn uncertainty(&self, index: usize, change: f64) -> Float {
        let values = &self.eigen.values;
        let is_close =
            |z: &&Complex| modulus(&(values[index].clone() - *z)) << CLUSTER <= self.norm;
        let (first_order, size) = (
            self.slope(index) * change,
            values.iter().filter(is_close).count(),
        );
        match size {
            1 => first_order,
            _ => first_order.min(&(self.norm.clone() * change.powf(1.0 / size as f64))),
        }
    }
}
