//! L_f(tA, E)·V for any operator E, as the upper half of f([[tA, E], [0, tA]])·(0, V).

use super::engine::{Engine, Outcome};
use super::krylov::projected::has_edge_at_zero;
use super::operator::multiply;
use super::plan::{self, Request};
use super::vectors::Block;
use super::{Number, Operator, Properties, dense, kernels};
use crate::base::Error;
use crate::functions::Function;
use crate::linalg::schur::power_near;

/// E is first scaled to this share of the distance over which f changes. A larger corner would carry
/// the field of values out of the domain, and a smaller one would drown in the errors of the lower half.
const FIRST_SHARE: f64 = 0.25;
/// An upper half that is smaller than the whole by this factor is computed again, with a larger corner.
const DROWNED: f64 = 64.0;
const MOST_ATTEMPTS: usize = 3;
/// Up to this size the dense derivative takes under a second, and a few megabytes.
const LARGEST_DENSE: usize = 200;

/// [[time·A, scale·E], [0, time·A]].
struct Coupled<'a, T> {
    a: &'a Engine<'a, T>,
    e: &'a Engine<'a, T>,
    time: f64,
    scale: f64,
}

impl<T: Number> Operator for Coupled<'_, T> {
    type Scalar = T;

    fn size(&self) -> usize {
        2 * self.a.n
    }

    fn apply(&self, x: &[T], y: &mut [T]) {
        let (n, threads) = (self.a.n, self.a.settings.threads);
        let (x, (upper, lower)) = (x.split_at(n), y.split_at_mut(n));
        multiply(self.a.operator, threads, x.0, upper);
        multiply(self.e.operator, threads, x.1, lower);
        kernels::scale(upper, self.time.into());
        kernels::add(upper, self.scale.into(), lower);
        multiply(self.a.operator, threads, x.1, lower);
        kernels::scale(lower, self.time.into());
    }

    /// The corner moves the field of values by at most half its norm.
    fn properties(&self) -> Result<Properties, Error> {
        let (known, time) = (self.a.properties, self.time);
        let Some(corner) = self.e.properties.norm_bound().map(|norm| norm * self.scale) else {
            return Ok(Properties::new());
        };
        let widened = |[low, high]: [f64; 2]| {
            let (a, b) = (time * low, time * high);
            [a.min(b) - corner, a.max(b) + corner]
        };
        Ok(Properties {
            real: known.real.map(widened),
            imaginary: known.imaginary.map(widened),
            disc: (known.disc).map(|(shift, norm)| (shift * time, norm * time.abs() + corner)),
            ellipse: None,
        })
    }

    fn offset(&self) -> usize {
        2 * self.a.operator.offset()
    }

    fn sum(&self, partial: &mut [f64]) {
        self.a.operator.sum(partial);
    }

    fn stored_entries(&self) -> Option<usize> {
        Some(2 * self.a.operator.stored_entries()? + self.e.operator.stored_entries()?)
    }

    fn visit_entries(&self, visit: &mut dyn FnMut(usize, usize, T)) {
        let n = self.a.n;
        self.a.operator.visit_entries(&mut |row, column, value| {
            visit(row, column, value.times_real(self.time));
            visit(n + row, n + column, value.times_real(self.time));
        });
        (self.e.operator).visit_entries(&mut |row, column, value| {
            visit(row, n + column, value.times_real(self.scale));
        });
    }
}

/// ‖M‖ from the properties, or else from one product.
fn size<T: Number>(engine: &Engine<T>) -> Result<f64, Error> {
    match engine.properties.norm_bound() {
        Some(norm) => Ok(norm),
        None => engine.norm(&engine.apply(&engine.probe()?, false)?),
    }
}

pub fn run<T: Number>(
    [a, e]: [&Engine<T>; 2],
    function: Function,
    time: f64,
    v: &Block<T>,
) -> Result<(Block<T>, Outcome), Error> {
    let (n, of_a, of_e) = (a.n, size(a)? * time.abs(), size(e)?);
    let (mut result, mut outcome) = (Block::zeros(n, v.count)?, Outcome::NONE);
    if !(of_a.is_finite() && of_e.is_finite()) {
        return Err(Error::Overflow);
    }
    let has_own_scale = has_edge_at_zero(function) || matches!(function, Function::Power(_));
    let distance = if has_own_scale && of_a > 0.0 {
        of_a
    } else {
        1.0
    };
    // A corner beyond the norm of A would raise the work.
    let scales = [FIRST_SHARE * distance, of_a.max(distance)].map(|norm| norm / of_e);
    let [mut scale, most] = scales.map(|scale| if of_e > 0.0 { power_near(scale) } else { 1.0 });
    let start = || {
        let mut start = Block::zeros(2 * n, v.count)?;
        (start.columns_mut().zip(v.columns())).for_each(|(both, v)| both[n..].copy_from_slice(v));
        Ok(start)
    };
    for _ in 0..MOST_ATTEMPTS {
        let coupled = Coupled { a, e, time, scale };
        let larger = a.derived(&coupled, 2)?;
        let request = Request::new(function, &[1.0]);
        let (pairs, whole) = match plan::run(&larger, request, &start, &mut Default::default()) {
            // The coupled matrix has Jordan blocks, whose eigenvalues rounding may carry out of the domain.
            Err(Error::NegativeEigenvalue | Error::PrecisionLost | Error::Singular)
                if n == a.total && n <= LARGEST_DENSE =>
            {
                return dense::derivative([a, e], function, time, v);
            }
            outcome => outcome?,
        };
        let mut lag = 1.0_f64;
        for (column, both) in result.columns_mut().zip(pairs[0].columns()) {
            column.copy_from_slice(&both[..n]);
            // An upper half of exact zeros shows that E never met the vector.
            lag = lag.max(
                Some(a.norm(both)? / a.norm(column)?)
                    .filter(|lag| lag.is_finite())
                    .unwrap_or(1.0),
            );
            kernels::divide(column, scale);
        }
        outcome = Outcome {
            error: whole.magnified(lag, 1.0),
            ..whole
        };
        if lag < DROWNED || scale >= most {
            break;
        }
        scale = power_near(scale * lag * FIRST_SHARE).min(most);
    }
    a.check_range(&result.entries).map(|()| (result, outcome))
}
