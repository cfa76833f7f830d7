//! Best rational approximations of type (k, k) on a span, by Remez's exchange, one order after another.
//!
//! The error of the best takes the values ±E in turn at 2k + 2 points. A point is held as the logarithm of
//! its [odds](Span::point), in which even points that crowd at a singular end lie smoothly. So each order
//! starts from the one below. For a given E the function interpolates at all points but one, and
//! Rayleigh's quotient for the denominator gives the next E.

use crate::math::roots::upper_roots;
use crate::math::series;
use crate::math::span::Span;
use crate::scheme::fraction::Fraction;
use rayon::prelude::*;
use rug::{Complex, Float};

/// The place that stands for an end.
pub const END: f64 = 512.0;
/// A function counts as the best if no extreme is more than this factor above E. The exchange goes on to
/// the second factor, so that its result hardly depends on its start.
const LEVELLED: f64 = 1.001;
const CONVERGED: f64 = 1.000_000_01;
const MOST_EXCHANGES: usize = 24;
const MOST_QUOTIENTS: usize = 12;
/// Several E fit the points, and at most one leaves no pole. These shares of the last one are tried.
const GUESSES: [f64; 5] = [0.0, 0.3, -0.3, 1.0, -1.0];
/// Where the last order gives no start, as for the first, points around these places are tried.
const FIRST_PLACES: [f64; 9] = [0.1, 3.0, -3.0, 7.0, -7.0, 12.0, -12.0, 20.0, -20.0];
const SAMPLES_OF_A_GAP: usize = 4;

/// The function's value and the unit of its error, at a place and with this many bits.
pub type Target<'a> = &'a (dyn Fn(f64, u32) -> [Float; 2] + Sync);

#[derive(Clone)]
pub struct Best {
    places: Vec<f64>,
    /// |E|, which no function of this type beats.
    pub level: Float,
    /// The largest error that was seen.
    pub error: Float,
    /// In the odds, from the constant up.
    above: Vec<Float>,
    below: Vec<Float>,
}

pub fn odds(place: f64, bits: u32) -> Float {
    let mut odds = Float::with_val(53, place).exp();
    odds.set_prec(bits);
    odds
}

fn value(polynomial: &[Float], x: &Float) -> Float {
    (polynomial.iter().rev()).fold(Float::new(x.prec()), |sum, c| sum * x + c)
}

/// Thiele's continued fraction through the points, multiplied out from its tail.
fn interpolate(points: &[Float], mut differences: Vec<Float>) -> [Vec<Float>; 2] {
    let terms = points.len().div_ceil(2);
    for k in 0..points.len() {
        for later in k + 1..points.len() {
            differences[later] = (points[later].clone() - &points[k])
                / (differences[later].clone() - &differences[k]);
        }
    }
    let number = |value| Float::with_val(points[0].prec(), value);
    let (mut above, mut below) = (vec![number(1)], vec![number(0)]);
    for (point, difference) in points.iter().zip(&differences).rev() {
        let mut next = series::product(&below, &[-point.clone(), number(1)], terms);
        (next.iter_mut().zip(&above)).for_each(|(sum, c)| *sum += c.clone() * difference);
        (above, below) = (next, above);
    }
    [above, below]
}

impl Best {
    /// The orders from 1 to `most` at which the exchange finds a function that beats the last. An even
    /// function has none of an odd order.
    pub fn orders(target: Target<'_>, most: usize) -> impl Iterator<Item = Self> {
        let mut last = None::<Self>;
        (1..=most).filter_map(move |order| {
            let (count, level) = (
                2 * order + 2,
                last.as_ref()
                    .map_or(Float::new(53), |last| last.level.clone()),
            );
            let continued = last.iter().map(|last| spread(&last.places, count));
            let fresh = FIRST_PLACES
                .iter()
                .map(|place| spread(&[-END, place - 1.1, place + 1.1, END], count));
            let mut found = None::<Self>;
            for next in continued
                .chain(fresh)
                .filter_map(|places| Self::from(places, &level, target))
            {
                found = found
                    .filter(|found| found.error < next.error)
                    .or(Some(next));
                if found.as_ref().is_some_and(Self::is_levelled) {
                    break;
                }
            }
            last = Some(found.filter(|found| {
                last.as_ref()
                    .is_none_or(|last| found.error < last.error.clone() / LEVELLED)
            })?);
            last.clone()
        })
    }

    pub fn order(&self) -> usize {
        self.places.len() / 2 - 1
    }

    pub fn is_levelled(&self) -> bool {
        self.error <= self.level.clone() * LEVELLED
    }

