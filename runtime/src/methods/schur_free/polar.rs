//! The unitary factor U of A = U·H, as the limit of X ← X·(XᴴX + δ·I)^(−1/2).
//!
//! With δ = 0 one step is exact, but its errors grow with the condition of XᴴX. So δ holds that
//! condition to what the tolerance allows, and each such step raises the small singular values by its
//! root. No step changes the singular vectors or the order of the singular values. The errors of the steps
//! add up, so a matrix that would take many goes to the singular value decomposition.

use super::job::{Goal, Job, Settings, largest, roundoff};
use super::symmetric::{self, Kind};
use crate::base::entry::{Real, scale_by_power_of_two};
use crate::base::simd::arena::{Arena, Reserve};
use crate::base::{Error, Report, Threads};
use crate::linalg::rectangular::{add_product, gram};
use crate::linalg::svd::{for_each_in_blocks, unitary_factor};
use num_complex::Complex;

/// The condition of a step at full precision, which costs it three bits of backward error.
const LEAST_CONDITION: f64 = 64.0;
/// The errors of a step are up to this many roundings times its condition.
const STEP_ERROR: f64 = 8.0;
/// At full precision these serve a condition number of 10⁵, in about the time of a decomposition.
const MOST_STEPS: usize = 6;
/// The sum of the squares of the cosines between one column and the others. It is n/m for a Gaussian m×n matrix,
/// which from here takes several steps.
const MOST_SPREAD: f64 = 0.6;
/// Below this size the steps are quicker in any case.
const LEAST_DECOMPOSED: usize = 64;

/// A matrix with at least as many rows as columns, and at least one of each.
pub struct Tall<'a, R> {
    pub rows: usize,
    pub columns: usize,
    pub is_complex: bool,
    /// Its entries, which are finite.
    pub read: &'a dyn Fn(usize, usize) -> Complex<R>,
    pub write: &'a mut dyn FnMut(usize, usize, Complex<R>),
}

pub fn run<R: Real>(
    a: Tall<R>,
    settings: &Settings<R>,
    reserve: &mut Reserve,
) -> Result<Report, Error> {
    let parts = 1 + usize::from(a.is_complex);
    let (rows, n) = (a.rows * parts, a.columns * parts);
    let side = n.next_multiple_of(8);
    let bytes = (2 * rows + 4 * side + symmetric::COLUMNS).saturating_mul(side * size_of::<R>());
    let mut arena = reserve.arena(bytes)?;
    let mut take = |length| arena.take::<R>(length).ok_or(Error::OutOfMemory { bytes });
    let (x, next, squares, factor) = (
        take(rows * n)?,
        take(rows * a.columns)?,
        take(n * n)?,
        take(n * n)?,
    );
    for_each_in_blocks([a.rows, a.columns], |i, j| {
        let entry = (a.read)(i, j);
        next[j * rows + (parts - 1) * a.rows + i] = entry.im;
        next[j * rows + i] = entry.re;
    });
    let mut iteration = Iteration {
        x,
        next,
        squares,
        factor,
        rows,
        n,
        threads: settings.threads.for_size(n),
        products: 0,
    };
    if iteration.converge(settings, arena).is_none() {
        return by_singular_values(a, iteration.threads);
    }
    let x = &*iteration.x;
    for_each_in_blocks([a.rows, a.columns], |i, j| {
        let im = if a.is_complex {
            x[j * rows + a.rows + i]
        } else {
            R::ZERO
        };
        (a.write)(i, j, Complex::new(x[j * rows + i], im));
    });
    Ok(Report::new("gram-roots", 0, iteration.products))
}

fn by_singular_values<R: Real>(a: Tall<R>, threads: Threads) -> Result<Report, Error> {
    let read = |i, j| {
        let Complex { re, im } = (a.read)(i, j);
        Complex::new(re.widen(), im.widen())
    };
    let mut write = |i, j, z: Complex<f64>| (a.write)(i, j, Complex::new(R::of(z.re), R::of(z.im)));
    unitary_factor(
        [a.rows, a.columns],
        (a.is_complex, R::epsilon().widen()),
        &read,
        &mut write,
        threads,
    )?;
    Ok(Report::new("singular-values", 0, 1))
}

