//! What a matrix is, given that each entry is uncertain by a few roundings: whether it is Hermitian,
//! how it balances, and whether its entries are all of one size.

use super::options::WideOptions;
use crate::base::entry::Real;
use crate::base::{Error, Shape};
use crate::linalg::schur::{Field, Square, isolating_order};
use crate::linalg::structure::{average_with_adjoint, for_each_in_lower, is_hermitian};
use crate::scheme::balance::{even_out, undo};

/// Balancing is used where it divides the norm by this much.
const LEAST_FALL: f64 = 16.0;
/// The errors of a product are within this many roundings of its entries' scale, times √n.
const PRODUCT_ERROR: f64 = 8.0;
/// The asymmetry is at most this many roundings of what lies off the diagonal. More is no rounding,
/// however small it is beside the diagonal.
pub const MOST_ASYMMETRY: f64 = 1024.0;
/// An entry is small below this share of the root mean square. One in 40 Gaussian entries is.
const SMALL_ENTRY: f64 = 1.0 / 32.0;

/// A matrix B = D⁻¹·A·D on which to work, for a diagonal D.
pub struct Survey<T> {
    pub matrix: Square<T>,
    pub balancing: Balancing,
}

/// The diagonal of D, as powers of two and factors near 1. A list is empty if it changes nothing.
#[derive(Default)]
pub struct Balancing {
    exponents: Vec<f64>,
    factors: Vec<f64>,
}

impl<T: Field> Survey<T> {
    pub fn unbalanced(a: &Square<T>) -> Result<Self, Error> {
        let (matrix, balancing) = (a.copy()?, Balancing::default());
        Ok(Self { matrix, balancing })
    }

    /// The Hermitian part if the rest is rounding, and else A balanced as far as that lowers its norm.
    /// With `by_diagonal`, asymmetry may be all that lies off the diagonal.
    pub fn new(a: &Square<T>, by_diagonal: bool, settings: &WideOptions) -> Result<Self, Error> {
        let mut survey = Self::unbalanced(a)?;
        if is_hermitian(&a.entries, Shape::packed(a.n)) || isolating_order(a)?.1 {
            return Ok(survey);
        }
        if is_hermitian_to_rounding(a, by_diagonal, settings) {
            average_with_adjoint(&mut survey.matrix.entries, Shape::packed(a.n));
        } else if a.largest() > 4.0 * least_norm(a) {
            survey.even_out();
            let fall = a.norm() / survey.matrix.norm();
            if !(fall.is_finite() && fall >= LEAST_FALL) {
                return Self::unbalanced(a);
            }
        }
        Ok(survey)
    }

    /// A as near to normal as D can bring it, whatever that costs on the way back.
    ///
    /// Evening out rows against columns stalls on a long chain, whose inner rows are even already. So it
    /// starts from the D that gives mirror images one modulus.
    pub fn thorough(a: &Square<T>) -> Result<Self, Error> {
        let mut exponents = vec![0.0; a.n];
        for (own, parent, [there, back]) in strongest_links(a) {
            exponents[own] = exponents[parent] + 0.5 * (there.log2() - back.log2());
        }
        exponents
            .iter_mut()
            .for_each(|exponent| *exponent = exponent.round());
        let mut survey = Self::balanced_by(a, exponents, Vec::new())?;
        if survey.matrix.check_range().is_err() || survey.matrix.length() > 2.0 * a.length() {
            survey = Self::unbalanced(a)?;
        }
        survey.even_out();
        Ok(survey)
    }

    /// The Hermitian matrix that A is similar to, as M⁻¹·K or a reversible Markov chain is for a diagonal M.
    /// This D is not of powers of two, so it rounds each entry.
    pub fn symmetrised(a: &Square<T>, settings: &WideOptions) -> Result<Option<Self>, Error> {
        let (mut exponents, mut factors) = (vec![0.0; a.n], vec![1.0; a.n]);
        for (own, parent, [there, back]) in strongest_links(a) {
            let factor = factors[parent] * (there.sqrt() / back.sqrt());
            exponents[own] = exponents[parent] + f64::from(factor.exponent());
            factors[own] = factor.times_power_of_two(-factor.exponent());
        }
        let is_other = exponents.iter().any(|&x| x != 0.0) || factors.iter().any(|&x| x != 1.0);
        let mut survey = Self::balanced_by(a, exponents, factors)?;
        let b = &mut survey.matrix;
        let applies =
            is_other && b.check_range().is_ok() && is_hermitian_to_rounding(b, false, settings);
        average_with_adjoint(&mut b.entries, Shape::packed(a.n));
        Ok(applies.then_some(survey))
    }

