//! A function of a Schur form, and its derivative.

use super::log::Logarithm;
use super::options::{HARMLESS_ERROR, WideOptions};
use super::{parlett, power, sign, sqrt};
use crate::base::entry::Real;
use crate::base::{Error, Report};
use crate::dispatch::Compiled;
use crate::functions::Spectral;
use crate::linalg::schur::{Field, Schur, Square, blocks, scalars};
use faer::c64;

/// A derivative's recurrence may magnify its errors this much more than that of the value did.
const MOST_GROWTH: f64 = 4096.0;

/// f(Q·T·Qᴴ), and the work that every direction of its derivative shares.
pub struct OnForm<T> {
    pub form: Schur<T>,
    pub value: Square<T>,
    pub report: Report,
    /// The relative error that Parlett's recurrence or a power's last product estimates for itself. The others are stable.
    pub own_error: f64,
    slope: Slope<T>,
}

enum Slope<T> {
    /// The root of T.
    Root(Square<T>),
    Log(Logarithm<T>),
    Unprepared,
}

impl<T: Field + Compiled> OnForm<T> {
    /// For a form that is in the function's domain.
    pub fn new(
        mut form: Schur<T>,
        function: Spectral,
        settings: &WideOptions,
        for_derivatives: bool,
    ) -> Result<Self, Error> {
        let (mut slope, mut own_error) = (Slope::Unprepared, 0.0);
        let (value, report) = match function {
            Spectral::Analytic(f) => {
                let (value, report, error) = parlett::evaluate(&form, f)?;
                own_error = error;
                (value, report)
            }
            _ if form.hermitian => {
                let values = form
                    .real_diagonal()
                    .map(|x| T::from_complex(at(function, x.into())));
                (
                    form.compose(&Vec::from_iter(values))?,
                    Report::new("eigenvalues", 0, 1),
                )
            }
            _ => {
                let (f, report) = match function {
                    Spectral::Log => {
                        let logarithm = Logarithm::new(&form.t, settings, for_derivatives)?;
                        let found = (logarithm.value.copy()?, logarithm.report);
                        if for_derivatives {
                            slope = Slope::Log(logarithm);
                        }
                        found
                    }
                    Spectral::Sqrt => {
                        let root = sqrt::evaluate(&mut form)?;
                        slope = Slope::Root(root.copy()?);
                        (root, Report::new("schur", 0, 0))
                    }
                    Spectral::Power(exponent) => {
                        let (value, report, error) =
                            power::evaluate(&mut form, exponent, settings)?;
                        own_error = error;
                        (value, report)
                    }
                    _ => (sign::evaluate(&mut form)?, Report::new("schur", 0, 0)),
                };
                (form.leave(f)?, report.and_products(2))
            }
        };
        Ok(Self {
            form,
            value,
            report,
            own_error,
            slope,
        })
    }

    /// L(Q·T·Qᴴ, E), for the function that it was made for and a regular T.
    pub fn differentiate(
        &mut self,
        e: &Square<T>,
        function: Spectral,
        settings: &WideOptions,
    ) -> Result<Square<T>, Error> {
        let inner = self.differentiate_triangle(self.form.enter(e)?, function, settings)?;
        self.form.leave(inner)
    }

    /// L(T, E).
    pub fn differentiate_triangle(
        &mut self,
        mut e: Square<T>,
        function: Spectral,
        settings: &WideOptions,
    ) -> Result<Square<T>, Error> {
        let t = &self.form.t;
        if self.form.hermitian {
            // Each entry is multiplied by a divided difference (Daleckii and Krein 1965).
            let graph = Vec::from_iter(blocks::eigenvalues(t).map(|z| (z, at(function, z))));
            return Square::from_fn(e.n, e.threads, |i, j| {
                let ((x, f), (y, g)) = (graph[i], graph[j]);
                T::from_complex(corner(function, [x, y], [f, g], e[(i, j)].to_complex()))
            });
        }
        if let (Spectral::Log, Slope::Unprepared) = (function, &self.slope) {
            self.slope = Slope::Log(Logarithm::new(t, settings, true)?);
        }
        match &self.slope {
            Slope::Root(root) => sqrt::differentiate(root, &mut e),
            Slope::Log(logarithm) => e = logarithm.differentiate(e)?,
            Slope::Unprepared => {
                let harmless = HARMLESS_ERROR.max(settings.precision());
                let most_error = harmless.max(MOST_GROWTH * self.own_error);
                e = by_blocks(t, e, function, settings, most_error)?
            }
        }
        Ok(e)
    }
}

