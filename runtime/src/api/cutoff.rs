//! The choices at the edge of the domain of logarithms, roots and powers: zero, and the negative axis.

use super::matrix::staging::Source;
use super::scalar::Working;
use super::schur_free::goal_of;
use super::{Input, Matrix, Options, Output, Scalar, Workspace, wide};
use crate::base::entry::Entry;
use crate::base::memory::zeroed;
use crate::base::{Error, Order};
use crate::functions::{Family, Function};
use crate::linalg::schur::Square;
use crate::methods::spectral::{Cutoff, principal};
use matfun_tables::Ladders;

impl Options {
    /// For the logarithm, roots, powers and sign of a Hermitian matrix: smaller eigenvalues count as this one,
    /// also in derivatives. It takes the place of [`pseudo`](Self::pseudo).
    ///
    /// Another matrix gives [`Error::NotHermitian`]. A floor that is negative or not finite gives
    /// [`Error::Parameter`], and so do actions and checks.
    ///
    /// ```
    /// let root = matfun::Options::new().floor(0.25).sqrt(&[[2.0_f64, 2.0], [2.0, 2.0]])?;
    /// assert!((root[0][0] - 1.25).abs() < 1e-15 && (root[0][1] - 0.75).abs() < 1e-15);
    /// # Ok::<(), matfun::Error>(())
    /// ```
    pub const fn floor(mut self, floor: f64) -> Self {
        self.cutoff = Some(Cutoff::Floor(floor));
        self
    }

    /// For the same functions: the eigenvalues that are zero to rounding stay zero, as in a pseudoinverse.
    /// Derivatives are those at a constant rank. It takes the place of a [`floor`](Self::floor), and has its errors.
    ///
    /// ```
    /// let whitener = matfun::Options::new().pseudo(true).inverse_sqrt(&[[2.0_f64, 2.0], [2.0, 2.0]])?;
    /// assert!((whitener[0][0] - 0.25).abs() < 1e-15 && (whitener[0][1] - 0.25).abs() < 1e-15);
    /// # Ok::<(), matfun::Error>(())
    /// ```
    pub const fn pseudo(mut self, pseudo: bool) -> Self {
        self.cutoff = match self.cutoff {
            _ if pseudo => Some(Cutoff::Pseudo),
            Some(Cutoff::Pseudo) => None,
            other => other,
        };
        self
    }

    /// Whether [`log`](crate::log) of a real matrix gives a real logarithm where the principal one is complex, as
    /// it does by default. That needs the negative eigenvalues to come in equal pairs, without Jordan blocks.
    ///
    /// ```
    /// let half_turn = [[-1.0_f64, 0.0], [0.0, -1.0]];
    /// assert_eq!(matfun::log(&half_turn)?[0][1].abs(), std::f64::consts::PI);
    /// assert_eq!(matfun::Options::new().real(false).log(&half_turn), Err(matfun::Error::NegativeEigenvalue));
    /// # Ok::<(), matfun::Error>(())
    /// ```
    pub const fn real(mut self, is_real: bool) -> Self {
        self.is_real = is_real;
        self
    }

    #[inline]
    pub(super) fn checked_cutoff(&self) -> Result<Option<Cutoff>, Error> {
        match self.cutoff {
            Some(Cutoff::Floor(floor)) if !(floor >= 0.0 && floor.is_finite()) => Err(
                Error::Parameter("the floor must be finite and not negative"),
            ),
            cutoff => Ok(cutoff),
        }
    }

    pub(super) fn check_uncut(&self) -> Result<(), Error> {
        let refusal = Error::Parameter("an action or a check takes neither a floor nor pseudo");
        self.cutoff.map_or(Ok(()), |_| Err(refusal))
    }
}

impl<T: Scalar> Workspace<T> {
    /// Like [`evaluate_into`](Self::evaluate_into), for the principal value of a real matrix, which may be complex.
    /// It writes the real part, and returns the imaginary part if there is one. That saves a second Schur form.
    ///
    /// ```
    /// let (a, mut real) = ([[4.0_f64, 0.0], [0.0, -9.0]], [[0.0; 2]; 2]);
    /// let imaginary = matfun::Workspace::new().parts_into(&a, matfun::Function::Sqrt, &mut real)?;
    /// assert_eq!((real[0][0], imaginary.map(|part| part[(1, 1)])), (2.0, Some(3.0)));
    /// # Ok::<(), matfun::Error>(())
    /// ```
    pub fn parts_into<A: Input<Scalar = T> + ?Sized>(
        &mut self,
        a: &A,
        function: Function,
        real: &mut (impl Output<Scalar = T> + ?Sized),
    ) -> Result<Option<Matrix<T>>, Error> {
        let (Family::Spectral(spectral), 1) = (function.family()?, Working::<T>::PARTS) else {
            return self.evaluate_into(a, function, real).map(|_| None);
        };
        let given = self.options;
        let settings = (given.real(false))
            .wide::<T>(|all| Ladders::EMPTY.with_log(all.log).with_exp(all.exp))?;
        if let Some(goal) = goal_of(function) {
            self.options.is_real = false;
            let outcome = self.schur_free(goal, a, None::<&A>, real, None::<&mut A::Owned>);
            self.options = given;
            if outcome?.is_some() {
                return Ok(None);
            }
        }
        // The wide type is f64 here, which the compiler cannot know.
        let retyped = |x: Square<f64>| Square::<wide::Wide<T>> {
            n: x.n,
            threads: x.threads,
            entries: bytemuck::cast_vec(x.entries),
        };
        let a = crate::methods::wide::load(Source::square(a)?.view(), settings.threads)?;
        let a = Square {
            n: a.n,
            threads: a.threads,
            entries: bytemuck::cast_vec(a.entries),
        };
        let (first, second) = principal(&a, spectral, &settings)?;
        wide::store(&retyped(first), real)?;
        let narrow = |part: Square<f64>| {
            let mut matrix = Matrix::new(a.n, a.n, Order::RowMajor, zeroed(a.n * a.n)?)?;
            wide::store(&retyped(part), &mut matrix).map(|()| matrix)
        };
        second.map(narrow).transpose()
    }
}
