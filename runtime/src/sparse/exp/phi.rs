//! Σ φ_k(tA)·w_k as the exponential of a slightly larger operator (Al-Mohy and Higham 2011).

use crate::base::Error;
use crate::base::memory::copied;
use crate::sparse::engine::{Engine, Outcome};
use crate::sparse::operator::multiply;
use crate::sparse::vectors::Block;
use crate::sparse::{Number, Operator, Properties, kernels};

/// [[t·A, W], [0, J]], where W holds w_1 to w_p and has norm 1, and J shifts down. Each process has
/// its own copy of the last p entries.
struct Bordered<'a, T> {
    engine: &'a Engine<'a, T>,
    time: f64,
    /// With w_0.
    w: &'a Block<T>,
}

impl<T: Number> Operator for Bordered<'_, T> {
    type Scalar = T;

    fn size(&self) -> usize {
        self.w.rows + self.w.count - 1
    }

    fn apply(&self, x: &[T], y: &mut [T]) {
        let ((x, powers), (y, shifted)) = (x.split_at(self.w.rows), y.split_at_mut(self.w.rows));
        multiply(self.engine.operator, self.engine.settings.threads, x, y);
        kernels::scale(y, self.time.into());
        kernels::combine(
            y,
            powers.iter().map(|power| power.to_wide()),
            self.w.columns().skip(1),
        );
        shifted[0] = T::zero();
        shifted[1..].copy_from_slice(&powers[..powers.len() - 1]);
    }

    /// The field of values of J lies in the unit disc, and W moves that of the whole by at most ½.
    fn properties(&self) -> Result<Properties, Error> {
        let (known, time) = (self.engine.properties, self.time);
        let hull = |[low, high]: [f64; 2]| {
            let (a, b) = (time * low, time * high);
            [a.min(b).min(-1.0) - 0.5, a.max(b).max(1.0) + 0.5]
        };
        let disc = known.disc.map(|(shift, norm)| {
            (
                shift * time,
                f64::max(time.abs() * norm, (shift * time).norm() + 1.0) + 1.0,
            )
        });
        Ok(Properties {
            real: known.real.map(hull),
            imaginary: known.imaginary.map(hull),
            disc,
            ellipse: None,
        })
    }

    fn offset(&self) -> usize {
        self.engine.operator.offset()
    }

    fn sum(&self, partial: &mut [f64]) {
        self.engine.operator.sum(partial);
    }
}

/// Whether time·A lengthens y at a rate above 1.
fn grows<T: Number>(engine: &Engine<T>, time: f64, y: &[T]) -> Result<bool, Error> {
    let mut unit = copied(y)?;
    engine.normalise(&mut unit)?;
    Ok(time * engine.dots([&unit[..]], &engine.apply(&unit, false)?)[0].re > 1.0)
}

pub fn run<T: Number>(
    engine: &Engine<T>,
    time: f64,
    mut w: Block<T>,
) -> Result<(Vec<T>, Outcome), Error> {
    let (n, order) = (w.rows, w.count.checked_sub(1));
    let order = order.ok_or(Error::Parameter(
        "a sum of φ functions needs at least the column w_0",
    ))?;
    let size = engine.normalise(&mut w.entries[n..])?;
    let (mut results, outcome) = if size == 0.0 {
        w.count = 1;
        w.entries.truncate(n);
        super::run(engine, &[time], w, &mut None)?
    } else {
        let start_at = |factor: f64| {
            let mut start = Block::zeros(n + order, 1)?;
            kernels::add(&mut start.entries[..n], factor.into(), w.column(0));
            start.entries[n] = T::of_wide((factor * size).into());
            engine.check_range(&start.entries).map(|()| start)
        };
        // The last entries are of the size of W, and the result can be p! times smaller. Where it grows
        // at the rate λ, it does so from a start that is λ^p times smaller.
        let known = engine.properties;
        let growth = match known.real {
            Some([low, high]) => (time * low).max(time * high),
            None => known
                .norm_bound()
                .map_or(f64::INFINITY, |norm| norm * time.abs()),
        };
        let smaller = (1..=order).fold(engine.settings.tolerance, |tolerance, k| {
            tolerance / growth.max(k as f64)
        });
        let bordered = Bordered {
            engine,
            time,
            w: &w,
        };
        let mut larger = engine.derived(&bordered, 1)?;
        larger.settings.tolerance = smaller.max(T::ROUNDOFF.powi(4));
        let (results, mut outcome) = super::run(&larger, &[1.0], start_at(1.0)?, &mut None)?;
        let (y, length) = (
            &results[0].entries[..n],
            engine.norm(&results[0].entries[..n])?,
        );
        outcome.error = outcome.magnified(size, length);
        // A mode that grows while it turns starts as a small sum of large terms. Other roundings show its error.
        let may_cancel = order > 1 && growth > order as f64 && !known.is_hermitian();
        if may_cancel && length > 0.0 && grows(engine, time, y)? {
            let mut other = super::run(&larger, &[1.0], start_at(0.75)?, &mut None)?.0;
            let change = &mut other[0].entries[..n];
            kernels::add(change, (-0.75).into(), y);
            outcome.error = outcome.error.max(2.0 * engine.norm(change)? / length);
        }
        (results, outcome)
    };
    let mut result = results.swap_remove(0).entries;
    result.truncate(n);
    Ok((result, outcome))
}
