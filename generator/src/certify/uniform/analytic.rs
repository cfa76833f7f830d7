//! Proves that an expression is analytic on a domain, or finds the place where it is not.
//!
//! The domain is covered by balls, and those on which the expression has no enclosure are split.

use crate::error::Error;
use crate::math::Region;
use crate::math::ball::{Ball, up};
use crate::math::elementary::Obstacle;
use crate::math::expression::{Expression, Fault};
use rayon::prelude::*;
use rug::{Complex, Float};
use std::fmt::Display;

const BITS: u32 = 320;
/// A cell that is still at fault after this many halvings holds a singularity, for all we can tell.
const LAST_DEPTH: u32 = 240;
/// The proof is given up when its cells have taken about this many operations of the expression.
const MOST_WORK: usize = 200_000;
/// From then on, this many cells are followed to name the cause.
const FOLLOWED: usize = 4;

enum Outcome {
    Proved,
    /// Too many cells were at fault; this is one of them.
    GivenUp(Complex, Fault),
    Found(Complex, Fault),
}

fn nearness(fault: &Fault) -> f64 {
    match fault.obstacle {
        Obstacle::Zero(nearness) => nearness,
        Obstacle::Cut | Obstacle::Size => 2.0,
    }
}

/// Splits the cells whose fault `counts`.
fn search(
    expression: &Expression,
    region: &Region,
    counts: fn(&Obstacle) -> bool,
    most_work: usize,
) -> Outcome {
    // A cell is an interval, or a square in the upper half plane, which the lower one mirrors.
    let (centre, half, corners, reach): (_, _, &[(i32, i32)], _) = match region {
        Region::Interval(low, high) => (
            (low.clone() + high) / 2u32,
            (high.clone() - low) / 2u32,
            &[(-1, 0), (1, 0)],
            1.0625,
        ),
        Region::Disc(radius) => (
            rug::Rational::new(),
            radius.clone(),
            &[(-1, -1), (1, -1), (-1, 1), (1, 1)],
            1.5,
        ),
    };
    // `reach` is beyond a cell's corners, by far more than the centres' rounding.
    let (mut cells, size) = (
        vec![Complex::with_val(BITS, centre)],
        Float::with_val(BITS, half),
    );
    let (mut spent, mut given_up) = (0, None);
    for depth in 0..=LAST_DEPTH {
        let half = size.clone() >> depth;
        let examine = |cell: Complex| {
            let ball = Ball::of(BITS, &cell).widened(&up(&half * reach));
            if matches!(region, Region::Disc(_)) {
                let distance = Float::with_val(BITS, cell.abs_ref()) - ball.radius();
                if distance > size || *cell.imag() < 0 {
                    return None;
                }
            }
            let fault = expression.value(&ball).err()?;
            counts(&fault.obstacle).then_some((cell, fault))
        };
        spent += cells.len() * expression.size();
        let mut faults: Vec<_> = cells.into_par_iter().filter_map(examine).collect();
        faults.sort_by(|a, b| {
            a.1.node
                .cmp(&b.1.node)
                .then(nearness(&a.1).total_cmp(&nearness(&b.1)))
        });
        let Some((cell, fault)) = faults.first().cloned() else {
            break;
        };
        // A fault at a point needs no more halving, but a zero is followed to its place.
        let is_certain = !matches!(fault.obstacle, Obstacle::Zero(_))
            && (matches!(region, Region::Interval(..)) || Ball::of(BITS, &cell).largest() <= size)
            && expression
                .value(&Ball::of(BITS, &cell))
                .is_err_and(|at| !matches!(at.obstacle, Obstacle::Zero(_)));
        if depth == LAST_DEPTH || is_certain {
            return Outcome::Found(cell, fault);
        }
        if spent + faults.len() * corners.len() * expression.size() > most_work
            && faults.len() > FOLLOWED
        {
            faults.truncate(FOLLOWED);
            given_up.get_or_insert((cell, fault));
        }
        let child = |cell: &Complex, corner| Complex::with_val(BITS, corner) * &half / 2u32 + cell;
        let children = faults
            .iter()
            .flat_map(|(cell, _)| corners.iter().map(|&corner| child(cell, corner)));
        cells = children.collect();
    }
    given_up.map_or(Outcome::Proved, |(cell, fault)| {
        Outcome::GivenUp(cell, fault)
    })
}