/// f(z).
pub fn at(function: Spectral, z: c64) -> c64 {
    match function {
        Spectral::Log => scalars::log(z),
        Spectral::Sqrt => scalars::sqrt(z),
        Spectral::Power(exponent) => scalars::power(z, exponent),
        Spectral::Sign => z.re.signum().into(),
        Spectral::Analytic(f) => f(z, 0),
    }
}

/// The corner of f([[x, above], [0, y]]) for real x and y, at which f has these values.
pub fn corner(function: Spectral, [x, y]: [c64; 2], [f, g]: [c64; 2], above: c64) -> c64 {
    match function {
        Spectral::Sqrt => above.over(f + g),
        _ if 4.0 * (f - g).magnitude() > f.magnitude() + g.magnitude() => {
            above / (x.re - y.re) * (f - g)
        }
        Spectral::Log => scalars::log_corner(x, y, above),
        Spectral::Power(exponent) => scalars::power_corner([x, y], [f, g], exponent.value, above),
        Spectral::Analytic(slope) => {
            // Gauss's rule for the mean slope does not cancel. It stands if it explains the rise.
            let (middle, gap) = (x * 0.5 + y * 0.5, x.re - y.re);
            let [left, centre, right] =
                [-1.0, 0.0, 1.0].map(|side| slope(middle + side * gap * 0.15_f64.sqrt(), 1));
            let mean = (left + right) * (5.0 / 18.0) + centre * (8.0 / 18.0);
            let noise =
                4.0 * f64::EPSILON * (f.magnitude() + g.magnitude() + (mean * middle).magnitude());
            match gap == 0.0 || (mean * gap - (f - g)).magnitude() <= noise {
                true => above * mean,
                false => above / gap * (f - g),
            }
        }
        Spectral::Sign => c64::ZERO,
    }
}

/// f([[T, E], [0, T]]) has L(T, E) in its corner, and that matrix is a Schur form as it stands.
/// Parlett's recurrence may leave it the relative error `most_error`.
fn by_blocks<T: Field + Compiled>(
    t: &Square<T>,
    mut e: Square<T>,
    function: Spectral,
    settings: &WideOptions,
    most_error: f64,
) -> Result<Square<T>, Error> {
    e.check_range()?;
    // A large E would raise the norm by which the method scales, and a small one drown in it.
    let own = Some(t.largest()).filter(|&own| own > 0.0).unwrap_or(1.0);
    // Schur–Parlett divides E by gaps between eigenvalues, several times over. It judges its error
    // beside the whole result, so the corner must not be far smaller than the rest either.
    let own = match function {
        Spectral::Analytic(f) => {
            let largest =
                |order| blocks::eigenvalues(t).fold(0.0, |most, z| f(z, order).modulus().max(most));
            // The distance over which f changes, or its slope if f vanishes on the spectrum.
            let distance = (largest(0) / largest(1)).max((largest(1) / largest(2)).min(1.0));
            own.min(parlett::CLOSE * if distance.is_normal() { distance } else { 1.0 })
        }
        _ => own,
    };
    let exponent = own.exponent() - e.largest().exponent();
    e.scale_by_power_of_two(exponent);
    let (n, mut whole) = (t.n, Square::zeros(2 * t.n, t.threads)?);
    whole.place(t, 0, 0);
    whole.place(&e, 0, n);
    whole.place(t, n, n);
    let found = OnForm::new(Schur::of(whole)?, function, settings, false)?;
    if found.own_error > most_error {
        return Err(Error::PrecisionLost);
    }
    let value = found.value;
    let mut corner = Square::from_fn(n, t.threads, |row, column| value[(row, n + column)])?;
    corner.scale_by_power_of_two(-exponent);
    Ok(corner)
}