    /// The best that the exchange meets on its way from these places.
    fn from(mut places: Vec<f64>, last_level: &Float, target: Target) -> Option<Self> {
        let (mut best, mut level, mut sound) = (None::<Self>, last_level.clone(), None::<Vec<f64>>);
        for _ in 0..MOST_EXCHANGES {
            let attempt = |guess: &f64| {
                let mut next = Self::levelled(&places, level.clone() * guess, target)?;
                let moved = next.exchange(target)?;
                Some((next, moved))
            };
            let Some((next, moved)) = GUESSES.iter().find_map(attempt) else {
                // The places have moved so far that a pole has come in, so they go half of the way back.
                let back = places.iter_mut().zip(sound.as_ref()?);
                back.filter(|(new, old)| new.abs().max(old.abs()) < END)
                    .for_each(|(new, old)| *new = new.midpoint(*old));
                places.sort_by(f64::total_cmp);
                continue;
            };
            (sound, level) = (
                Some(std::mem::replace(&mut places, moved)),
                next.level.clone(),
            );
            let is_done = next.error <= next.level.clone() * CONVERGED;
            best = best.filter(|best| best.error < next.error).or(Some(next));
            if is_done {
                break;
            }
        }
        best
    }

    /// The function whose error is ±E at the places, for an E near the guess.
    fn levelled(places: &[f64], mut level: Float, target: Target) -> Option<Self> {
        // The interpolation loses up to 16 bits for each order.
        let bits = 256 + 8 * places.len() as u32;
        let points = Vec::from_iter(places.iter().map(|&place| odds(place, bits)));
        let mut samples = Vec::from_iter(places.iter().map(|&place| target(place, bits)));
        samples
            .iter_mut()
            .step_by(2)
            .for_each(|[_, unit]| *unit *= -1);
        let gaps = |x: &Float| {
            (points.iter().filter(|&other| other != x))
                .fold(Float::with_val(bits, 1), |all, other| {
                    all * (x.clone() - other)
                })
        };
        let gaps = Vec::from_iter(points.iter().map(gaps));
        level.set_prec(bits);
        let sizes = samples
            .iter()
            .map(|[value, unit]| (value.clone() / unit).abs());
        let noise = sizes.fold(Float::new(53), |most, size| most.max(&size)) >> (bits - 56);
        let mut spare = points.len() / 2;
        for _ in 0..MOST_QUOTIENTS {
            let (mut nodes, targets) = (
                points.clone(),
                samples
                    .iter()
                    .map(|[value, unit]| value - unit.clone() * &level),
            );
            let mut targets = Vec::from_iter(targets);
            let (x, wanted) = (nodes.remove(spare), targets.remove(spare));
            let [above, below] = interpolate(&nodes, targets);
            let miss = (wanted - value(&above, &x) / value(&below, &x)) / &samples[spare][1];
            if miss.abs() <= (level.clone().abs() >> 36u32) + &noise {
                let (places, level) = (places.to_vec(), level.abs());
                return Some(Self {
                    places,
                    error: level.clone(),
                    level,
                    above,
                    below,
                });
            }
            // (f − E·unit)·q² is a polynomial of degree 2k at the points, so its divided difference vanishes.
            let weights = Vec::from_iter(
                points
                    .iter()
                    .zip(&gaps)
                    .map(|(x, gap)| value(&below, x).square() / gap),
            );
            let [values, units] = [0, 1].map(|part| {
                Vec::from_iter(
                    weights
                        .iter()
                        .zip(&samples)
                        .map(|(weight, sample)| weight.clone() * &sample[part]),
                )
            });
            let sum = |terms: &[Float]| Float::with_val(bits, Float::sum(terms.iter()));
            level = Some(sum(&values) / sum(&units)).filter(Float::is_finite)?;
            // With the heaviest point left out, the nearest other E that fits is farthest away.
            spare = (0..units.len())
                .max_by(|&i, &j| units[i].as_abs().total_cmp(&units[j].as_abs()))?;
        }
        None
    }

    /// The error at a place. There is none beyond a pole.
    fn error_at(&self, place: f64, target: Target) -> Option<f64> {
        let bits = self.level.prec();
        let ([exact, unit], x) = (target(place, bits), odds(place, bits));
        let below = Some(value(&self.below, &x))
            .filter(|below| below.is_sign_negative() == self.below[0].is_sign_negative())?;
        let error = (exact - value(&self.above, &x) / below) / unit;
        Some(error.to_f64()).filter(|error| error.is_finite())
    }

    /// The places, more between them, and more toward the ends.
    fn grid(&self) -> Vec<f64> {
        let mut inner = Vec::from_iter(
            self.places
                .iter()
                .copied()
                .filter(|place| place.abs() < END),
        );
        let last = inner.len() - 1;
        let outer = [
            (inner[0], inner[0] - inner[1]),
            (inner[last], inner[last] - inner[last - 1]),
        ];
        for (place, gap) in outer {
            inner.extend(
                [1.0, 3.0, 9.0, 27.0]
                    .map(|steps| place + steps * gap.abs().max(0.25).copysign(gap)),
            );
        }
        inner.retain(|place| place.abs() < END);
        inner.sort_by(f64::total_cmp);
        let between = |pair: &[f64]| {
            Vec::from_iter(
                (0..SAMPLES_OF_A_GAP)
                    .map(|k| pair[0] + (pair[1] - pair[0]) * k as f64 / SAMPLES_OF_A_GAP as f64),
            )
        };
        let all = inner.windows(2).flat_map(between);
        std::iter::once(-END).chain(all).chain([END]).collect()
    }

