//! A rational function as a product of factors in real resolvents.
//!
//! A sum of partial fractions cancels, and a denominator that is a polynomial in X has a power of its
//! condition number. So each real pole, or pair of poles, makes a factor with the zeros nearest to it. That is
//! written in T = h·(X − s)⁻¹, for a real s about as far from the span as the pole is. On the span T lies in
//! [0, 1] however stiff X is, and a real pole is its own s, so that its factor is linear in T.

use super::fraction::{RationalFit, with_mirrors};
use super::{PRECISION, Scheme, Step};
use crate::math::number::{Number, add_multiple};
use crate::math::series;
use crate::math::span::{End, Span};
use rug::{Complex, Float};

/// `f64` resolves no more doublings of a Chebyshev polynomial's degree than these.
pub const MOST_DOUBLINGS: u32 = 24;
/// A coefficient this far below the largest of its factor comes from a root at infinity, and is dropped.
const NEGLIGIBLE_BITS: i32 = 120;
const SAMPLES: i32 = 400;

/// A scheme in which some steps append left⁻¹·right.
#[derive(Clone)]
pub struct Solving {
    pub scheme: Scheme<Float>,
    pub solves: Vec<bool>,
}

/// The coefficients of a value over I, X and the steps so far.
type List = Vec<Float>;

fn number<T>(value: T) -> Float
where
    Float: rug::Assign<T>,
{
    Float::with_val(PRECISION, value)
}

fn combination(weights: &[Float], values: &[List]) -> List {
    let mut sum = vec![number(0); values.iter().map(Vec::len).max().unwrap_or(0)];
    weights
        .iter()
        .zip(values)
        .for_each(|(weight, value)| add_multiple(&mut sum, weight, value));
    sum
}

impl Solving {
    fn new() -> Self {
        let (steps, outputs, solves) = Default::default();
        Self {
            scheme: Scheme { steps, outputs },
            solves,
        }
    }

    fn padded(&self, mut list: List) -> List {
        list.resize(self.solves.len() + 2, number(0));
        list
    }

    /// The result of this step, which is taken only if it is new.
    fn step(&mut self, left: List, right: List, solves: bool) -> List {
        let step = Step {
            left: self.padded(left),
            right: self.padded(right),
        };
        let is_same = |(old, &kind): (&Step<Float>, &bool)| {
            kind == solves
                && self.padded(old.left.clone()) == step.left
                && self.padded(old.right.clone()) == step.right
        };
        let index = self
            .scheme
            .steps
            .iter()
            .zip(&self.solves)
            .position(is_same)
            .unwrap_or(self.solves.len());
        if index == self.solves.len() {
            self.scheme.steps.push(step);
            self.solves.push(solves);
        }
        let mut element = vec![number(0); index + 3];
        element[index + 2] += 1;
        element
    }

    /// h·(X − s)⁻¹, where h = end − s.
    fn resolvent(&mut self, end: &Float, shift: &Float) -> List {
        self.step(
            vec![-shift.clone(), number(1)],
            vec![end.clone() - shift],
            true,
        )
    }

    fn with_output(mut self, output: List) -> Self {
        self.scheme.outputs = vec![self.padded(output)];
        self
    }

    /// The value at a scalar, in the arithmetic of that scalar.
    fn value<T: Number>(&self, x: T, convert: impl Fn(&Float) -> T) -> T {
        let combine = |list: &[T], basis: &[T]| {
            list.iter()
                .zip(basis)
                .rev()
                .fold(x.constant(0.0), |sum, (c, b)| c.clone() * b + &sum)
        };
        let mut solves = self.solves.iter();
        let step = |left: T, right: T| {
            if solves.next() == Some(&true) {
                x.constant(1.0) / &left * &right
            } else {
                left * &right
            }
        };
        self.scheme
            .map(convert)
            .run([x.constant(1.0), x.clone()], combine, step)
            .1
            .swap_remove(0)
    }
}

fn distance(a: &Complex, b: &Complex) -> Float {
    number((a.clone() - b).abs().real())
}

/// The finite end that is nearest to a pole, the side on which the span lies, and the pole's distance.
fn nearest_end(span: &Span, pole: &Complex) -> (Float, i32, Float) {
    let ends = span.ends().into_iter().filter_map(|end| match end {
        End::At(place, side) => Some((
            number(&place),
            side,
            distance(pole, &Complex::with_val(PRECISION, &place)),
        )),
        End::Beyond(..) => None,
    });
    ends.min_by(|a, b| a.2.total_cmp(&b.2))
        .expect("a span has a finite end")
}

impl RationalFit {
    /// One or two poles with as many zeros, the poles nearest to an end first.
    fn groups(&self) -> Vec<[Vec<Complex>; 2]> {
        let reach = |root: &Complex| nearest_end(&self.span, root).2;
        let [(mut poles, pole_pairs), (mut zeros, zero_pairs)] =
            [&self.fraction.poles, &self.fraction.zeros].map(|roots| {
                let mut roots = roots.clone();
                roots.sort_by(|a, b| reach(a).total_cmp(&reach(b)));
                roots
                    .into_iter()
                    .partition::<Vec<_>, _>(|root| root.imag().is_zero())
            });
        // The real roots that one side has to spare go in pairs.
        let singles = poles.len().min(zeros.len());
        let [mut poles, mut zeros] =
            [(&mut poles, pole_pairs), (&mut zeros, zero_pairs)].map(|(real, pairs)| {
                let (alone, spare) = real.split_at(singles);
                let groups = alone
                    .chunks(1)
                    .chain(spare.chunks(2))
                    .chain(pairs.chunks(1));
                Vec::from_iter(groups.map(with_mirrors))
            });
        poles.sort_by(|a, b| reach(&a[0]).total_cmp(&reach(&b[0])));
        let with_zeros = |poles: Vec<Complex>| {
            let gap = |index: &usize| distance(&zeros[*index][0], &poles[0]);
            let fitting = (0..zeros.len()).filter(|&index| zeros[index].len() == poles.len());
            let nearest = fitting.min_by(|a, b| gap(a).total_cmp(&gap(b)));
            [
                zeros.remove(nearest.expect("there are as many zeros as poles")),
                poles,
            ]
        };
        poles.into_iter().map(with_zeros).collect()
    }

