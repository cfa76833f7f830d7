//! The relatives of exp, which may have several results: each with its oracle and its routes.

use matfun::{BatchError, Error, Input, Matrix, Options, Order, Scalar};

use crate::oracle::blocks;
use crate::square::{Square, Tested};

#[derive(Clone, Copy, Debug)]
pub enum Relative {
    Cos,
    Sin,
    SinCos,
    Cosh,
    Sinh,
    SinhCosh,
    /// With this time.
    Wave(f64),
    /// φ₀ to φ₁, φ₄ or φ₁₀.
    Phi(usize),
    /// With these bounds on the spectrum.
    Unitary(Option<(f64, f64)>),
}

/// An exact result, and the norm against which its error counts.
pub struct Exact {
    pub value: Square,
    pub scale: f64,
}

impl Exact {
    /// A result whose error counts against its own norm.
    pub fn alone(value: Square) -> Self {
        Self {
            scale: value.norm(),
            value,
        }
    }

    pub fn error_of(&self, result: &Square) -> f64 {
        match result.minus(&self.value).norm() {
            0.0 => 0.0,
            distance => distance / self.scale,
        }
    }
}

pub type Answer = (&'static str, Result<Vec<Square>, Error>);

impl Relative {
    pub const TRIGONOMETRIC: [Self; 6] = [
        Self::Cos,
        Self::Sin,
        Self::SinCos,
        Self::Cosh,
        Self::Sinh,
        Self::SinhCosh,
    ];

    pub fn oracle(self, a: &Square) -> Vec<Exact> {
        // Near a zero of one of a pair, the other is its derivative.
        let pair = |values: Vec<Square>, slopes: [f64; 2]| {
            let scale = |k: usize| values[k].norm() + slopes[k].min(1.0) * values[1 - k].norm();
            [0, 1].map(|k| Exact {
                scale: scale(k),
                value: values[k].clone(),
            })
        };
        let trigonometric = |hyperbolic| pair(blocks::cos_sin(a, hyperbolic), [a.norm(); 2]);
        match self {
            Self::Cos | Self::Cosh => trigonometric(matches!(self, Self::Cosh))
                .into_iter()
                .take(1)
                .collect(),
            Self::Sin | Self::Sinh => trigonometric(matches!(self, Self::Sinh))
                .into_iter()
                .skip(1)
                .collect(),
            Self::SinCos => trigonometric(false).into_iter().rev().collect(),
            Self::SinhCosh => trigonometric(true).into_iter().rev().collect(),
            Self::Wave(time) => {
                pair(blocks::wave(a, time), [a.norm(), a.norm().sqrt().recip()]).into()
            }
            Self::Phi(order) => blocks::phi(a, order)
                .into_iter()
                .map(Exact::alone)
                .collect(),
            Self::Unitary(_) => vec![Exact::alone(blocks::unitary(a))],
        }
    }

    /// The answer of every route that takes a matrix of this size.
    pub fn answers<T: Tested<Complex: Tested>>(self, options: &Options, a: &Square) -> Vec<Answer> {
        let of_matrix = |order| {
            self.call(
                options,
                &a.to_matrix::<T>(order),
                Square::from_matrix,
                Square::from_matrix,
            )
        };
        let copies = vec![a.clone(); if a.n <= 4 { 16 } else { 1 }];
        let batch = self.batch::<T>(options, a.n, &copies).swap_remove(0);
        let mut answers = vec![
            ("row-major matrix", of_matrix(Order::RowMajor)),
            ("column-major matrix", of_matrix(Order::ColumnMajor)),
            ("batch", batch),
        ];
        match a.n {
            3 => answers.push((
                "array",
                self.call(
                    options,
                    &a.to_array::<T, 3>(),
                    Square::from_array,
                    Square::from_array,
                ),
            )),
            9 => answers.push((
                "array",
                self.call(
                    options,
                    &a.to_array::<T, 9>(),
                    Square::from_array,
                    Square::from_array,
                ),
            )),
            _ => {}
        }
        answers
    }

    fn call<A: Input>(
        self,
        options: &Options,
        a: &A,
        square: fn(&A::Owned) -> Square,
        complex: fn(&A::Complex) -> Square,
    ) -> Result<Vec<Square>, Error> {
        let results: Vec<A::Owned> = match self {
            Self::Cos => vec![options.cos(a)?],
            Self::Sin => vec![options.sin(a)?],
            Self::Cosh => vec![options.cosh(a)?],
            Self::Sinh => vec![options.sinh(a)?],
            Self::SinCos => <[_; 2]>::from(options.sin_cos(a)?).into(),
            Self::SinhCosh => <[_; 2]>::from(options.sinh_cosh(a)?).into(),
            Self::Wave(time) => <[_; 2]>::from(options.wave(a, time)?).into(),
            Self::Phi(1) => options.phi::<A, 2>(a)?.into(),
            Self::Phi(4) => options.phi::<A, 5>(a)?.into(),
            Self::Phi(_) => options.phi::<A, 11>(a)?.into(),
            Self::Unitary(bounds) => {
                return Ok(vec![complex(
                    &options.unitary(a, bounds.map(|(low, high)| low..=high))?,
                )]);
            }
        };
        Ok(results.iter().map(square).collect())
    }

    /// What one batch gives for each of its members.
    pub fn batch<T: Tested<Complex: Tested>>(
        self,
        options: &Options,
        n: usize,
        members: &[Square],
    ) -> Vec<Result<Vec<Square>, Error>> {
        let a: Vec<T> = members
            .iter()
            .flat_map(|member| member.to_vec(Order::RowMajor))
            .collect();
        let count = match self {
            Self::SinCos | Self::SinhCosh | Self::Wave(_) => 2,
            Self::Phi(order) => order + 1,
            _ => 1,
        };
        let mut out = vec![T::default(); a.len() * count];
        let outcome = match self {
            Self::Cos => options.evaluate_batch(n, &a, matfun::Function::Cos, &mut out),
            Self::Sin => options.evaluate_batch(n, &a, matfun::Function::Sin, &mut out),
            Self::Cosh => options.evaluate_batch(n, &a, matfun::Function::Cosh, &mut out),
            Self::Sinh => options.evaluate_batch(n, &a, matfun::Function::Sinh, &mut out),
            Self::SinCos => options.sin_cos_batch(n, &a, &mut out),
            Self::SinhCosh => options.sinh_cosh_batch(n, &a, &mut out),
            Self::Wave(time) => options.wave_batch(n, &a, time, &mut out),
            Self::Phi(_) => options.phi_batch(n, &a, count, &mut out),
            Self::Unitary(bounds) => {
                let mut out = Matrix::<<T as Scalar>::Complex>::zeros(a.len(), 1).into_vec();
                let outcome =
                    options.unitary_batch(n, &a, bounds.map(|(low, high)| low..=high), &mut out);
                return by_member(outcome, &out, [members.len(), 1, n]);
            }
        };
        by_member(outcome, &out, [members.len(), count, n])
    }
}

fn by_member<T: Tested>(
    outcome: Result<(), BatchError>,
    out: &[T],
    [members, count, n]: [usize; 3],
) -> Vec<Result<Vec<Square>, Error>> {
    let square = |at: usize| Square::from_slice(n, Order::RowMajor, &out[at * n * n..][..n * n]);
    let mut answers: Vec<_> = (0..members)
        .map(|member| Ok((0..count).map(|k| square(member * count + k)).collect()))
        .collect();
    match outcome {
        Err(BatchError::Members(failures)) => {
            failures
                .into_iter()
                .for_each(|(index, error)| answers[index] = Err(error));
        }
        Err(BatchError::Input(error)) => answers.fill(Err(error)),
        other => assert_eq!(other, Ok(())),
    }
    answers
}
