//! What PyTorch and JAX ask for: a function of the library, or one of the two parts of the polar factor.
//!
//! The factor of A is U₀ times that of U₀ᴴ·A, for any constant unitary U₀. So `polar` gives a value without
//! derivatives, and `turn` the derivatives at a semidefinite matrix, where the value is I. That takes pairs
//! (A, B), which stand for [[0, A], [B, 0]], and gives the lower and then the upper block of the sign of that.
//! With B = Aᴴ the upper one is the factor, and in this order the derivatives have the symmetry of any function's.

use matfun::{BatchError, Error, Function, Options, Order, View, ViewMut};

use crate::any_order::{Entry, derivative, zeros};
use crate::request::{Named, Variation, parse};

/// A singular value within this many epsilons of the largest, times √n, is zero.
const NOISE: f64 = 2.0;

#[derive(Clone, Copy)]
pub enum Operation {
    Function(Function, Variation),
    Polar,
    Turn,
}

impl Operation {
    pub fn new(named: Named) -> Result<Self, Error> {
        match named.0 {
            "polar" => Ok(Self::Polar),
            "turn" => Ok(Self::Turn),
            _ => parse(named).map(|(function, variation)| Self::Function(function, variation)),
        }
    }

    /// With the slices of [`derivative`].
    pub fn run<T: Entry>(
        self,
        options: &Options,
        [rows, n]: [usize; 2],
        a: &[T],
        directions: &[&[T]],
        out: &mut [T],
    ) -> Result<(), BatchError> {
        let (length, order) = (n * n, directions.len());
        match self {
            _ if a.is_empty() => Ok(()),
            Self::Polar if order == 0 => options.polar_batch(rows, n, a, out),
            _ if rows != n => Err(Error::NotSquare { rows, columns: n }.into()),
            Self::Turn if a.len().is_multiple_of(2 * length) => {
                each(2 * length, a, directions, out, &|a, directions, out| {
                    turn(options, n, a, directions, out)
                })
            }
            Self::Polar | Self::Turn => {
                Err(Error::Parameter("the polar factor is not differentiated so").into())
            }
            Self::Function(function, Variation::Floor(floor)) if order > 1 => {
                each(length, a, directions, out, &|a, directions, out| {
                    let eigen = options.eigen(&View::new(n, n, Order::RowMajor, a)?)?;
                    let refusal = Error::Parameter(
                        "a floor that holds an eigenvalue has only a first derivative",
                    );
                    (eigen
                        .values()
                        .iter()
                        .all(|&value| value > floor)
                        .then_some(()))
                    .ok_or(refusal)?;
                    only(derivative(options, function, n, a, directions, out))
                })
            }
            // Where a zero would stay zero, this one refuses.
            Self::Function(function, Variation::Pseudo) if order > 1 => {
                derivative(options, function, n, a, directions, out)
            }
            Self::Function(function, variation) => {
                let mut outcome =
                    derivative(&variation.of(*options), function, n, a, directions, out);
                let is_root = matches!(
                    function,
                    Function::Sqrt | Function::Root(_) | Function::Power(0.0..)
                );
                if let (Err(BatchError::Members(failures)), [e], true) =
                    (&mut outcome, directions, is_root)
                {
                    // At a semidefinite matrix a root has a derivative along those of the same rank.
                    failures.retain(|&(index, error)| {
                        let (member, pseudo) =
                            (index * length..(index + 1) * length, options.pseudo(true));
                        let (a, e) = (&a[member.clone()], &e[member.clone()]);
                        error != Error::Singular
                            || derivative(&pseudo, function, n, a, &[e], &mut out[member]).is_err()
                    });
                }
                outcome
            }
        }
    }
}

type Work<'a, T> = &'a dyn Fn(&[T], &[&[T]], &mut [T]) -> Result<(), Error>;

