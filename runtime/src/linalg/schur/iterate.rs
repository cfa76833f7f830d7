//! The QR iteration: from a Hessenberg matrix to the Schur form.

use super::sweep::Shifts;
use super::{Field, Schur, rotation};
use crate::base::Error;
use core::ops::Range;
use faer::c64;

/// Smaller blocks take one bulge at a time.
const CHAINS_FROM_SIZE: usize = 76;
/// Every so many sweeps without a deflation, the shifts are exceptional.
pub const EXCEPTIONAL_EVERY: usize = 8;
/// After this many, an entry need only be negligible beside the norm, and not beside its neighbours.
pub const LENIENT_AFTER: usize = 40;
pub const MOST_SWEEPS: usize = 400;
/// A chain is skipped if early deflation found this share of its window, as it will find more.
const ENOUGH_DEFLATED: f64 = 0.15;

impl<T: Field> Schur<T> {
    /// T must be upper Hessenberg, with no entry much above 1.
    pub(super) fn iterate(&mut self) -> Result<(), Error> {
        let (n, norm) = (self.t.n, self.t.largest());
        let (mut end, mut stalled) = (n, 0);
        while end > 1 {
            let floor = if stalled < LENIENT_AFTER {
                0.0
            } else {
                f64::EPSILON * norm
            };
            let start = (1..end)
                .rfind(|&row| self.is_negligible(row, floor))
                .unwrap_or(0);
            if start > 0 {
                self.t[(start, start - 1)] = T::zero();
            }
            let block = start..end;
            stalled += 1;
            let exceptional = (stalled % EXCEPTIONAL_EVERY == 0).then_some(stalled);
            let found = match block.len() {
                1 => 1,
                2 => {
                    self.standardise(start);
                    2
                }
                _ if stalled > MOST_SWEEPS => return Err(Error::NoConvergence),
                CHAINS_FROM_SIZE.. => self.deflate_and_sweep(block, exceptional)?,
                size if n >= CHAINS_FROM_SIZE => {
                    let mut window = self.window(block)?;
                    window.iterate()?;
                    self.commit(&window, start)?;
                    size
                }
                _ => {
                    let shifts = match exceptional {
                        Some(turn) => self.exceptional_shifts(end - 1, turn),
                        None => rotation::shifts(&self.t, end - 2),
                    };
                    self.sweep(block, shifts);
                    0
                }
            };
            if found > 0 {
                (end, stalled) = (end - found, 0);
            }
        }
        Ok(())
    }

    /// Returns the number of eigenvalues that it found at the end of the block.
    fn deflate_and_sweep(
        &mut self,
        block: Range<usize>,
        exceptional: Option<usize>,
    ) -> Result<usize, Error> {
        let bulges = (self.t.n / 16).clamp(6, 32).min(block.len() / 6);
        let window = 3 * bulges;
        let (found, mut shifts) = self.deflate_early(block.end - window..block.end)?;
        let end = block.end - found;
        shifts.truncate(bulges);
        if let Some(turn) = exceptional {
            let pair = |bulge| self.exceptional_shifts(end - 1 - 2 * bulge, turn + bulge);
            shifts = (0..bulges).map(pair).collect();
        }
        if (found as f64) < ENOUGH_DEFLATED * window as f64 {
            self.sweep_chain(block.start..end, &shifts)?;
        }
        Ok(found)
    }

    /// Shifts that share no symmetry with the matrix: whole radians never repeat a direction.
    fn exceptional_shifts(&self, row: usize, turn: usize) -> Shifts {
        let radius = self.t[(row, row - 1)].modulus() + self.t[(row - 1, row - 2)].modulus();
        let (centre, step) = (
            self.t[(row, row)].to_complex(),
            c64::from_polar(radius, turn as f64),
        );
        [centre + step, centre + step.conj()]
    }

    /// Whether the entry left of the diagonal in this row may become zero.
    fn is_negligible(&self, row: usize, floor: f64) -> bool {
        let t = &self.t;
        let below = t[(row, row - 1)].magnitude();
        if below <= floor.max(f64::MIN_POSITIVE / f64::EPSILON) {
            return true;
        }
        let (first, last) = (t[(row - 1, row - 1)], t[(row, row)]);
        let mut nearby = first.magnitude() + last.magnitude();
        if nearby == 0.0 {
            let others = [row - 1, row + 1]
                .into_iter()
                .filter(|other| (1..t.n).contains(other));
            nearby = others.map(|other| t[(other, other - 1)].magnitude()).sum();
        }
        if below > 0.5 * f64::EPSILON * nearby {
            return false;
        }
        // Nor may it move the eigenvalue, which keeps small ones of a graded matrix (Ahues and
        // Tisseur 1997). A gap below rounding counts as that rounding.
        let rounding = f64::EPSILON * nearby;
        let (value, gap) = (
            last.magnitude().max(rounding * f64::EPSILON),
            (first - last).magnitude().max(rounding),
        );
        below * t[(row - 1, row)].magnitude() <= f64::EPSILON * value * gap
    }
}
