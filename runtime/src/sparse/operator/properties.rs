//! What is known of an operator beyond its products.

use crate::base::Error;
use core::ops::RangeInclusive;
use num_complex::Complex;

/// Facts about an operator that save products. Each is optional, and what is missing is estimated.
///
/// The field of values is the set of xᴴAx over unit vectors x. For a Hermitian matrix it is the
/// interval that the eigenvalues span. A bound that proves wrong can give [`Error::Spectrum`], and a
/// wrong claim of symmetry gives a wrong result.
///
/// ```
/// let laplacian = matfun::sparse::Properties::new().hermitian().real_parts(-4.0..=0.0);
/// assert!(laplacian.is_hermitian());
/// let rotation = matfun::sparse::Properties::new().skew_hermitian().imaginary_parts(-1.0..=1.0);
/// assert!(rotation.shifted_norm(matfun::Complex::ZERO, 1.0).is_skew_hermitian());
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[must_use]
pub struct Properties {
    pub(crate) real: Option<[f64; 2]>,
    pub(crate) imaginary: Option<[f64; 2]>,
    pub(crate) disc: Option<(Complex<f64>, f64)>,
    pub(crate) ellipse: Option<Ellipse>,
}

/// It holds the field of values, and is symmetric about the real axis.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Ellipse {
    pub centre: f64,
    /// Half the width and half the height.
    pub halves: [f64; 2],
}

impl Properties {
    /// Nothing is known.
    pub fn new() -> Self {
        Self::default()
    }

    /// A = Aᴴ: the field of values is real.
    pub fn hermitian(self) -> Self {
        self.imaginary_parts(0.0..=0.0)
    }

    /// A = −Aᴴ: the field of values is imaginary.
    pub fn skew_hermitian(self) -> Self {
        self.real_parts(0.0..=0.0)
    }

    /// Bounds on the real parts of the field of values: the eigenvalues of (A + Aᴴ)/2.
    pub fn real_parts(self, bounds: RangeInclusive<f64>) -> Self {
        let real = Some(bounds.into_inner().into());
        Self { real, ..self }
    }

    /// Bounds on its imaginary parts: the eigenvalues of (A − Aᴴ)/2i.
    pub fn imaginary_parts(self, bounds: RangeInclusive<f64>) -> Self {
        let imaginary = Some(bounds.into_inner().into());
        Self { imaginary, ..self }
    }

    /// ‖A − shift·I‖ ≤ norm, in the 1-, 2- or ∞-norm. A good shift is the trace over the size, and 0
    /// serves too. It is real for a real operator.
    pub fn shifted_norm(self, shift: Complex<f64>, norm: f64) -> Self {
        let disc = Some((shift, norm));
        Self { disc, ..self }
    }

    /// Whether A = Aᴴ is known.
    pub fn is_hermitian(&self) -> bool {
        self.imaginary == Some([0.0; 2])
    }

    /// Whether A = −Aᴴ is known.
    pub fn is_skew_hermitian(&self) -> bool {
        self.real == Some([0.0; 2])
    }

    /// A bound of ‖A‖ in some norm, if there is one.
    pub(crate) fn norm_bound(&self) -> Option<f64> {
        let of_disc = self.disc.map(|(shift, norm)| shift.norm() + norm);
        (self.two_norm_bound().into_iter().chain(of_disc)).reduce(f64::min)
    }

    /// A bound of ‖A‖₂, from those of its Hermitian and skew parts.
    pub(crate) fn two_norm_bound(&self) -> Option<f64> {
        let reach = |[low, high]: [f64; 2]| low.abs().max(high.abs());
        (self.real.zip(self.imaginary)).map(|(re, im)| reach(re) + reach(im))
    }

    /// Refuses bounds that hold for no matrix, and drops those that say nothing.
    pub(crate) fn checked(mut self) -> Result<Self, Error> {
        let mut sound = (self.disc).is_none_or(|(shift, norm)| shift.is_finite() && norm >= 0.0);
        for bounds in [&mut self.real, &mut self.imaginary] {
            sound &= bounds.is_none_or(|[low, high]| low <= high);
            *bounds = bounds.filter(|[low, high]| (high - low).is_finite());
        }
        sound.then_some(self).ok_or(Error::Parameter(
            "the operator's properties hold NaN, a negative norm or bounds in the wrong order",
        ))
    }
}