    fn balanced_by(a: &Square<T>, exponents: Vec<f64>, factors: Vec<f64>) -> Result<Self, Error> {
        let (mut matrix, balancing) = (a.copy()?, Balancing { exponents, factors });
        balancing.apply(&mut matrix);
        Ok(Self { matrix, balancing })
    }

    fn even_out(&mut self) {
        let (n, floor) = (self.matrix.n, least_norm(&self.matrix) * f64::EPSILON);
        let (entries, mut more) = (&mut self.matrix.entries, vec![0.0; n]);
        even_out(
            entries,
            Shape::packed(n),
            floor.max(f64::MIN_POSITIVE),
            &mut more,
        );
        (more.iter_mut().zip(&self.balancing.exponents))
            .for_each(|(sum, exponent)| *sum += exponent);
        self.balancing.exponents = more;
    }

    pub fn is_balanced(&self) -> bool {
        !self.balancing.exponents.is_empty()
    }

    /// Whether relative changes of the entries can do as much as changes of the same share of the
    /// norm. Errors that are small beside the norm, as the Schur form's are, then cost no digits.
    pub fn is_level(&self) -> bool {
        !self.is_balanced() && is_level(&self.matrix)
    }

    /// Whether undoing the balancing of f(B) may multiply its errors by more than the balancing gained.
    pub fn is_spoilt(&self, a: &Square<T>, value: &Square<T>) -> Result<bool, Error> {
        if !self.is_balanced() {
            return Ok(false);
        }
        let undone = self.balancing.undone(value)?;
        let gain = LEAST_FALL * a.norm() / self.matrix.norm();
        Ok(self.balancing.spread() + (value.norm() / undone.norm()).log2() > gain.log2())
    }
}

impl Balancing {
    /// E ← D⁻¹·E·D.
    pub fn apply<T: Field>(&self, e: &mut Square<T>) {
        let exponents = Vec::from_iter(self.exponents.iter().map(|exponent| -exponent));
        let factors = Vec::from_iter(self.factors.iter().map(|factor| factor.recip()));
        Self { exponents, factors }.undo(e);
    }

    /// F ← D·F·D⁻¹.
    pub fn undo<T: Field>(&self, f: &mut Square<T>) {
        for (column, own) in self.factors.iter().enumerate() {
            let entries = f.column_mut(column).iter_mut().zip(&self.factors);
            entries.for_each(|(entry, other)| *entry = *entry * (other / own));
        }
        undo(&mut f.entries, Shape::packed(f.n), &self.exponents);
    }

    pub fn undone<T: Field>(&self, f: &Square<T>) -> Result<Square<T>, Error> {
        let mut f = f.copy()?;
        self.undo(&mut f);
        Ok(f)
    }

    /// log₂ cond(D).
    pub fn spread(&self) -> f64 {
        let ends =
            |(low, high): (f64, f64), &exponent: &f64| (exponent.smaller(low), exponent.max(high));
        let (low, high) = self
            .exponents
            .iter()
            .fold((f64::INFINITY, f64::NEG_INFINITY), ends);
        (high - low).max(0.0)
    }
}

/// Whether each row and column has few small entries.
pub fn is_level<T: Field>(a: &Square<T>) -> bool {
    let (least, mut rows) = (SMALL_ENTRY * a.length() / a.n as f64, vec![0; a.n]);
    let is_full = |j: usize| {
        let mut count = 0;
        for (row, entry) in rows.iter_mut().zip(a.column(j)) {
            let is_small = usize::from(entry.magnitude() < least);
            (*row, count) = (*row + is_small, count + is_small);
        }
        count <= a.n / 5
    };
    (0..a.n).all(is_full) && rows.iter().all(|&count| count <= a.n / 5)
}

