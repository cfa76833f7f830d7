//! The series of a splitting's error, in the sizes of D and B.
//!
//! Between factors exp(D/2), exp(D + B) is the time-ordered exponential of B(t) = Σ t^p·b_p/p!
//! over −½ ≤ t ≤ ½, where b_p = ad_D^p(B) up to sign. A splitting is a product of exponentials of
//! such series. Both expand in words of the b_p, and ‖b_p‖ ≤ w^p·‖B‖ for w = ‖ad_D‖.

use super::splitting::Splitting;
use rug::{Complex, Float};

const BITS: u32 = 192;
/// The series is cut after these powers of ‖B‖ and of w.
const LENGTH: usize = 3;
const DEGREE: usize = 14;
/// A coefficient below 2 to this power is one that the order conditions cancel.
const VANISHED: i32 = -150;

/// Entry `[k][d]` is the coefficient of ‖B‖^(k+1)·w^d in a bound on the error of one step.
pub fn error_series(splitting: &Splitting) -> Vec<Vec<Float>> {
    let kicks: Vec<_> = times(splitting)
        .iter()
        .map(|time| kick(splitting, time))
        .collect();
    let mut words = vec![Vec::new()];
    let sums = (0..LENGTH).map(|_| {
        let longer = |word: &Vec<usize>| {
            let room = DEGREE - word.iter().sum::<usize>();
            (0..=room)
                .map(|p| [&word[..], &[p]].concat())
                .collect::<Vec<_>>()
        };
        words = words.iter().flat_map(longer).collect();
        let mut sums = vec![Float::new(BITS); DEGREE + 1];
        for word in &words {
            let error = (in_product(&kicks, word) - in_flow(word))
                .abs()
                .into_real_imag()
                .0;
            if error.get_exp().is_some_and(|exponent| exponent > VANISHED) {
                sums[word.iter().sum::<usize>()] += error;
            }
        }
        sums
    });
    sums.collect()
}

/// When each exponential acts, from the leftmost.
fn times(splitting: &Splitting) -> Vec<Complex> {
    let (mut times, mut span) = (vec![Complex::new(BITS)], Complex::new(BITS));
    for step in &splitting.steps[..splitting.steps.len() - 1] {
        let half = (span.clone() + step) / 2u32;
        span += half.clone() * 2u32;
        let later = times.iter().map(|time| time.clone() + &half);
        times = later
            .chain(times.iter().map(|time| time.clone() - &half))
            .collect();
    }
    times
}

/// The coefficient of each b_p in the exponent that acts at this time.
fn kick(splitting: &Splitting, time: &Complex) -> Vec<Complex> {
    let mut shift = vec![Complex::with_val(BITS, 1)];
    for p in 1..=DEGREE {
        shift.push(shift[p - 1].clone() * time / p as u32);
    }
    let share = Float::with_val(BITS, 1) >> (splitting.steps.len() as u32 - 1);
    let coefficient = |p: usize| {
        let terms = [&share]
            .into_iter()
            .chain(&splitting.commutators)
            .zip((0..=p).rev().step_by(2));
        terms.fold(Complex::new(BITS), |sum, (weight, rest)| {
            sum + shift[rest].clone() * weight
        })
    };
    (0..=DEGREE).map(coefficient).collect()
}

/// The word's coefficient in the product of the exponentials.
fn in_product(kicks: &[Vec<Complex>], word: &[usize]) -> Complex {
    let Some((first, rest)) = kicks.split_first() else {
        return Complex::with_val(BITS, u32::from(word.is_empty()));
    };
    let (mut head, mut sum) = (Complex::with_val(BITS, 1), in_product(rest, word));
    for (taken, &p) in (1..).zip(word) {
        head = head * &first[p] / taken as u32;
        sum += in_product(rest, &word[taken..]) * &head;
    }
    sum
}

/// The word's coefficient in the exact flow: an iterated integral, with the earliest time inside.
fn in_flow(word: &[usize]) -> Float {
    let at = |polynomial: &[Float], t: f64| {
        polynomial
            .iter()
            .rev()
            .fold(Float::new(BITS), |sum, c| sum * t + c)
    };
    let mut integral = vec![Float::with_val(BITS, 1)];
    for &p in word.iter().rev() {
        let factorial = Float::with_val(BITS, Float::factorial(p as u32));
        let raised = (p as u32 + 1..)
            .zip(integral)
            .map(|(power, c)| c / &factorial / power);
        integral = vec![Float::new(BITS); p + 1]
            .into_iter()
            .chain(raised)
            .collect();
        integral[0] = -at(&integral, -0.5);
    }
    at(&integral, 0.5)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_series_starts_at_each_order_and_matches_the_published_bound() {
        let all = super::super::splitting::splittings().unwrap();
        for splitting in &all {
            let series = error_series(splitting);
            let first = |k: usize| series[k].iter().position(|c| !c.is_zero());
            assert_eq!(
                (first(0), first(1)),
                (Some(splitting.order.0), Some(splitting.order.1 - 1))
            );
            if splitting.name == "commutator-0" {
                // Bader, Blanes and Seydaoğlu, (5.3). A commutator is two words.
                assert!((series[0][6].to_f64() / 3.11e-6 - 1.0).abs() < 0.005);
                assert!((series[1][1].to_f64() / (2.0 * 8.33e-2) - 1.0).abs() < 0.005);
            }
        }
    }
}
