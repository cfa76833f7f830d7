//! Checks of a result by an identity that it must satisfy (Deadman and Higham 2016).
//!
//! To first order the residual is a sum of linear maps of the errors that a stable method may
//! commit: in the argument of each function, and in rounding. Their norms bound the residual, and
//! the smallest errors that explain it are a backward error.

use super::{Linear, norm};
use crate::base::Error;
use crate::dispatch::Compiled;
use crate::functions::Function;
use crate::linalg::schur::{Field, Square};
use crate::methods::spectral::WideOptions;

/// The backward error is settled once it explains all but this share of the residual.
const UNEXPLAINED: f64 = 1e-2;
const MOST_ITERATIONS: usize = 50;

/// How one relative error E shows in the residual: as size·(left·L(E) + L(E)·right), or as
/// size·L(E) if there are no factors. L is a derivative, or else the identity.
struct Source<T: Field> {
    linear: Option<Linear<T>>,
    left: Option<Square<T>>,
    right: Option<Square<T>>,
    size: f64,
}

impl<T: Field + Compiled> Source<T> {
    fn plain(size: f64) -> Self {
        Self {
            linear: None,
            left: None,
            right: None,
            size,
        }
    }

    fn through(linear: Linear<T>, left: Option<Square<T>>, right: Option<Square<T>>) -> Self {
        Self {
            size: linear.norm,
            linear: Some(linear),
            left,
            right,
        }
    }

    fn apply(&mut self, e: &Square<T>, adjoint: bool) -> Result<Square<T>, Error> {
        let mut image = e.copy()?;
        if adjoint {
            image = self.multiply(image, true)?;
        }
        if let Some(linear) = &mut self.linear {
            image = linear.apply(&image, adjoint)?;
        }
        if !adjoint {
            image = self.multiply(image, false)?;
        }
        image.scale(self.size);
        image.check_range().map(|()| image)
    }

    fn multiply(&self, e: Square<T>, adjoint: bool) -> Result<Square<T>, Error> {
        if self.left.is_none() && self.right.is_none() {
            return Ok(e);
        }
        let (mut sum, side) = (
            e.blank()?,
            if adjoint {
                Square::adjoint
            } else {
                Square::copy
            },
        );
        if let Some(left) = &self.left {
            sum.add_product(1.0, &side(left)?, &e);
        }
        if let Some(right) = &self.right {
            sum.add_product(1.0, &e, &side(right)?);
        }
        Ok(sum)
    }
}

/// The two sides of an identity, and the errors that may part them.
struct Identity<T: Field> {
    found: Square<T>,
    expected: Square<T>,
    sources: Vec<Source<T>>,
}

impl<T: Field + Compiled> Identity<T> {
    /// g(X) = A.
    fn inverse(outer: Linear<T>, a: Square<T>) -> Result<Self, Error> {
        let found = outer.value.copy()?;
        let sources = vec![Source::plain(a.norm()), Source::through(outer, None, None)];
        Ok(Self {
            found,
            expected: a,
            sources,
        })
    }

    /// X·g(A) = `expected`.
    fn product(
        x: &Square<T>,
        [own, other]: [Linear<T>; 2],
        expected: Square<T>,
    ) -> Result<Self, Error> {
        let (f, g) = (own.value.copy()?, other.value.copy()?);
        let (found, rounding) = (x.times(&g)?, Source::plain(f.norm() * g.norm()));
        let sources = vec![
            rounding,
            Source::through(own, None, Some(g)),
            Source::through(other, Some(f), None),
        ];
        Ok(Self {
            found,
            expected,
            sources,
        })
    }

    /// ±X² ± g(A)² = I.
    fn squares(x: &Square<T>, pair: [Linear<T>; 2], signs: [f64; 2]) -> Result<Self, Error> {
        let mut found = x.blank()?;
        found.add_product(signs[0], x, x);
        found.add_product(signs[1], &pair[1].value, &pair[1].value);
        let mut sources = vec![Source::plain(
            pair.iter().map(|f| f.value.norm().powi(2)).sum(),
        )];
        for linear in pair {
            let (left, right) = (linear.value.copy()?, linear.value.copy()?);
            sources.push(Source::through(linear, Some(left), Some(right)));
        }
        Ok(Self {
            found,
            expected: x.identity()?,
            sources,
        })
    }

    fn of(
        a: Square<T>,
        function: Function,
        x: Square<T>,
        settings: &WideOptions,
    ) -> Result<Self, Error> {
        let at = |a: &Square<T>, function| Linear::new(a.copy()?, function, settings);
        let squares = |other, signs| Self::squares(&x, [at(&a, function)?, at(&a, other)?], signs);
        match function {
            Function::Log => Self::inverse(at(&x, Function::Exp)?, a),
            Function::Sqrt => Self::inverse(at(&x, Function::Power(2.0))?, a),
            Function::Root(degree) => Self::inverse(at(&x, Function::Power(degree.into()))?, a),
            Function::Exp => {
                let mut negated = a.copy()?;
                negated.scale(-1.0);
                Self::product(
                    &x,
                    [at(&a, function)?, at(&negated, function)?],
                    a.identity()?,
                )
            }
            Function::Power(exponent) => Self::product(
                &x,
                [at(&a, function)?, at(&a, Function::Power(1.0 - exponent))?],
                a,
            ),
            Function::Sin => squares(Function::Cos, [1.0, 1.0]),
            Function::Cos => squares(Function::Sin, [1.0, 1.0]),
            Function::Sinh => squares(Function::Cosh, [-1.0, 1.0]),
            Function::Cosh => squares(Function::Sinh, [1.0, -1.0]),
            _ => Err(Error::Parameter(
                "only exp, log, roots, powers, sin, cos, sinh and cosh have an identity to check",
            )),
        }
    }
}

