//! Closures as operators.

use super::{Operator, Properties};
use crate::base::Error;
use crate::sparse::Number;
use core::fmt;

type Map<'a, T> = Box<dyn Fn(&[T], &mut [T]) + 'a>;

/// An operator made of closures, each of which reads its first argument and writes its second.
///
/// ```
/// use matfun::sparse::{MatrixFree, Properties};
/// let left = |x: &[f64], y: &mut [f64]| (y[0], y[1]) = (-x[1], x[0]);
/// let right = |x: &[f64], y: &mut [f64]| (y[0], y[1]) = (x[1], -x[0]);
/// let turn = MatrixFree::new(2, left)
///     // All of these are optional.
///     .with_adjoint(right)
///     .with_solve(right)
///     .with_solve_adjoint(left)
///     .with_properties(Properties::new().skew_hermitian());
/// let y = matfun::exp_action(&turn, 1.0, &[1.0, 0.0])?;
/// assert!((y[1] - 1.0_f64.sin()).abs() < 1e-14);
/// # Ok::<(), matfun::Error>(())
/// ```
#[must_use]
pub struct MatrixFree<'a, T> {
    size: usize,
    apply: Map<'a, T>,
    adjoint: Option<Map<'a, T>>,
    inverse: Option<Map<'a, T>>,
    inverse_adjoint: Option<Map<'a, T>>,
    properties: Properties,
}

impl<'a, T: Number> MatrixFree<'a, T> {
    /// The operator with y ← A·x on vectors of this size.
    pub fn new(size: usize, apply: impl Fn(&[T], &mut [T]) + 'a) -> Self {
        Self {
            size,
            apply: Box::new(apply),
            adjoint: None,
            inverse: None,
            inverse_adjoint: None,
            properties: Properties::new(),
        }
    }

    /// Adds y ← Aᴴ·x.
    pub fn with_adjoint(mut self, adjoint: impl Fn(&[T], &mut [T]) + 'a) -> Self {
        self.adjoint = Some(Box::new(adjoint));
        self
    }

    /// Adds y ← A⁻¹·x.
    pub fn with_solve(mut self, solve: impl Fn(&[T], &mut [T]) + 'a) -> Self {
        self.inverse = Some(Box::new(solve));
        self
    }

    /// Adds y ← A⁻ᴴ·x.
    pub fn with_solve_adjoint(mut self, solve: impl Fn(&[T], &mut [T]) + 'a) -> Self {
        self.inverse_adjoint = Some(Box::new(solve));
        self
    }

    /// Adds what is known of A.
    pub fn with_properties(self, properties: Properties) -> Self {
        Self { properties, ..self }
    }
}

fn call<T>(map: &Option<Map<'_, T>>, x: &[T], y: &mut [T]) -> bool {
    map.as_ref().map(|map| map(x, y)).is_some()
}

impl<T: Number> Operator for MatrixFree<'_, T> {
    type Scalar = T;

    fn size(&self) -> usize {
        self.size
    }

    fn apply(&self, x: &[T], y: &mut [T]) {
        (self.apply)(x, y);
    }

    fn apply_adjoint(&self, x: &[T], y: &mut [T]) -> bool {
        call(&self.adjoint, x, y)
    }

    fn solve(&self, x: &[T], y: &mut [T]) -> bool {
        call(&self.inverse, x, y)
    }

    fn solve_adjoint(&self, x: &[T], y: &mut [T]) -> bool {
        call(&self.inverse_adjoint, x, y)
    }

    fn properties(&self) -> Result<Properties, Error> {
        Ok(self.properties)
    }
}

impl<T> fmt::Debug for MatrixFree<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("MatrixFree")
            .field("size", &self.size)
            .finish_non_exhaustive()
    }
}