/// Of a matrix that is Hermitian to rounding. The error names the entry that is furthest from that.
pub fn hermitian_part<T: Field>(
    mut a: Square<T>,
    settings: &WideOptions,
) -> Result<Square<T>, Error> {
    if is_hermitian(&a.entries, Shape::packed(a.n)) {
        return Ok(a);
    }
    if !is_hermitian_to_rounding(&a, true, settings) {
        let mut worst = (0.0, 0, 0);
        for_each_in_lower(a.n, |i, j| {
            match (a[(i, j)] - a[(j, i)].conjugate()).magnitude() {
                gap if gap > worst.0 => worst = (gap, i, j),
                _ => {}
            }
        });
        return Err(Error::NotHermitian {
            row: worst.1,
            column: worst.2,
        });
    }
    average_with_adjoint(&mut a.entries, Shape::packed(a.n));
    a.check_range().map(|()| a)
}

/// A tree of the strongest links, from its root on. Each row comes with its parent, and with the moduli of
/// the two entries that join them. The root of their ratio, in D, gives them one modulus.
fn strongest_links<T: Field>(a: &Square<T>) -> Vec<(usize, usize, [f64; 2])> {
    let size = |i: usize, j: usize| a[(i, j)].modulus().min(f64::MAX);
    let (mut tree, mut links) = (Vec::new(), Vec::from_iter((0..a.n).map(|k| (0.0, k, k))));
    while let Some(next) =
        (0..links.len()).max_by(|&i, &j| f64::total_cmp(&links[i].0, &links[j].0))
    {
        let (_, own, parent) = links.swap_remove(next);
        if own != parent {
            tree.push((own, parent, [size(own, parent), size(parent, own)]));
        }
        for (strength, other, parent) in &mut links {
            let link = size(own, *other).sqrt() * size(*other, own).sqrt();
            if link > *strength {
                (*strength, *parent) = (link, own);
            }
        }
    }
    tree
}

/// No diagonal similarity changes the diagonal, or the product of an entry and its mirror image.
fn least_norm<T: Field>(a: &Square<T>) -> f64 {
    let (mut least, size) = (0.0_f64, |i, j| a[(i, j)].magnitude());
    for_each_in_lower(a.n, |i, j| {
        if size(i, j).max(size(j, i)) > least {
            least = least.max(size(i, j).sqrt() * size(j, i).sqrt());
        }
    });
    least
}

/// Numbers d with |aᵢⱼ| about dᵢ·dⱼ at most. For a semidefinite matrix they are the roots of its diagonal.
pub fn units<T: Field>(a: &Square<T>) -> Vec<f64> {
    let largest = |column| {
        (a.column(column).iter()).fold(f64::MIN_POSITIVE, |most, z| z.magnitude().max(most))
    };
    let roots = Vec::from_iter((0..a.n).map(|column| largest(column).sqrt()));
    let mut units = Vec::from_iter((0..a.n).map(|k| a[(k, k)].modulus().sqrt()));
    for_each_in_lower(a.n, |i, j| {
        let link = a[(i, j)].magnitude().min(a[(j, i)].magnitude());
        (units[i], units[j]) = (units[i].max(link / roots[j]), units[j].max(link / roots[i]));
    });
    units
}

/// A matrix that was formed in floating point is seldom exactly Hermitian. Each entry is judged in the
/// units of its row and column.
fn is_hermitian_to_rounding<T: Field>(
    a: &Square<T>,
    by_diagonal: bool,
    settings: &WideOptions,
) -> bool {
    let allowed =
        PRODUCT_ERROR * settings.entry_rounding() * (a.n as f64).sqrt() + 2.0 * settings.roundoff;
    let gap = |i, j| (a[(i, j)] - a[(j, i)].conjugate()).magnitude();
    // The first column tells most other matrices.
    let largest = a.largest();
    if (0..a.n).any(|i| gap(i, 0) > 2.0 * allowed * largest) {
        return false;
    }
    let (units, mut skew, mut off) = (units(a), 0.0_f64, 0.0_f64);
    for_each_in_lower(a.n, |i, j| {
        // Where both units are zero so are the entries, and NaN does not count.
        skew = skew.max(gap(i, j) / units[i] / units[j]);
        off = off.max(f64::from(i != j) * a[(i, j)].magnitude() / units[i] / units[j]);
    });
    skew <= allowed && (by_diagonal || skew <= MOST_ASYMMETRY * settings.roundoff * off)
}