/// For members of this length. The results of one that fails are NaN.
fn each<T: Entry>(
    length: usize,
    a: &[T],
    directions: &[&[T]],
    out: &mut [T],
    work: Work<T>,
) -> Result<(), BatchError> {
    let failure = |(index, (a, out)): (usize, (&[T], &mut [T]))| {
        let directions = Vec::from_iter(directions.iter().map(|e| &e[index * length..][..length]));
        let error = work(a, &directions, out).err()?;
        out.fill(T::NAN);
        Some((index, error))
    };
    match Vec::from_iter(
        a.chunks(length)
            .zip(out.chunks_mut(length))
            .enumerate()
            .filter_map(failure),
    ) {
        failures if failures.is_empty() => Ok(()),
        failures => Err(BatchError::Members(failures)),
    }
}

/// The error of a batch of one.
fn only(outcome: Result<(), BatchError>) -> Result<(), Error> {
    crate::errors::first_refusal(outcome, |_| false).map_or(Ok(()), |(_, error)| Err(error))
}

/// For one pair, whose matrices are the same semidefinite P to rounding.
fn turn<T: Entry>(
    options: &Options,
    n: usize,
    pair: &[T],
    directions: &[&[T]],
    out: &mut [T],
) -> Result<(), Error> {
    let places = || (0..n).flat_map(|i| (0..n).map(move |j| (i, j)));
    let (lower, upper) = out.split_at_mut(n * n);
    match *directions {
        [] => {
            for matrix in [lower, upper] {
                matrix.fill(T::zero());
                matrix
                    .iter_mut()
                    .step_by(n + 1)
                    .for_each(|entry| *entry = T::one());
            }
        }
        // The upper block X solves P·X + X·P = E − F, and the lower one is −X. So do the transposes, which need no copy.
        [direction] => {
            for (entry, (i, j)) in lower.iter_mut().zip(places()) {
                *entry = pair[i * n + j].times(0.5) + pair[j * n + i].conj().times(0.5);
            }
            let eigen = options.eigen(&View::new(n, n, Order::ColumnMajor, lower)?)?;
            let (values, (e, f)) = (eigen.values(), direction.split_at(n * n));
            let zero =
                NOISE * T::EPSILON * (n as f64).sqrt() * values.iter().copied().fold(0.0, f64::max);
            let weight = |i: usize, j: usize| match values[i] + values[j] {
                sum if sum > 2.0 * zero => sum.recip(),
                _ => 0.0,
            };
            (lower.iter_mut().zip(e.iter().zip(f))).for_each(|(entry, (&e, &f))| *entry = e - f);
            let (right, mut x) = (
                View::new(n, n, Order::ColumnMajor, lower)?,
                ViewMut::new(n, n, Order::ColumnMajor, upper)?,
            );
            eigen.weigh_into(&right, weight, &mut x)?;
            (lower.iter_mut().zip(&*upper)).for_each(|(entry, &x)| *entry = -x);
        }
        _ => {
            let at = |(i, j): (usize, usize)| [2 * n * i + n + j, 2 * n * (n + i) + j];
            let whole = |pair: &[T]| {
                let mut whole = zeros(4 * n * n)?;
                for (k, [above, below]) in places().map(at).enumerate() {
                    (whole[above], whole[below]) = (pair[k], pair[n * n + k]);
                }
                Ok(whole)
            };
            let directions = directions
                .iter()
                .map(|e| whole(e))
                .collect::<Result<Vec<_>, Error>>()?;
            let (directions, mut sign) = (
                Vec::from_iter(directions.iter().map(Vec::as_slice)),
                zeros(4 * n * n)?,
            );
            only(derivative(
                options,
                Function::Sign,
                2 * n,
                &whole(pair)?,
                &directions,
                &mut sign,
            ))?;
            for (k, [above, below]) in places().map(at).enumerate() {
                (lower[k], upper[k]) = (sign[below], sign[above]);
            }
        }
    }
    Ok(())
}