    /// Climbs from the middle of three samples to the top of the error, by parabolas.
    fn peak(&self, mut three: [(f64, f64); 3], target: Target) -> (f64, f64) {
        for _ in 0..3 {
            let [(a, left), (b, middle), (c, right)] = three;
            let (rise, fall) = ((middle - left) / (b - a), (right - middle) / (c - b));
            let top = (a + b) / 2.0 + (c - a) / 2.0 * rise / (rise - fall);
            let Some(error) = (a < top && top < c && top != b)
                .then(|| self.error_at(top, target))
                .flatten()
            else {
                break;
            };
            three = match (error / middle > 1.0, top < b) {
                (true, true) => [three[0], (top, error), three[1]],
                (true, false) => [three[1], (top, error), three[2]],
                (false, true) => [(top, error), three[1], three[2]],
                (false, false) => [three[0], three[1], (top, error)],
            };
        }
        three[1]
    }

    /// Finds the largest error, and returns the places of the largest extremes that alternate.
    fn exchange(&mut self, target: Target) -> Option<Vec<f64>> {
        let sample = |place: f64| Some((place, self.error_at(place, target)?));
        let samples: Vec<_> = self
            .grid()
            .into_par_iter()
            .map(sample)
            .collect::<Option<_>>()?;
        // Toward an end the error is flat, and the end itself is the better place.
        let size = |(place, error): (f64, f64)| {
            error.abs() * if place.abs() == END { 1.00001 } else { 1.0 }
        };
        let mut tops = Vec::<usize>::new();
        for (index, &sample) in samples.iter().enumerate() {
            match tops.last_mut() {
                Some(top) if (samples[*top].1 < 0.0) == (sample.1 < 0.0) => {
                    *top = if size(sample) > size(samples[*top]) {
                        index
                    } else {
                        *top
                    }
                }
                _ => tops.push(index),
            }
        }
        let refined = |&top: &usize| match samples.get(top.wrapping_sub(1)..top + 2) {
            Some(&[left, middle, right]) => self.peak([left, middle, right], target),
            _ => samples[top],
        };
        let mut peaks: Vec<_> = tops.par_iter().map(refined).collect();
        self.error = Float::with_val(
            53,
            peaks.iter().fold(0.0, |most, peak| peak.1.abs().max(most)),
        );
        while peaks.len() > self.places.len() {
            let (last, smaller) = (peaks.len() - 1, |i: usize, j: usize| {
                if size(peaks[j]) < size(peaks[i]) {
                    j
                } else {
                    i
                }
            });
            let least = if last == self.places.len() {
                smaller(0, last)
            } else {
                (0..last).fold(last, smaller)
            };
            // An inner extreme goes with a neighbour, so that the signs still alternate.
            let other = if (1..last).contains(&least) {
                smaller(least - 1, least + 1)
            } else {
                least
            };
            peaks.drain(least.min(other)..=least.max(other));
        }
        let places = Vec::from_iter(peaks.iter().map(|peak| peak.0));
        Some(if places.len() == self.places.len() && places.is_sorted() {
            places
        } else {
            self.places.clone()
        })
    }

    /// The function by its zeros and poles.
    pub fn fraction(&self, span: &Span) -> Fraction {
        // A root at infinity, as a rational function may have exactly, is moved next to it.
        let (bits, nudge) = (self.level.prec(), |bits: u32| {
            Float::with_val(53, 1) >> (bits - 48)
        });
        let roots = |list: &Vec<Float>| {
            let mut list = list.clone();
            let top = list.len() - 1;
            if list[top].is_zero() {
                list[top] = list[top - 1].clone() * nudge(bits);
            }
            upper_roots(&list)
        };
        let in_x = |root: Complex| {
            let mut x = span.point(root + nudge(bits));
            x.mut_imag().abs_mut();
            x
        };
        let [zeros, poles] =
            [&self.above, &self.below].map(|list| roots(list).into_iter().map(in_x).collect());
        let inside = odds(self.places[1], self.level.prec());
        let mut fraction = Fraction {
            scale: Float::with_val(inside.prec(), 1),
            zeros,
            poles,
        };
        let unscaled = fraction.value(&span.point(inside.clone()));
        fraction.scale = value(&self.above, &inside) / value(&self.below, &inside) / unscaled;
        fraction
    }
}

/// This many places that lie as the old ones do. Next to an end their odds go as a power of their number.
fn spread(old: &[f64], count: usize) -> Vec<f64> {
    let last = old.len() - 1;
    let place = |index: usize| {
        let old_index = (index * last) as f64 / (count - 1) as f64;
        let below = old_index as usize;
        let place = match below {
            0 => old[1] + (old[2] - old[1]) * old_index.log2(),
            _ if below + 1 >= last => {
                old[last - 1] - (old[last - 1] - old[last - 2]) * (last as f64 - old_index).log2()
            }
            _ => old[below] + old_index.fract() * (old[below + 1] - old[below]),
        };
        // Places that mirror each other would give an even function equal values, which Thiele's form cannot take.
        (place + 1e-3).clamp(1.0 - END, END - 1.0)
    };
    std::iter::once(-END)
        .chain((1..count - 1).map(place))
        .chain([END])
        .collect()
}