    /// The steps that evaluate it.
    pub(crate) fn form(&self) -> Solving {
        let (mut form, mut scale, mut product) =
            (Solving::new(), number(&self.fraction.scale), None);
        for group in self.groups() {
            let pole = &group[1][0];
            let (end, side, reach) = nearest_end(&self.span, pole);
            // x − root is proportional to first + root·second, as a line in the variable.
            let (variable, first, second) = match self.span.width.as_ref().map(number) {
                // Far from an interval the denominator is well conditioned as it stands.
                Some(width) if reach > width => {
                    let variable = vec![-end.clone() / &width, width.clone().recip()];
                    (variable, [end, width], [-1, 0])
                }
                _ => {
                    // Pairs share the shifts, as those are powers of 4.
                    let rounded = number(side) << (reach.get_exp().unwrap_or(0) & !1);
                    let shift = if pole.imag().is_zero() {
                        number(pole.real())
                    } else {
                        end.clone() - rounded
                    };
                    (form.resolvent(&end, &shift), [end - &shift, shift], [0, -1])
                }
            };
            let [above, below] = group.each_ref().map(|roots| {
                let line = |root: &Complex| {
                    [0, 1].map(|k| Complex::with_val(PRECISION, root) * second[k] + &first[k])
                };
                let whole = roots
                    .iter()
                    .fold(vec![Complex::with_val(PRECISION, 1)], |all, root| {
                        series::product(&all, &line(root), all.len() + 1)
                    });
                let size = whole
                    .iter()
                    .fold(number(0), |most, c| most.max(&c.real().as_abs()));
                let scaled = |c: &Complex| {
                    Some(c.real().clone() / &size).filter(|c| c.get_exp() > Some(-NEGLIGIBLE_BITS))
                };
                (
                    Vec::from_iter(whole.iter().map(|c| scaled(c).unwrap_or_else(|| number(0)))),
                    size,
                )
            });
            let mut powers = vec![vec![number(1)], variable.clone()];
            if group[0].len() == 2 {
                powers.push(form.step(variable.clone(), variable, false));
            }
            scale = scale * above.1 / below.1;
            let mut factor = combination(&above.0, &powers);
            match series::degree(&below.0) {
                0 => scale /= &below.0[0],
                _ => factor = form.step(combination(&below.0, &powers), factor, true),
            }
            product = Some(match product {
                Some(product) => form.step(product, factor, false),
                None => factor,
            });
        }
        form.with_output(combination(&[scale], &[product.expect("there is a pole")]))
    }

    /// The steps that map the span into [−1, 1], and how often the degree of a Chebyshev polynomial must then
    /// double to show a number that lies outside by more than the error's first swing.
    pub(crate) fn test_of_the_span(&self) -> (Solving, u32) {
        let reaches = Vec::from_iter(
            self.fraction
                .poles
                .iter()
                .map(|pole| nearest_end(&self.span, pole).2),
        );
        let (mut form, origin) = (Solving::new(), number(&self.span.origin));
        let length = self
            .span
            .width
            .as_ref()
            .map_or_else(|| reaches.iter().fold(number(0), Float::max), number);
        let swings = (2 * self.fraction.order() + 2).pow(2);
        let margin = reaches.iter().fold(length.clone(), Float::min) / &length / (2 * swings);
        if self.span.width.is_some() {
            let line = vec![-(origin * 2u32 / &length) - 1u32, 2u32 / length];
            let doublings = 2 - margin.get_exp().unwrap_or(0) / 2;
            return (
                form.with_output(line),
                (doublings as u32).min(MOST_DOUBLINGS),
            );
        }
        // At the infinite end nothing but rounding tells the far side from the near one.
        let resolvent = form.resolvent(&origin, &(origin.clone() - length * self.span.direction));
        let line = combination(
            &[number(-1), 2u32 / (margin + 1u32)],
            &[vec![number(1)], resolvent],
        );
        (form.with_output(line), MOST_DOUBLINGS)
    }

    /// The largest rounding error of the form on samples, in the arithmetic of `T` and in the unit of the error.
    pub(crate) fn sampled_rounding<T: Number>(&self, zero: T) -> f64 {
        let form = self.form();
        let error = |step: i32| {
            let x = zero.constant(
                self.span
                    .point(number(f64::from(step) / 5.0).exp())
                    .to_f64(),
            );
            let exact = self.fraction.value(&number(x.approximate()));
            let found = form.value(x, |c| zero.constant(c.to_f64())).approximate();
            let unit = if self.relative {
                exact.clone()
            } else {
                number(1)
            };
            Some(((exact - found) / unit).abs().to_f64())
                .filter(|error| error.is_finite())
                .unwrap_or(f64::INFINITY)
        };
        (-SAMPLES / 2..=SAMPLES / 2).map(error).fold(0.0, f64::max)
    }
}
