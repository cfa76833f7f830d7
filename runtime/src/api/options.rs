//! The caller's choices.

use super::choice::TableChoice;
#[cfg(feature = "std")]
use super::controls;
use super::scalar::{RealOf, Working};
use super::{Scalar, Workspace};
use crate::base::entry::Real;
use crate::base::simd::HAS_VECTORS;
use crate::base::{Error, Threads};
#[cfg(feature = "std")]
use crate::dispatch::Method;
use crate::dispatch::Task;
use crate::functions::SchemeFunction;
use crate::functions::small_exp::Taylor;
#[cfg(feature = "std")]
use crate::methods::named::{NAMED_SOLVERS, NamedSolvers};
#[cfg(feature = "std")]
use crate::methods::shortcut;
#[cfg(feature = "std")]
use crate::methods::solvers::Solvers;
#[cfg(feature = "std")]
use crate::methods::spectral::WideOptions;
#[cfg(feature = "std")]
use matfun_tables::Ladders;
use matfun_tables::{LogPade, Tables};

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
    tables: Result<TableChoice, Error>,
    /// As requested, which may be looser than the tables.
    tolerance: Option<f64>,
    #[cfg(feature = "std")]
    method: Option<(Method, &'static NamedSolvers)>,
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
            tables: Ok(TableChoice::OfScalar),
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
    #[inline]
    pub fn tolerance(self, tolerance: f64) -> Self {
        Self {
            tables: TableChoice::shipped(tolerance),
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
        Self {
            tables: TableChoice::custom(tables),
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
            method: Some((method, &NAMED_SOLVERS)),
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

    #[inline(always)]
    pub(crate) fn task<T: Scalar>(
        &self,
        function: SchemeFunction,
    ) -> Result<Task<Working<T>>, Error> {
        let choice = match self.tolerance {
            // This method needs no tables, so any tolerance will do.
            #[cfg(feature = "std")]
            Some(tolerance)
                if matches!(self.method, Some((Method::TaylorOnTheFly, _)))
                    && 0.0 < tolerance
                    && tolerance < 1.0 =>
            {
                TableChoice::OfScalar
            }
            _ => self.tables?,
        };
        let has_kernels = HAS_VECTORS && matches!(function, SchemeFunction::Exp(_));
        let (ladders, taylor, tolerance) = choice.pick::<T, _>(
            #[inline(always)]
            |tables| {
                let taylor = if has_kernels {
                    Taylor::new(tables.taylor)
                } else {
                    None
                };
                (
                    function.ladders(Real::ladders(tables)),
                    taylor,
                    tables.tolerance,
                )
            },
        );
        let tolerance = self.tolerance.unwrap_or(tolerance);
        let task = Task::new(
            function,
            ladders,
            choice.general_slots(),
            tolerance,
            Threads(self.threads),
        )?;
        Ok(Task {
            taylor,
            #[cfg(feature = "std")]
            method: self
                .method
                .map(|(method, solvers)| (method, Solvers::named(solvers))),
            ..task
        })
    }

    #[cfg(feature = "std")]
    pub(crate) fn available_threads(&self) -> usize {
        Threads(self.threads).available()
    }

    /// The approximants of the logarithm if they are `needed`, and else none.
    #[inline(always)]
    pub(crate) fn log_ladder<T: Scalar>(
        &self,
        needed: bool,
    ) -> Result<&'static [LogPade<RealOf<T>>], Error> {
        let choice = self.tables?;
        Ok(if needed {
            choice.pick::<T, _>(
                #[inline(always)]
                |tables| RealOf::<T>::ladders(tables).log,
            )
        } else {
            &[]
        })
    }

    /// For the short cuts to logarithms and roots, with the ladder of exp for a power.
    #[cfg(feature = "std")]
    #[inline(always)]
    pub(crate) fn shortcut<T: Scalar>(
        &self,
        needs_exp: bool,
    ) -> Result<shortcut::Settings<RealOf<T>>, Error> {
        self.check_automatic()?;
        let choice = self.tables?;
        let (exp, tolerance) = choice.pick::<T, _>(
            #[inline(always)]
            |tables| {
                (
                    if needs_exp {
                        RealOf::<T>::ladders(tables).exp
                    } else {
                        &[]
                    },
                    tables.tolerance,
                )
            },
        );
        Ok(shortcut::Settings {
            tolerance: self.tolerance.unwrap_or(tolerance),
            threads: Threads(self.threads),
            exp: (exp, choice.general_slots()),
        })
    }

    #[cfg(feature = "std")]
    pub(crate) fn thread_limit(&self) -> usize {
        self.threads
    }

    /// It links all the shipped tables.
    #[cfg(feature = "std")]
    pub(crate) fn whole_tables<T: Scalar>(&self) -> Result<&'static Tables, Error> {
        Ok(self.tables?.pick::<T, _>(|tables| tables))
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
        let tables = self.whole_tables::<T>()?;
        Ok(controls::Settings {
            tables,
            tolerance: self.tolerance.unwrap_or(tables.tolerance),
            method: self.method.map(|(method, _)| method),
            threads: Threads(self.threads),
            controls: self.controls,
        })
    }

    /// For work in double precision on a matrix of `T`, with the ladders that `keep` copies.
    #[cfg(feature = "std")]
    #[inline(always)]
    pub(crate) fn wide<T: Scalar>(
        &self,
        keep: impl Fn(&Ladders<f64>) -> Ladders<f64>,
    ) -> Result<WideOptions, Error> {
        self.check_automatic()?;
        let choice = self.tables?;
        let (ladders, tolerance) = choice.pick::<T, _>(
            #[inline(always)]
            |tables| {
                // Tables that were emitted for f32 alone still serve an f32 matrix.
                let lacks_double =
                    tables.double.exp.is_empty() && !RealOf::<T>::ladders(tables).exp.is_empty();
                (
                    if lacks_double {
                        keep(&matfun_tables::DOUBLE.double)
                    } else {
                        keep(&tables.double)
                    },
                    tables.tolerance,
                )
            },
        );
        Ok(WideOptions {
            ladders,
            general_slots: choice.general_slots(),
            tolerance: self.tolerance.unwrap_or(tolerance),
            roundoff: T::TABLES.tolerance,
            threads: Threads(self.threads),
        })
    }
}
