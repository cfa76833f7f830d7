//! The caller's choices.

#[cfg(feature = "std")]
use super::controls;
use super::scalar::RealOf;
use super::{Scalar, Workspace};
use crate::base::entry::Real;
use crate::base::{Error, Threads};
#[cfg(feature = "std")]
use crate::dispatch::Method;
use crate::dispatch::Task;
use crate::functions::Entire;
#[cfg(feature = "std")]
use crate::methods::spectral::WideOptions;
use crate::scheme::evaluate::well_formed;
use matfun_tables::{Ladders, SHIPPED, Tables};

/// The tolerance, the method and the threads for any function.
///
/// ```
/// let quick = matfun::Options::new().tolerance(1e-6).exp(&[[0.0, 2.0], [2.0, 0.0]])?;
/// assert!((quick[0][0] - 2.0_f64.cosh()).abs() < 1e-5);
/// # Ok::<(), matfun::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
#[must_use]
pub struct Options {
    /// `None` stands for the precision of the scalar.
    tables: Result<Option<&'static Tables>, Error>,
    /// As requested, which may be looser than the tables.
    tolerance: Option<f64>,
    #[cfg(feature = "std")]
    method: Option<Method>,
    threads: usize,
    #[cfg(feature = "std")]
    pub(crate) controls: controls::Controls,
}

impl Default for Options {
    fn default() -> Self {
        Self::new()
    }
}

impl Options {
    /// The full precision of the scalar type, on all threads.
    #[inline]
    pub const fn new() -> Self {
        Self {
            tables: Ok(None),
            tolerance: None,
            #[cfg(feature = "std")]
            method: None,
            threads: 0,
            #[cfg(feature = "std")]
            controls: controls::Controls::DEFAULT,
        }
    }

    /// Allows this much truncation error, and so saves products. For exp the result is then
    /// exp(A + E) with ‖E‖ ≤ tolerance·‖A‖, apart from rounding in the scalar type. For cos, sin
    /// and their relatives it is a forward error, which grows to about tolerance·‖A‖.
    ///
    /// It takes the cheapest shipped tables that qualify, in place of any set before. Outside
    /// 2⁻⁵³ ≤ tolerance < 1 every function gives [`Error::Tolerance`], unless its method needs
    /// no tables.
    pub fn tolerance(self, tolerance: f64) -> Self {
        let tightest = SHIPPED[SHIPPED.len() - 1].tolerance;
        let found = SHIPPED
            .iter()
            .find(|tables| tables.tolerance <= tolerance && tolerance < 1.0);
        let refusal = Error::Tolerance {
            requested: tolerance,
            tightest,
        };
        Self {
            tables: found.map(|&tables| Some(tables)).ok_or(refusal),
            tolerance: Some(tolerance),
            ..self
        }
    }

    /// Uses tables from `matfun-gen emit`, in place of any tolerance set before.
    ///
    /// ```
    /// # mod emitted { pub use matfun_tables::SINGLE as TABLES; }
    /// let e = matfun::Options::new().tables(&emitted::TABLES).exp(&[[0.0, 2.0], [2.0, 0.0]])?;
    /// assert!((e[0][0] - 2.0_f64.cosh()).abs() < 1e-6);
    /// # Ok::<(), matfun::Error>(())
    /// ```
    pub fn tables(self, tables: &'static Tables) -> Self {
        let sound = well_formed(&tables.single) && well_formed(&tables.double);
        Self {
            tables: if sound {
                Ok(Some(tables))
            } else {
                Err(Error::Tables)
            },
            tolerance: None,
            ..self
        }
    }

    /// Uses this method in place of the automatic choice.
    ///
    /// ```
    /// let options = matfun::Options::new().method(matfun::Method::TaylorOnTheFly);
    /// let report = options.workspace().exp_into(&[[0.0, 2.0], [2.0, 0.0]], &mut [[0.0; 2]; 2])?;
    /// assert!(report.products() > 0 && options.cos(&[[1.0]]).is_err());
    /// # Ok::<(), matfun::Error>(())
    /// ```
    #[cfg(feature = "std")]
    pub const fn method(self, method: Method) -> Self {
        Self {
            method: Some(method),
            ..self
        }
    }

    /// Uses at most this many threads of rayon's current pool. The default, 0, allows all.
    #[inline]
    pub const fn threads(self, threads: usize) -> Self {
        Self { threads, ..self }
    }

    /// An empty workspace with these options.
    #[inline]
    pub const fn workspace<T: Scalar>(&self) -> Workspace<T> {
        Workspace::with_options(*self)
    }

    #[inline]
    pub(crate) fn task<T: Scalar>(&self, function: Entire) -> Result<Task<RealOf<T>>, Error> {
        let tables = match self.tolerance {
            #[cfg(feature = "std")]
            Some(tolerance)
                if self.method == Some(Method::TaylorOnTheFly)
                    && 0.0 < tolerance
                    && tolerance < 1.0 =>
            {
                T::TABLES
            }
            _ => self.tables?.unwrap_or(T::TABLES),
        };
        let (ladders, tolerance) = (
            Real::ladders(tables),
            self.tolerance.unwrap_or(tables.tolerance),
        );
        function.check_ladders(ladders)?;
        Ok(Task {
            function,
            ladders,
            tolerance,
            #[cfg(feature = "std")]
            method: self.method,
            threads: Threads(self.threads),
        })
    }

    #[inline]
    pub(crate) fn ladders<T: Scalar>(&self) -> Result<&'static Ladders<RealOf<T>>, Error> {
        Ok(Real::ladders(self.tables?.unwrap_or(T::TABLES)))
    }

    /// For the work that no method offers.
    #[cfg(feature = "std")]
    #[inline]
    pub(crate) fn check_automatic(&self) -> Result<(), Error> {
        let refusal =
            Error::Parameter("the method that was chosen computes no derivative and no Schur form");
        self.method.map_or(Ok(()), |_| Err(refusal))
    }

    #[cfg(feature = "std")]
    pub(crate) fn for_operator<T: Scalar>(&self) -> Result<controls::Settings, Error> {
        let tables = self.tables?.unwrap_or(T::TABLES);
        Ok(controls::Settings {
            tables,
            tolerance: self.tolerance.unwrap_or(tables.tolerance),
            method: self.method,
            threads: Threads(self.threads),
            controls: self.controls,
        })
    }

    /// For work in double precision on a matrix of `T`.
    #[cfg(feature = "std")]
    pub(crate) fn settings<T: Scalar>(&self) -> Result<WideOptions, Error> {
        self.check_automatic()?;
        let mut tables = self.tables?.unwrap_or(T::TABLES);
        let tolerance = self.tolerance.unwrap_or(tables.tolerance);
        // Tables that were emitted for f32 alone still serve an f32 matrix.
        if tables.double.exp.is_empty() && !self.ladders::<T>()?.exp.is_empty() {
            tables = &matfun_tables::DOUBLE;
        }
        Ok(WideOptions {
            ladders: &tables.double,
            tolerance,
            roundoff: T::TABLES.tolerance,
            threads: Threads(self.threads),
        })
    }
}
