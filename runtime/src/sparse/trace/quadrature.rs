//! xᴴ·f(tA)·x for a Hermitian A by Gauss's quadrature (Golub and Meurant 2010), for eight vectors at once.
//!
//! m steps of Lanczos's method give a rule that is exact to the degree 2m − 1, and need no basis. The vectors
//! lie side by side, so that a stored matrix is read once in each step.

use crate::base::Error;
use crate::base::memory::{collected, zeroed};
use crate::base::simd::{InstructionSet, Kernel, dispatch};
use crate::sparse::Number;
use crate::sparse::engine::Engine;
use crate::sparse::kernels::interleave;
use crate::sparse::krylov::basis::DEPENDENT;
use crate::sparse::krylov::projected::Dense;
use crate::sparse::krylov::small::Small;
use crate::sparse::operator::{PANEL, Rows, part_length};
use crate::sparse::vectors::Block;
use core::iter::repeat_n;
use faer::c64;
use rayon::prelude::*;

/// Beyond this many steps the rules take longer than an action would.
const MOST_STEPS: usize = 400;
/// The rows of a product that stay in the nearest cache.
const CHUNK: usize = 128;
/// The errors are taken to fall at least by this factor when the steps double.
const SLOWEST_FALL: f64 = 0.875;

type Row<T> = [T; PANEL];
type Sums = [f64; PANEL];

/// The rule of one vector.
#[derive(Default)]
pub struct Rule {
    /// xᴴx.
    pub mass: f64,
    /// The diagonal of Jacobi's matrix J, and the entries beside it.
    pub diagonal: Vec<f64>,
    pub beside: Vec<f64>,
    /// The leading entries of f(tJ)·e₁. They expand f in the rule's orthonormal polynomials.
    pub expansion: [c64; 3],
}

impl Rule {
    fn is_whole(&self) -> bool {
        self.mass == 0.0 || self.beside.last() == Some(&0.0)
    }

    #[cfg_attr(not(debug_assertions), inline)]
    fn evaluate(&mut self, dense: &Dense, time: f64) -> Result<c64, Error> {
        let m = self.diagonal.len();
        let jacobi = Small::from_fn(m, m, |i, j| match i.abs_diff(j) {
            0 => self.diagonal[i].into(),
            1 => self.beside[i.min(j)].into(),
            _ => c64::ZERO,
        });
        let first = Small::from_fn(m, 1, |i, _| f64::from(i == 0).into());
        let found = dense.apply(&jacobi, &[time], &first)?;
        (self.expansion.iter_mut().zip(found[0].as_slice())).for_each(|(to, &from)| *to = from);
        Ok(self.mass * self.expansion[0])
    }
}

/// The rules of up to a panel of vectors, and the error of the sum of their values. The steps end where that
/// is `enough` for the sum. `None` if they are too many.
pub fn run<T: Number>(
    engine: &Engine<T>,
    (dense, time): (&Dense, f64),
    x: &Block<T>,
    enough: &dyn Fn(c64) -> f64,
) -> Result<Option<(Vec<Rule>, f64)>, Error> {
    let blank = || collected(repeat_n([T::zero(); PANEL], engine.n));
    let (mut current, mut previous) = (blank()?, blank()?);
    interleave(&Vec::from_iter(x.columns()), &mut current);
    // The vectors keep their lengths, and the factors make up for those.
    let (mut rules, mut lengths, mut back) = (Vec::new(), [0.0; PANEL], [0.0; PANEL]);
    for (column, length) in x.columns().zip(&mut lengths) {
        *length = engine.norm(column)?;
        rules.push(Rule {
            mass: *length * *length,
            ..Rule::default()
        });
    }
    let (mut sums, mut due) = (Vec::<c64>::new(), 2.0_f64);
    for step in 1..=MOST_STEPS {
        let scales = lengths.map(|length| if length > 0.0 { length.recip() } else { 0.0 });
        let dots = multiply(engine, x.count, (&current, scales), (&mut previous, back))?;
        let diagonal: Sums = core::array::from_fn(|k| dots[k] * scales[k]);
        let factors = core::array::from_fn(|k| diagonal[k] * scales[k]);
        let squares = in_parts(engine, &mut previous, &|first, next| {
            dispatch(Remove {
                next,
                current: &current[first..],
                factors,
            })
        });
        core::mem::swap(&mut current, &mut previous);
        for (k, rule) in rules
            .iter_mut()
            .enumerate()
            .filter(|(_, rule)| !rule.is_whole())
        {
            let size = diagonal[k].abs() + rule.beside.last().unwrap_or(&0.0);
            let beside = Some(squares[k].sqrt())
                .filter(|&beside| beside > DEPENDENT * T::ROUNDOFF * size)
                .unwrap_or(0.0);
            // The squares have left the range, or the operator has failed.
            if !(squares[k].is_finite() && (size * size).is_finite())
                || size > 0.0 && size * size < T::LEAST_NORMAL.sqrt()
            {
                return Ok(None);
            }
            rule.diagonal.push(diagonal[k]);
            rule.beside.push(beside);
            (back[k], lengths[k]) = (beside * scales[k], beside);
        }
        let is_whole = rules.iter().all(Rule::is_whole);
        if step < due.round() as usize && !is_whole {
            continue;
        }
        due *= core::f64::consts::SQRT_2;
        let with_mass = rules.iter_mut().filter(|rule| rule.mass > 0.0);
        sums.push(
            with_mass
                .map(|rule| rule.evaluate(dense, time))
                .sum::<Result<_, _>>()?,
        );
        match sums[..] {
            _ if is_whole => return Ok(Some((rules, 0.0))),
            // At a quarter of the steps, at half and at all. The rest is taken to fall as these changes do.
            [.., quarter, _, half, _, sum] if sum != c64::ZERO => {
                let change = (sum - half).norm();
                let fall = (change / (half - quarter).norm()).min(SLOWEST_FALL);
                let error = change * fall / (1.0 - fall);
                if error.max(change / 8.0) <= enough(sum) {
                    return Ok(Some((rules, error)));
                }
            }
            _ => {}
        }
    }
    Ok(None)
}

