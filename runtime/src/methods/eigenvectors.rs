//! exp and its relatives through the eigenvectors of a Hermitian matrix, where that costs less than a scheme.
//!
//! A scheme takes one or two more products for each doubling of the norm, and the eigenvectors take none. But
//! their errors are alike in all entries, so they serve only where the result has no small entries to keep.

use super::spectral::is_level;
use super::wide::{self, CompiledWide};
use crate::base::entry::{Entry, Real};
use crate::base::{Error, Report, Shape, Threads, View};
use crate::functions::SchemeFunction;
use crate::functions::tan::Tan;
use crate::functions::trig::TrigResults;
use crate::linalg::components::components;
use crate::linalg::schur::{Field, Square, length};
use crate::linalg::structure::{is_hermitian, is_metzler};

/// Below this size a scheme is quicker at any usual norm.
pub const LEAST_SIZE: usize = 96;
/// The eigenvectors cost as much as a + b/n Hermitian products, measured from n = 96 to 1024.
const COST: [f64; 2] = [8.0, 1200.0];
/// The same for a matrix that is tridiagonal already.
const TRIDIAGONAL_COST: [f64; 2] = [3.0, 700.0];
/// Beyond this norm, the schemes tell whether a digit is left.
const LARGEST_NORM: f64 = (1_u64 << 32) as f64;

/// The real part of a function, or its imaginary part.
type Part = fn(f64) -> f64;

pub type Parts<T> = Result<Option<(Vec<Square<T>>, Report)>, Error>;

/// The parts of f(A), unless a scheme is the better way. The caller has chosen no method.
#[inline(never)]
pub fn evaluate<T: Entry<Wide: CompiledWide>>(
    function: SchemeFunction,
    a: View<'_, T>,
    threads: Threads,
) -> Parts<T::Wide> {
    let is = |wanted| function == SchemeFunction::trig(wanted, false);
    // With the products of the scheme at a norm of 1, and those of each doubling.
    let (parts, products): (&[Part], _) = match function {
        SchemeFunction::EXP => (&[f64::exp], [4.0, 1.0]),
        _ if is(TrigResults::Cosine) => (&[f64::cos], [3.0, 2.0]),
        _ if is(TrigResults::Sine) => (&[f64::sin], [4.0, 2.0]),
        SchemeFunction::Tan(Tan { hyperbolic: true }) => (&[f64::tanh], [9.0, 3.0]),
        SchemeFunction::Unitary(unitary) if unitary.spectrum.is_none() => {
            (&[f64::cos, |x| -x.sin()], [5.0, 2.0])
        }
        _ => return Ok(None),
    };
    let (n, shape) = (a.rows, Shape::packed(a.rows));
    // The longest column is a lower bound on the norm, and a few columns tell enough.
    let columns = || a.entries.chunks_exact(n).step_by(n / 8);
    let square = |entry: &T| entry.to_complex().norm_sqr().widen();
    let norm = columns()
        .map(|column| column.iter().map(square).sum())
        .fold(0.0, f64::max)
        .sqrt();
    let is_sparse = |column: &[T]| {
        column
            .iter()
            .filter(|&&entry| entry != T::default())
            .count()
            <= 3
    };
    let cost = if columns().all(is_sparse) {
        TRIDIAGONAL_COST
    } else {
        COST
    };
    let width = (size_of::<T::Wide>() / size_of::<T>()) as f64;
    let pays =
        products[0] + products[1] * (2.0 * norm).log2() > (cost[0] + cost[1] / n as f64) * width;
    let is_exp = function == SchemeFunction::EXP;
    if !(pays && norm >= 1.0 && is_hermitian(a.entries, shape))
        || is_exp && is_metzler(a.entries, shape)
    {
        return Ok(None);
    }
    let a = wide::load(a, threads)?;
    let is_fit = is_level(&a) || !is_exp && is_tightly_linked(&a)?;
    if !is_fit || length(&a.entries) > LARGEST_NORM {
        return Ok(None);
    }
    let form = CompiledWide::schur(&a)?;
    let compose = |part: &Part| {
        form.compose(&Vec::from_iter(
            form.real_diagonal().map(|x| part(x).into()),
        ))
    };
    let results: Vec<_> = parts.iter().map(compose).collect::<Result<_, _>>()?;
    let fits = results.iter().all(|result| result.check_range().is_ok());
    Ok(fits.then_some((results, Report::new("eigenvalues", 0, parts.len() as u32))))
}

/// Whether entries of at least n join all rows. No entry of exp(|A|) is then below 1, as nᵈ ≥ d! for d ≤ n.
fn is_tightly_linked<T: Field>(a: &Square<T>) -> Result<bool, Error> {
    let links = |j: usize| (0..a.n).filter(move |&i| a[(i, j)].modulus() >= a.n as f64);
    let labels = components(a.n, links, links)?.labels;
    Ok(labels.iter().all(|&label| label == labels[0]))
}
