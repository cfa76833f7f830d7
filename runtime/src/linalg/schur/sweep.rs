//! Implicit QR sweeps: one bulge of two shifts (Francis 1961), or a tight chain of them (Braman,
//! Byers and Mathias 2002).

use super::{Field, Schur, Square, power_near};
use crate::base::Error;
use crate::base::simd::{InstructionSet, Kernel, dispatch};
use core::ops::Range;
use faer::c64;

/// The rows of a bulge, and so the least distance between two.
const SPAN: usize = 3;

/// Two shifts. For a real matrix they are real, or conjugates.
pub type Shifts = [c64; 2];

impl<T: Field> Schur<T> {
    /// One sweep over an unreduced block of three rows or more.
    pub(super) fn sweep(&mut self, block: Range<usize>, shifts: Shifts) {
        let steps = block.start..block.end - 1;
        dispatch(Chase {
            form: self,
            steps,
            end: block.end,
            shifts: Some(shifts),
        });
    }

    /// A sweep for each pair of shifts. The chain moves its own length within a window, and
    /// products then carry that to the rest of the matrix.
    pub(super) fn sweep_chain(
        &mut self,
        block: Range<usize>,
        shifts: &[Shifts],
    ) -> Result<(), Error> {
        let length = SPAN * shifts.len();
        let position = |time: usize, bulge: usize| {
            (block.start + time.saturating_sub(SPAN * bulge)).min(block.end - 1)
        };
        for time in (0..block.len() - 1 + length - SPAN).step_by(length) {
            // A step also touches the column before its rows, and the row after them.
            let first = position(time, shifts.len() - 1)
                .saturating_sub(1)
                .max(block.start);
            let end = (position(time + length, 0) + SPAN).min(block.end);
            let mut window = self.window(first..end)?;
            for (bulge, &pair) in shifts.iter().enumerate() {
                let (from, to) = (position(time, bulge), position(time + length, bulge));
                dispatch(Chase {
                    form: &mut window,
                    steps: from - first..to - first,
                    end: block.end - first,
                    shifts: (from == block.start).then_some(pair),
                });
            }
            self.commit(&window, first)?;
        }
        Ok(())
    }
}

/// Moves a bulge down. Step k reflects the rows from k.
struct Chase<'a, T> {
    form: &'a mut Schur<T>,
    steps: Range<usize>,
    /// The end of the unreduced block.
    end: usize,
    /// Those of a bulge that the first step is to create.
    shifts: Option<Shifts>,
}

impl<T: Field> Kernel<f64> for Chase<'_, T> {
    type Output = ();

    #[inline(always)]
    fn run<I: InstructionSet<Real = f64>>(mut self) {
        for at in self.steps.clone() {
            if at + SPAN <= self.end {
                self.step::<SPAN>(at);
            } else {
                self.step::<2>(at);
            }
        }
    }
}

impl<T: Field> Chase<'_, T> {
    #[inline(always)]
    fn step<const ROWS: usize>(&mut self, at: usize) {
        let Schur { t, q, .. } = self.form;
        let n = t.n;
        let mut fresh;
        let vector = match self.shifts.take() {
            Some(shifts) => {
                fresh = first_column(t, at, shifts);
                &mut fresh[..ROWS]
            }
            None => &mut t.column_mut(at - 1)[at..at + ROWS],
        };
        let Some(reflector) = Reflector::<T, ROWS>::clearing(vector) else {
            return;
        };
        reflector.on_rows(&mut t.entries[at * n..], n, at);
        reflector.on_columns(&mut t.entries[at * n..], n, (at + ROWS + 1).min(self.end));
        reflector.on_columns(&mut q.entries[at * n..], n, n);
    }
}

/// A multiple of the first column of (T − σ₁I)(T − σ₂I).
fn first_column<T: Field>(t: &Square<T>, at: usize, [first, second]: Shifts) -> [T; SPAN] {
    let entry = |row, column| t[(at + row, at + column)].to_complex();
    let scale = power_near((entry(0, 0) - second).magnitude() + entry(1, 0).magnitude());
    let below = entry(1, 0) / scale;
    [
        (entry(0, 0) - first) * ((entry(0, 0) - second) / scale) + entry(0, 1) * below,
        ((entry(0, 0) - first) + (entry(1, 1) - second)) * below,
        entry(2, 1) * below,
    ]
    .map(T::from_complex)
}

/// I − τ·v·vᴴ, with v₀ = 1 and a real τ.
#[derive(Clone, Copy)]
struct Reflector<T, const ROWS: usize> {
    v: [T; ROWS],
    tau: f64,
}

#[allow(clippy::needless_range_loop)]
impl<T: Field, const ROWS: usize> Reflector<T, ROWS> {
    /// Clears all of a vector but its first entry. `None` if there is nothing to clear.
    #[inline(always)]
    fn clearing(vector: &mut [T]) -> Option<Self> {
        let (mut v, mut tail) = ([vector[0]; ROWS], 0.0);
        for row in 1..ROWS {
            v[row] = core::mem::take(&mut vector[row]);
            tail += v[row].magnitude();
        }
        if tail == 0.0 {
            return None;
        }
        let mut scale = 1.0;
        if tail + v[0].magnitude() < f64::MIN_POSITIVE.sqrt() / f64::EPSILON {
            scale = power_near(tail + v[0].magnitude());
            v = v.map(|entry| entry / scale);
        }
        let mut square = 0.0;
        for row in 0..ROWS {
            square += v[row].squared_modulus();
        }
        let (length, head) = (square.sqrt(), v[0].modulus());
        let phase = match head.is_normal() {
            _ if T::IS_REAL => v[0].to_complex().re.signum().into(),
            true => v[0] / head,
            false => T::one(),
        };
        vector[0] = -phase * (length * scale);
        for row in 1..ROWS {
            v[row] = v[row] * phase.conjugate() / (head + length);
        }
        Some(Self {
            v,
            tau: 1.0 + head / length,
        })
    }

    #[inline(always)]
    fn on_rows(self, columns: &mut [T], n: usize, at: usize) {
        for column in columns.chunks_exact_mut(n) {
            let x = &mut column[at..at + ROWS];
            let mut sum = x[0];
            for row in 1..ROWS {
                sum += self.v[row].conjugate() * x[row];
            }
            sum = sum * self.tau;
            x[0] -= sum;
            for row in 1..ROWS {
                x[row] -= self.v[row] * sum;
            }
        }
    }

    /// On the first `rows` of the leading columns.
    #[inline(always)]
    fn on_columns(self, columns: &mut [T], n: usize, rows: usize) {
        let (x, rest) = columns.split_at_mut(n);
        let (y, z) = rest.split_at_mut(n);
        let (x, y) = (&mut x[..rows], &mut y[..rows]);
        let z = &mut z[..if ROWS == SPAN { rows } else { 0 }];
        let (second, third) = (self.v[1], self.v[ROWS - 1]);
        for row in 0..rows {
            let mut sum = x[row] + y[row] * second;
            if ROWS == SPAN {
                sum += z[row] * third;
            }
            sum = sum * self.tau;
            x[row] -= sum;
            y[row] -= sum * second.conjugate();
            if ROWS == SPAN {
                z[row] -= sum * third.conjugate();
            }
        }
    }
}
