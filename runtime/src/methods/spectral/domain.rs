//! Whether a function is defined on the spectrum, given that eigenvalues carry rounding errors.

use super::hidden::{self, EdgePoint};
use super::inverse::Inverse;
use super::options::WideOptions;
use super::singular;
use super::survey::units;
use super::zeros::roundings;
use crate::base::Error;
use crate::functions::Spectral;
use crate::linalg::schur::{Field, Schur, Square, blocks};
use core::cell::OnceCell;
use core::ops::Range;
use faer::c64;

/// Even a product that cancels has no entries that are off by this many roundings.
const SURELY_REGULAR: f64 = 1024.0;

/// The Schur form of a matrix in the function's domain. A root may still fail to exist.
pub fn form<T: Field>(
    a: &Square<T>,
    function: Spectral,
    settings: &WideOptions,
) -> Result<Schur<T>, Error> {
    settled(Schur::new(a)?, a, function, settings)
}

/// The same, from the form as it was computed.
pub fn settled<T: Field>(
    mut form: Schur<T>,
    a: &Square<T>,
    function: Spectral,
    settings: &WideOptions,
) -> Result<Schur<T>, Error> {
    if let Spectral::Analytic(_) = function {
        return Ok(form);
    }
    let (takes_zero, has_cut) = (function.takes_zero(), !matches!(function, Spectral::Sign));
    let (noise, computed) = (Noise::of(&form, settings, takes_zero), form.t.copy()?);
    for block in Vec::from_iter(blocks::ranges(&form.t)) {
        noise.settle(&mut form, a, block, has_cut);
    }
    if !takes_zero {
        check_regular(&form.t)?;
    }
    let is_exact = form.hermitian || form.is_all_exact();
    let at_zero = |form: &Schur<T>| {
        hidden::search(a, form, settings.entry_error(takes_zero), |_| {
            Some(c64::ZERO)
        })
    };
    if !is_exact
        && !has_only_exact_zeros(a, &form, settings)?
        && (check_regular(&form.t).is_err()
            || !at_zero(&form)?.is_empty()
            || takes_zero && singular::has_negative_noise(a, &form, settings)?)
    {
        takes_zero.then_some(()).ok_or(Error::Singular)?;
        form = match Inverse::of(a, SURELY_REGULAR * settings.entry_rounding())? {
            // An eigenvalue in small units is no noise, however small it is beside the norm.
            Some(_) => Schur {
                t: computed,
                ..form
            },
            None => singular::form(a, settings)?,
        };
        (0..a.n).for_each(|at| noise.settle_on_cut(&mut form, at));
    }
    // Only an eigenvalue below the axis does harm, and each real block has one.
    let on_cut = |value: c64| {
        let is_below = value.im < 0.0 || T::IS_REAL && value.im > 0.0;
        (value.re < 0.0 && is_below).then(|| value.re.into())
    };
    if has_cut {
        for found in hidden::search(a, &form, settings.entry_error(true), on_cut)? {
            found.radius.ok_or(Error::Defective)?;
            restore(&mut form, found);
        }
        if !T::IS_REAL {
            noise.join_across_cut(&mut form);
        }
    }
    let on_axis = |value: c64| Some(c64::new(0.0, value.im));
    if matches!(function, Spectral::Sign)
        && !hidden::search(a, &form, settings.entry_error(false), on_axis)?.is_empty()
    {
        return Err(Error::ImaginaryEigenvalue);
    }
    for block in blocks::ranges(&form.t) {
        let value = blocks::eigenvalue(&form.t, &block);
        if has_cut && T::IS_REAL && value.im == 0.0 && value.re < 0.0 {
            return Err(Error::NegativeEigenvalue);
        }
        let exact = form.hermitian || form.is_exact(block.start);
        let error = if exact { 0.0 } else { noise.computed };
        if matches!(function, Spectral::Sign) && value.re.abs() <= error {
            return Err(Error::ImaginaryEigenvalue);
        }
    }
    Ok(form)
}

/// Whether a permutation exposes some zero eigenvalues, and the rest of the matrix is clearly regular.
fn has_only_exact_zeros<T: Field>(
    a: &Square<T>,
    form: &Schur<T>,
    settings: &WideOptions,
) -> Result<bool, Error> {
    let is_zero = |k: &usize| form.t[(*k, *k)].is_zero() && form.is_exact(*k);
    let zeros = Vec::from_iter((0..a.n).filter(is_zero));
    let settled = blocks::eigenvalues(&form.t).filter(|value| value.magnitude() == 0.0);
    if zeros.is_empty() || settled.count() > zeros.len() {
        return Ok(false);
    }
    let rest =
        Vec::from_iter((0..a.n).filter(|&row| zeros.iter().all(|&k| form.q[(row, k)].is_zero())));
    Ok(Inverse::of(&a.pick(&rest)?, settings.product_error())?.is_some())
}