/// Gives each thread some rows from a first one, and adds up their sums over all processes.
fn in_parts<T: Number>(
    engine: &Engine<T>,
    rows: &mut [Row<T>],
    work: &(dyn Fn(usize, &mut [Row<T>]) -> Sums + Sync),
) -> Sums {
    let length = part_length(PANEL * rows.len(), engine.settings.threads).div_ceil(PANEL);
    let mut sums = if length >= rows.len() {
        work(0, rows)
    } else {
        let parts: Vec<_> = (rows.par_chunks_mut(length).enumerate())
            .map(|(part, rows)| work(part * length, rows))
            .collect();
        core::array::from_fn(|k| parts.iter().map(|part| part[k]).sum())
    };
    engine.operator.sum(&mut sums);
    sums
}

/// next ← scales·A·current − back·next, for so many columns. Returns currentᴴ·next.
fn multiply<T: Number>(
    engine: &Engine<T>,
    count: usize,
    (current, scales): (&[Row<T>], Sums),
    (next, back): (&mut [Row<T>], Sums),
) -> Result<Sums, Error> {
    let (rows, mut whole): (Option<&dyn Rows<T>>, _) = (engine.operator.by_rows(), Vec::new());
    if rows.is_some() {
        (0..count).try_for_each(|_| engine.count())?;
    } else {
        let (mut images, mut column) = (Vec::new(), zeroed(engine.n)?);
        for k in 0..count {
            (column.iter_mut().zip(current)).for_each(|(to, row)| *to = row[k]);
            images.push(engine.apply(&column, false)?);
        }
        whole = collected(repeat_n([T::zero(); PANEL], engine.n))?;
        interleave(
            &Vec::from_iter(images.iter().map(Vec::as_slice)),
            &mut whole,
        );
    }
    Ok(in_parts(engine, next, &|first, next| {
        let (mut buffer, mut sums) = ([[T::zero(); PANEL]; CHUNK], [0.0; PANEL]);
        for (first, next) in (first..).step_by(CHUNK).zip(next.chunks_mut(CHUNK)) {
            let product = match rows {
                Some(rows) => {
                    rows.multiply_panel(first, current, &mut buffer[..next.len()]);
                    &buffer[..]
                }
                None => &whole[first..],
            };
            sums = dispatch(Recur {
                product,
                current: &current[first..],
                next,
                factors: [scales, back],
                sums,
            });
        }
        sums
    }))
}

struct Recur<'a, T> {
    product: &'a [Row<T>],
    current: &'a [Row<T>],
    next: &'a mut [Row<T>],
    factors: [Sums; 2],
    sums: Sums,
}

impl<T: Number> Kernel<f64> for Recur<'_, T> {
    type Output = Sums;

    #[inline(always)]
    fn run<I: InstructionSet<Real = f64>>(self) -> Sums {
        let ([scales, back], mut sums) = (self.factors, self.sums);
        for ((next, &product), &current) in self.next.iter_mut().zip(self.product).zip(self.current)
        {
            let mut row = *next;
            for k in 0..PANEL {
                row[k] = product[k].times_real(scales[k]) - row[k].times_real(back[k]);
                sums[k] += (current[k].conjugated() * row[k]).to_wide().re;
            }
            *next = row;
        }
        sums
    }
}

/// next ← next − factors·current, and the squares of its lengths.
struct Remove<'a, T> {
    next: &'a mut [Row<T>],
    current: &'a [Row<T>],
    factors: Sums,
}

impl<T: Number> Kernel<f64> for Remove<'_, T> {
    type Output = Sums;

    #[inline(always)]
    fn run<I: InstructionSet<Real = f64>>(self) -> Sums {
        let mut sums = [0.0; PANEL];
        for (next, &current) in self.next.iter_mut().zip(self.current) {
            let mut row = *next;
            for k in 0..PANEL {
                row[k] -= current[k].times_real(self.factors[k]);
                sums[k] += row[k].squared_size();
            }
            *next = row;
        }
        sums
    }
}
