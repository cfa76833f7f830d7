//! The memory that a caller keeps between calls.

use super::{Options, Scalar};
use crate::base::memory::Heap;
#[cfg(feature = "std")]
use crate::base::{memory::Spare, simd::arena::Reserve};

/// Memory that is kept between calls, with the options for them.
///
/// For the largest n that it has seen, it grows to at most 8n² scalars for exp, 10n² for the
/// trigonometric functions and 15n² for φ. After that, calls on one thread allocate nothing.
/// Arrays up to 32×32, and without `std` all arrays, use the stack. Other matrices with 16-bit
/// entries are copied on each call. Logarithms, roots and powers of definite or well-conditioned
/// matrices work in it too. The Schur form, which takes the others and the sign, allocates on each
/// call. So does a result that rounding has put in doubt, as it is computed again in wider arithmetic.
///
/// ```
/// let mut workspace = matfun::Workspace::new();
/// let mut result = [[0.0; 2]; 2];
/// let report = workspace.exp_into(&[[1.0, 20.0], [-30.0, 2.0]], &mut result)?;
/// assert!(report.squarings() > 0);
/// # Ok::<(), matfun::Error>(())
/// ```
#[derive(Debug, Default)]
pub struct Workspace<T: Scalar> {
    pub(crate) options: Options,
    pub(crate) heap: Heap<T::Working>,
    #[cfg(feature = "std")]
    pub(crate) spare: Spare<super::scalar::RealOf<T>>,
}

impl Options {
    /// An empty workspace with these options.
    #[inline]
    pub const fn workspace<T: Scalar>(&self) -> Workspace<T> {
        Workspace::with_options(*self)
    }
}

impl<T: Scalar> Workspace<T> {
    /// An empty workspace with the default options. [`Options::workspace`] gives it others.
    pub const fn new() -> Self {
        Self::with_options(Options::new())
    }

    pub(crate) const fn with_options(options: Options) -> Self {
        Self {
            options,
            heap: Heap::new(),
            #[cfg(feature = "std")]
            spare: Spare {
                reserve: Reserve::new(),
                heap: Heap::new(),
            },
        }
    }

    /// Changes the options, and keeps the memory.
    ///
    /// ```
    /// let mut workspace = matfun::Workspace::new();
    /// workspace.set_options(matfun::Options::new().tolerance(2.0));
    /// assert!(workspace.exp_into(&[[1.0]], &mut [[0.0]]).is_err());
    /// ```
    pub fn set_options(&mut self, options: Options) {
        self.options = options;
    }

    /// The number of scalars that it holds on the heap.
    ///
    /// ```
    /// let (a, mut workspace) = (matfun::Matrix::<f64>::zeros(64, 64), matfun::Workspace::new());
    /// workspace.exp_into(&a, &mut a.clone())?;
    /// assert!((1..=8 * 64 * 64).contains(&workspace.scalars()));
    /// # Ok::<(), matfun::Error>(())
    /// ```
    #[cfg(feature = "alloc")]
    pub fn scalars(&self) -> usize {
        let scalars = self.heap.scalars();
        #[cfg(feature = "std")]
        let scalars = {
            let reals = self.spare.heap.scalars() * size_of::<super::scalar::RealOf<T>>();
            scalars + (self.spare.reserve.bytes() + reals) / size_of::<T::Working>()
        };
        scalars
    }
}
