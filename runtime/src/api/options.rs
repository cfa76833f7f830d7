//! The caller's choices.

use super::Scalar;
use super::choice::TableChoice;
#[cfg(feature = "std")]
use super::controls;
use super::scalar::{RealOf, Working};
use crate::base::entry::Real;
use crate::base::simd::HAS_VECTORS;
use crate::base::{Error, Threads};
use crate::dispatch::Task;
#[cfg(feature = "std")]
use crate::dispatch::{Choice, Method, Variant};
use crate::functions::SchemeFunction;
use crate::functions::small_exp::Taylor;
#[cfg(feature = "std")]
use crate::methods::named::{NAMED_SOLVERS, NamedSolvers};
#[cfg(feature = "std")]
use crate::methods::schur_free;
#[cfg(feature = "std")]
use crate::methods::solvers::Solvers;
#[cfg(feature = "std")]
use crate::methods::spectral::{Cutoff, WideOptions};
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
    method: Option<(Choice, &'static NamedSolvers)>,
    threads: usize,
    #[cfg(feature = "std")]
    pub(crate) controls: controls::Controls,
    #[cfg(feature = "std")]
    pub(crate) cutoff: Option<Cutoff>,
    #[cfg(feature = "std")]
    pub(super) is_real: bool,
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
            #[cfg(feature = "std")]
            cutoff: None,
            #[cfg(feature = "std")]
            is_real: true,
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
    #[inline]
    pub const fn method(self, method: Method) -> Self {
        self.choose(method, Variant::Plain)
    }

    /// Uses an optional form of a method, in place of the automatic choice. With a name that the method
    /// does not have, every function gives [`Error::Parameter`].
    ///
    /// | Methods | Name | Form |
    /// |---|---|---|
    /// | `PadeExp`, `TaylorExp`, `HermiteExp`, `PadeCosSin` | `preprocessed` | The matrix is shifted and balanced first, unless that is seen to cost half the digits. |
    /// | `BernoulliCos` and its two siblings | `centred` | The series in B₂ₙ((A + I)/2). |
    /// | | `even` | The even terms alone, as a polynomial in A². |
    /// | | `tuned` | The series whose t is optimised, which is close to Taylor's. |
    /// | `SplitDiagonal`, `SplitOscillators` | `strang`, `real-1` to `real-4`, `complex-2` to `complex-4`, `commutator-0` to `commutator-2`, `commutator-2-tuned` | That splitting, whatever it costs. It is refused if it cannot meet the tolerance. |
    ///
    /// ```
    /// let options = matfun::Options::new().variant(matfun::Method::PadeExp, "preprocessed");
    /// let mut result = [[0.0; 2]; 2];
    /// let report = options.workspace().exp_into(&[[50.0, 1.0], [1.0, 50.0]], &mut result)?;
    /// assert!(report.squarings() == 0 && (result[0][0] / 50.0_f64.exp() - 1.0_f64.cosh()).abs() < 1e-14);
    /// # Ok::<(), matfun::Error>(())
    /// ```
    #[cfg(feature = "methods")]
    #[inline]
    pub fn variant(self, method: Method, name: &str) -> Self {
        self.choose(method, crate::methods::named::variant(method, name))
    }

    #[cfg(feature = "std")]
    #[inline]
    pub(crate) const fn choose(self, method: Method, variant: Variant) -> Self {
        Self {
            method: Some((Choice { method, variant }, NAMED_SOLVERS)),
            ..self
        }
    }

    #[cfg(feature = "std")]
    #[inline(always)]
    pub(crate) fn is_method(&self, method: Method) -> bool {
        self.method
            .is_some_and(|(choice, _)| choice.method == method)
    }

    /// The method if there is one, and the options without it.
    #[cfg(feature = "methods")]
    #[inline(always)]
    pub(crate) fn split_method(mut self) -> Option<(Choice, Self)> {
        self.method.take().map(|(choice, _)| (choice, self))
    }

    /// The method, for work that has no variants.
    #[cfg(feature = "std")]
    pub(crate) fn plain_method(&self) -> Result<Option<Method>, Error> {
        let plain = |(choice, _): (Choice, _)| {
            (choice.variant != Variant::Unknown).then_some(choice.method)
        };
        self.method
            .map(|chosen| plain(chosen).ok_or(Variant::UNKNOWN))
            .transpose()
    }

    /// Uses at most this many threads of rayon's current pool. The default, 0, allows all, or as many as
    /// the variable `OMP_NUM_THREADS` says. A process that can start none works on the caller's thread.
    #[inline]
    pub const fn threads(self, threads: usize) -> Self {
        Self { threads, ..self }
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
                if self.is_method(Method::TaylorOnTheFly) && 0.0 < tolerance && tolerance < 1.0 =>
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
        // The plan for small entries goes by the tables' own tolerance, so that a looser one never costs more.
        let is_planned = !matches!(function, SchemeFunction::Unitary(_));
        #[cfg(feature = "std")]
        let is_planned = is_planned && self.method.is_none();
        let tolerance = self.tolerance.filter(|_| !is_planned).unwrap_or(tolerance);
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
                .map(|(choice, solvers)| (choice, Solvers::named(solvers))),
            ..task
        })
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

    /// For the Schur-free routes to logarithms and roots, with the ladder of exp for a power.
    #[cfg(feature = "std")]
    #[inline(always)]
    pub(crate) fn schur_free<T: Scalar>(
        &self,
        needs_exp: bool,
    ) -> Result<schur_free::Settings<RealOf<T>>, Error> {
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
        Ok(schur_free::Settings {
            tolerance: self.tolerance.unwrap_or(tolerance),
            threads: Threads(self.threads),
            is_real: self.is_real,
            exp: (exp, choice.general_slots()),
        })
    }

    #[cfg(feature = "alloc")]
    pub(crate) fn thread_limit(&self) -> usize {
        self.threads
    }

    /// It links all the shipped tables.
    #[cfg(feature = "std")]
    pub(crate) fn whole_tables<T: Scalar>(&self) -> Result<&'static Tables, Error> {
        Ok(self.tables?.pick::<T, _>(|tables| tables))
    }

    #[cfg(feature = "cudarc")]
    pub(crate) fn has_custom_tables(&self) -> bool {
        matches!(self.tables, Ok(TableChoice::Custom { .. }))
    }

    /// For the work that no method offers.
    #[cfg(feature = "std")]
    #[inline]
    pub(crate) fn check_automatic(&self) -> Result<(), Error> {
        let refusal = Error::Parameter(
            "the method that was chosen computes no Schur form, and no derivative in this way",
        );
        self.method.map_or(Ok(()), |_| Err(refusal))
    }

    #[cfg(feature = "std")]
    pub(crate) fn for_operator<T: Scalar>(&self) -> Result<controls::Settings, Error> {
        self.check_uncut()?;
        let tables = self.whole_tables::<T>()?;
        Ok(controls::Settings {
            tables,
            tolerance: self.tolerance.unwrap_or(tables.tolerance),
            method: self.plain_method()?,
            threads: Threads(self.threads),
            controls: self.controls,
        })
    }

    /// The tolerance that the caller has set, if any.
    #[cfg(feature = "alloc")]
    pub(crate) fn given_tolerance(&self) -> Option<f64> {
        self.tolerance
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
            cutoff: self.checked_cutoff()?,
            is_real: self.is_real,
            threads: Threads(self.threads),
        })
    }
}