struct Iteration<'a, R> {
    x: &'a mut [R],
    /// The next X, or of a complex one the left half, from which the rest follows.
    next: &'a mut [R],
    squares: &'a mut [R],
    factor: &'a mut [R],
    rows: usize,
    n: usize,
    threads: Threads,
    products: u32,
}

impl<R: Real> Iteration<'_, R> {
    fn converge(&mut self, settings: &Settings<R>, mut arena: Arena) -> Option<()> {
        let (unit, tolerance) = (roundoff::<R>(), settings.tolerance());
        let affordable = (tolerance / (STEP_ERROR * unit)).min(unit.sqrt().recip());
        // Without room for the errors of the last step, one of Newton and Schulz squares them.
        let (condition, polishes) = (
            affordable.max(LEAST_CONDITION),
            affordable < LEAST_CONDITION,
        );
        let settings = Settings {
            tolerance: if polishes {
                0.25 * unit.sqrt()
            } else {
                tolerance
            },
            ..*settings
        };
        // Two rounds, as the exponent of a subnormal number is not known.
        for _ in 0..2 {
            scale_by_power_of_two(self.next, -largest(self.next).exponent());
        }
        if polishes && self.is_spread() {
            return None;
        }
        for _ in 0..MOST_STEPS {
            self.accept();
            self.form_squares();
            let results = [&mut *self.factor, &mut []];
            let mut job = Job {
                goal: Goal::InverseSqrt,
                n: self.n,
                a: self.squares,
                direction: None,
                results,
            };
            let done =
                symmetric::run(&mut job, &settings, Kind::Damped(condition), arena.scope()).ok()?;
            self.products += done.report.products();
            self.next.fill(R::ZERO);
            self.add_product();
            if !done.is_damped {
                self.accept();
                if polishes {
                    self.polish();
                }
                return Some(());
            }
        }
        None
    }

    /// Whether the singular values differ so much that one decomposition is quicker than the steps.
    fn is_spread(&self) -> bool {
        let (column, given) = (
            |j: usize| &self.next[j * self.rows..][..self.rows],
            self.next.len() / self.rows,
        );
        let dot = |x: &[R], y: &[R]| {
            x.iter()
                .zip(y)
                .fold(R::ZERO, |sum, (&x, &y)| sum + x * y)
                .widen()
        };
        // A few rows of XᵀX tell enough. Those of a complex X have as much again in their imaginary parts.
        let (mut squares, mut own) = (0.0, 0.0);
        for i in (0..given)
            .step_by(given.div_ceil(2))
            .filter(|_| self.n >= LEAST_DECOMPOSED)
        {
            own += dot(column(i), column(i)).powi(2);
            squares += (0..given)
                .filter(|&j| j != i)
                .map(|j| dot(column(i), column(j)).powi(2))
                .sum::<f64>();
        }
        (self.n / given) as f64 * squares > MOST_SPREAD * own
    }

    /// X ← X + X·(I − XᴴX)/2.
    fn polish(&mut self) {
        self.form_squares();
        self.squares
            .iter_mut()
            .step_by(self.n + 1)
            .for_each(|entry| *entry = *entry - R::ONE);
        (self.factor.iter_mut().zip(&*self.squares))
            .for_each(|(entry, &excess)| *entry = excess * R::of(-0.5));
        self.add_product();
        self.accept();
    }

    fn form_squares(&mut self) {
        gram(self.squares, self.x, self.rows, self.threads);
        self.products += 1;
    }

    fn add_product(&mut self) {
        let columns = self.next.len() / self.rows;
        add_product(
            self.next,
            [self.x, &self.factor[..columns * self.n]],
            self.rows,
            self.threads,
        );
        self.products += 1;
    }

    /// Rounding errors may grow into singular vectors, so the two halves of a complex X are kept in step.
    fn accept(&mut self) {
        let ((left, right), half) = (self.x.split_at_mut(self.next.len()), self.rows / 2);
        left.copy_from_slice(self.next);
        for (column, given) in right.chunks_mut(self.rows).zip(self.next.chunks(self.rows)) {
            for i in 0..half {
                (column[i], column[half + i]) = (-given[half + i], given[i]);
            }
        }
    }
}
