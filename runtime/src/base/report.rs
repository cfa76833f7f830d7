//! What a call did.

use core::fmt;

/// The scheme, the scaling and the work of one call.
///
/// ```
/// let mut result = [[0.0; 2]; 2];
/// let report = matfun::Workspace::new().exp_into(&[[0.0, 8.0], [-8.0, 0.0]], &mut result)?;
/// assert!(report.squarings() > 0 && report.products() > report.squarings());
/// assert!(report.to_string().contains(report.scheme()));
/// # Ok::<(), matfun::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Report {
    scheme: &'static str,
    squarings: u32,
    products: u32,
    /// The squarings that were not needed, as the result had overflowed or vanished.
    skipped: u32,
    /// The solves that may have left no digit. Any puts the result in doubt.
    pub(crate) doubtful_solves: u32,
}

impl Report {
    pub(crate) const EMPTY: Self = Self::new("none", 0, 0);

    #[inline(always)]
    pub(crate) const fn new(scheme: &'static str, squarings: u32, products: u32) -> Self {
        Self {
            scheme,
            squarings,
            products,
            skipped: 0,
            doubtful_solves: 0,
        }
    }

    #[inline(always)]
    pub(crate) fn skipping(self, skipped: u32) -> Self {
        Self { skipped, ..self }
    }

    #[inline(always)]
    pub(crate) fn squarings_taken(&self) -> u32 {
        self.squarings - self.skipped
    }

    #[cfg(feature = "alloc")]
    pub(crate) fn and_products(self, more: u32) -> Self {
        Self {
            products: self.products + more,
            ..self
        }
    }

    /// Each product of pairs takes two more for its tangent.
    #[cfg(feature = "alloc")]
    pub(crate) fn with_tangents(self) -> Self {
        Self {
            products: 3 * self.products,
            ..self
        }
    }

    /// The name of the evaluation scheme. Names may change between releases.
    pub fn scheme(&self) -> &'static str {
        self.scheme
    }

    /// The number of squarings or angle doublings that the scaling called for, or for a logarithm
    /// of square roots.
    pub fn squarings(&self) -> u32 {
        self.squarings
    }

    /// The number of matrix products, squarings included. Decompositions, triangular roots,
    /// inverses and the Taylor series of [`Function::Analytic`](crate::Function) are not counted.
    /// Up to 8×8 a polynomial may be reduced by Cayley and Hamilton's theorem, or summed in blocks. It
    /// then counts as the cheapest scheme that reaches as far.
    /// Each partial fraction of a definite matrix counts as one.
    pub fn products(&self) -> u32 {
        self.products
    }
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self {
            scheme,
            squarings,
            products,
            ..
        } = self;
        write!(
            f,
            "scheme {scheme}, {squarings} squarings, {products} products"
        )
    }
}