/// Puts back the eigenvalues that rounding has moved from this point of the cut to below it.
fn restore<T: Field>(form: &mut Schur<T>, found: EdgePoint) {
    for block in Vec::from_iter(blocks::ranges(&form.t)) {
        let (value, at) = (blocks::eigenvalue(&form.t, &block), block.start);
        let is_near = found.radius >= Some((value - found.point).modulus());
        if is_near && value.im < 0.0 && block.len() == 1 && !form.is_exact(at) {
            form.t[(at, at)] = value.re.into();
        }
    }
}

pub fn check_regular<T: Field>(t: &Square<T>) -> Result<(), Error> {
    let regular = blocks::eigenvalues(t).all(|value| value.magnitude() > 0.0);
    regular.then_some(()).ok_or(Error::Singular)
}

/// How far eigenvalues that are not ill-conditioned may have moved.
struct Noise {
    /// By the decomposition.
    computed: f64,
    /// By that and the rounding of the entries, where it cannot be told from a true value.
    rounded: f64,
    /// The same off the negative axis, or along it from zero, where a true value would be refused.
    off_axis: f64,
    negative: f64,
    /// Across the negative axis, from an eigenvalue that is meant to be the same.
    split: f64,
    /// The relative error of an entry.
    entry: f64,
    units: OnceCell<Vec<f64>>,
}

impl Noise {
    fn of<T: Field>(form: &Schur<T>, settings: &WideOptions, takes_zero: bool) -> Self {
        let radius = blocks::eigenvalues(&form.t).fold(0.0, |most, z| z.modulus().max(most));
        let (computed, root) = (
            f64::EPSILON * roundings(form.t.n) * radius,
            (form.t.n as f64).sqrt(),
        );
        let stored = if takes_zero { settings.roundoff } else { 0.0 };
        Self {
            computed,
            rounded: computed.max(4.0 * settings.entry_rounding() * radius),
            off_axis: computed + (8.0 + 2.0 * root) * settings.entry_rounding() * radius,
            negative: computed + 2.0 * stored * radius * root,
            split: settings.split() * radius,
            entry: 2.0 * settings.entry_rounding(),
            units: OnceCell::new(),
        }
    }

    /// Puts an eigenvalue at zero or on the negative axis, if only noise keeps it from there.
    fn settle<T: Field>(
        &self,
        form: &mut Schur<T>,
        a: &Square<T>,
        block: Range<usize>,
        has_cut: bool,
    ) {
        let (value, at) = (blocks::eigenvalue(&form.t, &block), block.start);
        if value.re > self.rounded || form.is_exact(at) {
            return;
        }
        if value.modulus() > self.rounded.max(self.negative) {
            return self.settle_on_cut(form, at);
        }
        // A graded matrix has tiny eigenvalues that are right. They lie along its tiny entries.
        let units = self.units.get_or_init(|| units(a));
        let shares = (form.q.column(at).iter().zip(units)).map(|(q, unit)| q.modulus() * unit);
        let (along, squares) =
            shares.fold((0.0, 0.0), |(sum, squares), x| (sum + x, squares + x * x));
        // Independent errors in n² entries move an eigenvalue by only √n of them. What lies above,
        // such as the jitter on a kernel matrix, is the caller's.
        let rounded = self.entry * (form.t.n as f64).sqrt() * squares;
        let own =
            (self.computed.min(2.0 * f64::EPSILON * along * along)).max(self.rounded.min(rounded));
        // Only a matrix with a positive entry on its diagonal can be meant as semidefinite.
        let may_be_positive = || (0..a.n).any(|k| a[(k, k)].to_complex().re > 0.0);
        let reach = if value.re < 0.0 && has_cut && may_be_positive() {
            self.negative.max(own)
        } else {
            own
        };
        let below = form.t[(block.end - 1, at)];
        if value.modulus() <= reach && (block.len() == 1 || below.modulus() <= self.computed) {
            form.t[(block.end - 1, at)] = T::zero();
            block.for_each(|index| form.t[(index, index)] = T::zero());
        } else {
            self.settle_on_cut(form, at);
        }
    }

    /// Keeps a repeated negative eigenvalue on one branch. Two branches would put a jump between
    /// eigenvectors that only noise tells apart, and the root of a unitary matrix would not be unitary.
    fn join_across_cut<T: Field>(&self, form: &mut Schur<T>) {
        let values = Vec::from_iter(blocks::eigenvalues(&form.t));
        for (at, &value) in values
            .iter()
            .enumerate()
            .filter(|(_, z)| z.re < 0.0 && z.im < 0.0)
        {
            let reach = self.split.min(-value.re * self.entry.sqrt());
            let is_twin = |other: &c64| other.im >= 0.0 && (other - value).modulus() <= reach;
            if values.iter().any(is_twin) && !form.is_exact(at) {
                form.t[(at, at)] = value.re.into();
            }
        }
    }

    fn settle_on_cut<T: Field>(&self, form: &mut Schur<T>, at: usize) {
        let value = form.t[(at, at)].to_complex();
        if value.im.abs() <= self.off_axis.min(-value.re * self.entry.sqrt()) && !form.is_exact(at)
        {
            form.t[(at, at)] = value.re.into();
        }
    }
}