/// A point to six digits, without a part that is only the trace of the search.
fn place(point: &Complex) -> String {
    let size = Ball::of(BITS, point).largest().to_f64();
    let [real, imaginary] = [point.real(), point.imag()].map(|part| {
        let part = Some(part.to_f64()).filter(|part| part.abs() > (1e-9 * size).max(1e-35));
        let digits = format!("{:.5e}", part.unwrap_or(0.0));
        let short: f64 = digits.parse().unwrap_or(0.0);
        format!("{short:?}").trim_end_matches(".0").to_owned()
    });
    match (real.as_str(), imaginary.as_str()) {
        (_, "0") => real,
        ("0", _) => format!("±{imaginary}i"),
        _ => format!("{real} ± {imaginary}i"),
    }
}

/// Whether a quotient stays about as large when a point comes 2²⁰ times closer to its denominator's
/// zero. That proves nothing, and only chooses the words of a refusal.
fn stays_bounded(quotient: &Expression, zero: &Complex) -> bool {
    let size = Ball::of(BITS, zero).largest().max(&(up(1) >> 100u32));
    let at = |bits: u32| {
        let point = Ball::of(2 * BITS, zero) + &Ball::of(BITS, size.clone() >> bits);
        Some(quotient.value(&point).ok()?.largest())
    };
    at(30)
        .zip(at(50))
        .is_some_and(|(far, near)| near <= far * 4)
}

/// Proves that `expression` is analytic at each point of the region, on its principal branches. A refusal
/// speaks of `domain`.
pub fn check(expression: &Expression, region: &Region, domain: &dyn Display) -> Result<(), Error> {
    let outcome = |most_work| {
        // A branch point says more than some point of its cut, so zeros are looked for first.
        match search(
            expression,
            region,
            |obstacle| !matches!(obstacle, Obstacle::Cut),
            most_work,
        ) {
            Outcome::Proved => search(expression, region, |_| true, most_work),
            outcome => outcome,
        }
    };
    // Most singularities are found by following a few cells, which is quick.
    let outcome = match outcome(MOST_WORK / 100) {
        Outcome::GivenUp(..) => outcome(MOST_WORK),
        outcome => outcome,
    };
    let reason = match outcome {
        Outcome::Proved => return Ok(()),
        Outcome::GivenUp(cell, fault) => {
            let part = match expression.culprit(&fault).0 {
                "" => format!("1/({})", expression.text()),
                part => part.to_owned(),
            };
            format!(
                "`{part}` varies too fast near x = {} to prove that it has no pole or branch point in {domain}",
                place(&cell)
            )
        }
        Outcome::Found(cell, fault) => {
            let ((part, divides), x) = (expression.culprit(&fault), place(&cell));
            match fault.obstacle {
                _ if part.is_empty() => format!(
                    "`{}` is zero at x = {x}, where a relative error has no meaning",
                    expression.text()
                ),
                Obstacle::Zero(_) if divides && stays_bounded(&expression.up_to(&fault), &cell) => {
                    format!(
                        "`{part}` is 0/0 at x = {x}, in the domain {domain}, and a quotient may cancel only at \
                     x = 0 and exactly; shift the variable, as in log1p(x)/x"
                    )
                }
                Obstacle::Zero(_) if divides => {
                    format!("`{part}` has a pole at x = {x}, in the domain {domain}")
                }
                Obstacle::Zero(_) => {
                    format!("`{part}` has a branch point at x = {x}, in the domain {domain}")
                }
                Obstacle::Cut => {
                    format!("`{part}` is on its branch cut at x = {x}, in the domain {domain}")
                }
                Obstacle::Size => format!("`{part}` or its argument is too large at x = {x}"),
            }
        }
    };
    Err(Error::NotAnalytic { reason })
}