/// Checks that `x` is f(A) to within the tolerance.
pub fn check<T: Field + Compiled>(
    a: Square<T>,
    function: Function,
    x: Square<T>,
    settings: &WideOptions,
) -> Result<Check, Error> {
    function.family()?;
    // The other half of the identity must not add to the residual.
    let precise = WideOptions {
        ladders: matfun_tables::DOUBLE.double,
        ..*settings
    };
    let Identity {
        found: mut residual,
        expected,
        mut sources,
    } = Identity::of(a, function, x, &precise)?;
    let unit = Some(expected.norm())
        .filter(|&norm| norm > 0.0)
        .unwrap_or(1.0);
    residual.add(-T::one(), &expected);
    residual.scale(unit.recip());
    residual.check_range()?;
    let mut reach = 0.0;
    for source in &mut sources {
        source.size /= unit;
        reach += norm::of_operator(
            expected.blank()?,
            &mut |e, adjoint| source.apply(e, adjoint),
            false,
        )?;
    }
    if !reach.is_finite() {
        return Err(Error::Overflow);
    }
    // The backward error of a stable method gathers about n roundings of random sign.
    let roundings = settings.roundoff * (expected.n as f64).sqrt();
    Ok(Check {
        residual: residual.norm(),
        bound: settings.tolerance.max(roundings) * reach,
        backward_error: backward_error(&mut sources, residual, reach)?,
    })
}

/// The largest part of the shortest E with Σ source(E) = residual, by Craig's method. Its iterates
/// grow toward the solution, so one that stops early errs low.
fn backward_error<T: Field + Compiled>(
    sources: &mut [Source<T>],
    mut residual: Square<T>,
    reach: f64,
) -> Result<f64, Error> {
    let size = residual.largest();
    if size == 0.0 || reach == 0.0 {
        return Ok(if size == 0.0 { 0.0 } else { f64::INFINITY });
    }
    // Both at unit size, so that squares stay in range.
    residual
        .entries
        .iter_mut()
        .for_each(|entry| *entry = *entry / size);
    sources.iter_mut().for_each(|source| source.size /= reach);
    let square = |a: &Square<T>| a.entries.iter().map(|z| z.squared_modulus()).sum::<f64>();
    let blanks = || {
        sources
            .iter()
            .map(|_| residual.blank())
            .collect::<Result<Vec<_>, _>>()
    };
    let (mut errors, mut directions) = (blanks()?, blanks()?);
    let (first, mut before) = (square(&residual), f64::INFINITY);
    for _ in 0..MOST_ITERATIONS {
        let now = square(&residual);
        if now <= UNEXPLAINED * UNEXPLAINED * first {
            break;
        }
        for (source, direction) in sources.iter_mut().zip(&mut directions) {
            direction.scale(now / before);
            direction.add(T::one(), &source.apply(&residual, true)?);
        }
        let step = now / directions.iter().map(square).sum::<f64>();
        if !step.is_finite() {
            break;
        }
        for ((source, direction), error) in sources.iter_mut().zip(&directions).zip(&mut errors) {
            error.add(step.into(), direction);
            residual.add((-step).into(), &source.apply(direction, false)?);
        }
        before = now;
    }
    Ok(errors.iter().map(Square::norm).fold(0.0, f64::max) * size / reach)
}

/// A stable method may commit a few roundings where the bound counts one.
pub const SLACK: f64 = 10.0;

/// What [`check`](crate::check()) found. All three figures are relative, in the 1-norm.
///
/// ```
/// let check = matfun::check(&[[4.0]], matfun::Function::Sqrt, &[[2.001]])?;
/// assert!(check.residual() > 1e-4 && check.bound() < 1e-14);
/// assert!(check.backward_error() > 1e-4 && !check.is_stable());
/// # Ok::<(), matfun::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Check {
    pub(crate) residual: f64,
    pub(crate) bound: f64,
    pub(crate) backward_error: f64,
}

impl Check {
    /// How far the identity is from holding.
    pub fn residual(&self) -> f64 {
        self.residual
    }

    /// An estimate of the largest residual that errors in the arguments and in rounding the results
    /// can cause, if each is within the larger of the tolerance and √n unit roundoffs.
    pub fn bound(&self) -> f64 {
        self.bound
    }

    /// An estimate of the smallest such errors that explain the residual, to first order. It errs
    /// low for an ill-conditioned matrix.
    pub fn backward_error(&self) -> f64 {
        self.backward_error
    }

    /// Whether the residual is at most ten times the bound.
    pub fn is_stable(&self) -> bool {
        self.residual <= SLACK * self.bound
    }
}
