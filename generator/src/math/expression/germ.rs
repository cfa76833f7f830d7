//! Encloses an expression next to the end of a span, where it need not be analytic.
//!
//! Let h be the distance from that end, or its reciprocal if the end is infinite, and L = −log h. For all
//! h up to some δ ≤ ¼, each part of the expression is a constant plus b·h^α·L^β, with b in a real ball.
//! That keeps the orders of growth that plain intervals lose, as in x·log x or x·exp(−x).

use super::{Expression, Operation};
use crate::math::ball::Ball;
use crate::math::elementary::Elementary;
use crate::math::number::Number;
use crate::math::span::End;
use rug::{Float, Rational, float::Round};

/// exp(−t) ≤ (k/(2t))^k for every k, and this one is taken.
const DECAY: u32 = 64;
/// Exponents stay multiples of 1 over this, so their sums are exact.
const STEPS_OF_A_POWER: f64 = 1024.0;

/// size·h^α·L^β, where the order is α and β.
#[derive(Clone)]
struct Term {
    size: Ball,
    order: [f64; 2],
}

#[derive(Clone)]
struct Germ {
    constant: Ball,
    /// The constant, where it is rational. A ball could not tell that 0.1 − 0.1 is zero.
    exact: Option<Rational>,
    term: Term,
    /// Whether the value may be larger by any amount, as exp(1/h) is.
    is_floor: bool,
}

/// The least L.
struct Near(Ball);

fn of(function: Elementary, x: &Ball) -> Option<Ball> {
    function.of(std::slice::from_ref(x)).ok()?.pop()
}

/// The numbers from 0 to at least this modulus.
fn up_to(most: &Ball) -> Ball {
    let half = most.largest() >> 1u32;
    Ball::of(most.precision(), &half).widened(&half)
}

impl Term {
    fn times(&self, other: &Self) -> Self {
        Self {
            size: self.size.clone() * &other.size,
            order: [0, 1].map(|k| self.order[k] + other.order[k]),
        }
    }

    fn constant(size: Ball) -> Self {
        Self {
            size,
            order: [0.0; 2],
        }
    }
}

impl Germ {
    fn new(constant: Ball, term: Term) -> Self {
        let (exact, is_floor) = (constant.vanishes().then(Rational::new), false);
        Self {
            constant,
            exact,
            term,
            is_floor,
        }
    }

    fn of_term(size: Ball, order: [f64; 2]) -> Self {
        Self::new(size.constant(0.0), Term { size, order })
    }

    fn number(constant: Ball) -> Self {
        let term = Term::constant(constant.constant(0.0));
        Self::new(constant, term)
    }

    fn with_exact(mut self, exact: Option<Rational>) -> Self {
        if let Some(value) = &exact {
            self.constant = Ball::rational(self.constant.precision(), value);
            self.exact = exact;
        }
        self
    }
}

impl Near {
    fn number(&self, value: f64) -> Germ {
        Germ::number(self.0.constant(value)).with_exact(Rational::from_f64(value))
    }

    /// All values of a term. There is no ball if they are not bounded.
    fn range(
        &self,
        Term {
            size,
            order: [power, logs],
        }: &Term,
    ) -> Option<Ball> {
        if size.vanishes() || [*power, *logs] == [0.0; 2] {
            return Some(size.clone());
        }
        (*power > 0.0 || *power == 0.0 && *logs <= 0.0).then_some(())?;
        let [alpha, beta] = [*power, *logs].map(|value| size.constant(value));
        // exp(−αL)·L^β rises until L = β/α, and then falls.
        let is_past = *logs <= 0.0 || (alpha.clone() * &self.0).smallest() >= *logs;
        let peak = if is_past {
            self.0.clone()
        } else {
            beta.clone() / &alpha
        };
        let exponent = of(Elementary::Log, &peak)? * &beta - &(alpha * &peak);
        Some(up_to(&of(Elementary::Exp, &exponent)?) * size)
    }

    fn enclosure(&self, germ: &Germ) -> Option<Ball> {
        (!germ.is_floor).then_some(self.range(&germ.term)? + &germ.constant)
    }

    fn sum_of_terms(&self, a: Term, b: Term) -> Option<Term> {
        let leads = |a: &Term, b: &Term| {
            b.size.vanishes()
                || !a.size.vanishes() && (a.order[0], -a.order[1]) <= (b.order[0], -b.order[1])
        };
        let (mut first, mut second) = if leads(&a, &b) { (a, b) } else { (b, a) };
        second.order = [0, 1].map(|k| second.order[k] - first.order[k]);
        first.size = first.size + &self.range(&second)?;
        Some(first)
    }

    /// The whole as one term.
    fn collapsed(&self, germ: &Germ) -> Option<Term> {
        self.sum_of_terms(Term::constant(germ.constant.clone()), germ.term.clone())
    }

    fn sum(&self, a: &Germ, b: &Germ) -> Option<Germ> {
        let term = self.sum_of_terms(a.term.clone(), b.term.clone())?;
        let exact = a.exact.clone().zip(b.exact.clone()).map(|(a, b)| a + b);
        let sum = Germ::new(a.constant.clone() + &b.constant, term).with_exact(exact);
        Some(Germ {
            is_floor: a.is_floor || b.is_floor,
            ..sum
        })
    }

    fn product(&self, a: &Germ, b: &Germ) -> Option<Germ> {
        (!a.is_floor && !b.is_floor).then_some(())?;
        let [left, right] =
            [(a, b), (b, a)].map(|(a, b)| Term::constant(a.constant.clone()).times(&b.term));
        let term = self.sum_of_terms(self.sum_of_terms(left, right)?, a.term.times(&b.term))?;
        let exact = a.exact.clone().zip(b.exact.clone()).map(|(a, b)| a * b);
        Some(Germ::new(a.constant.clone() * &b.constant, term).with_exact(exact))
    }

    fn reciprocal(&self, g: &Germ) -> Option<Germ> {
        let one = self.0.constant(1.0);
        if let Some(all) = self.enclosure(g).filter(|all| !all.smallest().is_zero()) {
            let term = Term::constant(-(one.clone() / &all / &g.constant)).times(&g.term);
            return Some(
                Germ::new(one / &g.constant, term).with_exact(g.exact.clone().map(Rational::recip)),
            );
        }
        let Term { size, order } = self.collapsed(g)?;
        let inverse = Some(one / &size)
            .filter(|inverse| inverse.is_finite() && (!g.is_floor || *size.centre().real() > 0))?;
        Some(Germ::of_term(
            if g.is_floor { up_to(&inverse) } else { inverse },
            order.map(|power| -power),
        ))
    }

    /// By the mean value theorem, where the function is analytic on all values of its argument.
    fn smooth(&self, function: Elementary, g: &Germ) -> Option<Germ> {
        let way = (self.enclosure(g)? - &g.constant) * &up_to(&self.0.constant(1.0)) + &g.constant;
        let slope = function.of(&[way, self.0.constant(1.0)]).ok()?.pop()?;
        Some(Germ::new(
            of(function, &g.constant)?,
            Term::constant(slope).times(&g.term),
        ))
    }

    /// exp of a term that is not bounded.
    fn exp(&self, Term { size, order }: Term) -> Option<Germ> {
        let [low, high] = size.real_ends();
        if order == [0.0, 1.0] {
            // exp(b·L) is h^−b.
            let power =
                (-high.to_f64_round(Round::Up) * STEPS_OF_A_POWER).floor() / STEPS_OF_A_POWER;
            return Some(Germ::of_term(up_to(&size.constant(1.0)), [power, 0.0]));
        }
        (order[0] < 0.0 && order[1] >= 0.0 && (low > 0 || high < 0)).then_some(())?;
        let base =
            size.constant(f64::from(DECAY / 2)) / &Ball::of(size.precision(), size.smallest());
        let most = (0..DECAY.ilog2()).fold(base, |power, _| power.clone() * &power);
        let power = order[0] * f64::from(DECAY);
        Some(match high < 0 {
            true => Germ::of_term(up_to(&most), [-power, 0.0]),
            false => Germ {
                is_floor: true,
                ..Germ::of_term(size.constant(1.0) / &most, [power, 0.0])
            },
        })
    }

    fn call(&self, function: Elementary, g: &Germ) -> Option<Germ> {
        use Elementary::{Atan, Cos, Erf, Erfc, Exp, Expm1, Log, Log1p, Sin, Sqrt, Tanh};
        if let Some(germ) = self.smooth(function, g) {
            return Some(germ);
        }
        let term = self.collapsed(g).filter(|_| !g.is_floor)?;
        let (size, [power, logs]) = (&term.size, term.order);
        let is_positive = size.real_ends()[0] > 0;
        // These near their limit at least as fast as the gap does 0.
        let approach = |limit: Germ, gap: Germ| {
            self.sum(
                &limit,
                &self.product(&gap, &Germ::of_term(-up_to(&size.constant(2.0)), [0.0; 2]))?,
            )
        };
        let decay = || self.exp(Term::constant(size.constant(-1.0)).times(&term));
        match function {
            Exp => self.exp(term),
            Expm1 => self.sum(&self.exp(term)?, &self.number(-1.0)),
            Log1p => self.call(Log, &self.sum(g, &self.number(1.0))?),
            Sin | Cos => Some(Germ::of_term(
                size.constant(0.0).widened(&Float::with_val(2, 1)),
                [0.0; 2],
            )),
            _ if !is_positive => None,
            Sqrt => Some(Germ::of_term(of(Sqrt, size)?, [power / 2.0, logs / 2.0])),
            Log if logs == 0.0 => self.sum(
                &Germ::of_term(of(Log, size)?, [0.0; 2]),
                &Germ::of_term(size.constant(-power), [0.0, 1.0]),
            ),
            Erfc => decay(),
            Tanh | Erf => approach(self.number(1.0), decay()?),
            Atan => approach(
                Germ::number(Ball::pi(size.precision()) * &size.constant(0.5)),
                self.reciprocal(g)?,
            ),
            _ => None,
        }
    }

    fn operation(&self, operation: &Operation, x: &Germ, values: &[Germ]) -> Option<Germ> {
        match *operation {
            Operation::Number(ref value) => Some(self.number(0.0).with_exact(Some(value.clone()))),
            Operation::Pi => Some(Germ::number(Ball::pi(self.0.precision()))),
            Operation::X => Some(x.clone()),
            Operation::Sum(a, b) => self.sum(&values[a], &values[b]),
            Operation::Difference(a, b) => {
                self.sum(&values[a], &self.product(&self.number(-1.0), &values[b])?)
            }
            Operation::Product(a, b) => self.product(&values[a], &values[b]),
            Operation::Quotient(a, b, _) => self.product(&values[a], &self.reciprocal(&values[b])?),
            Operation::Power(base, exponent) => (0..u32::BITS - exponent.leading_zeros())
                .rev()
                .try_fold(self.number(1.0), |power, bit| {
                    let square = self.product(&power, &power)?;
                    if exponent >> bit & 1 == 1 {
                        self.product(&square, &values[base])
                    } else {
                        Some(square)
                    }
                }),
            Operation::Call(function, argument) => self.call(function, &values[argument]),
        }
    }
}

impl Expression {
    /// An enclosure of all values for which h is at most 2^−`depth`, if they are proved real and bounded.
    /// The depth is at least 2.
    pub fn near(&self, end: &End, depth: u32, bits: u32) -> Option<Ball> {
        let near = Near(of(Elementary::Log, &Ball::of(bits, 2))? * &Ball::of(bits, depth));
        let (base, side, power) = match end {
            End::At(base, side) => (base, side, 1.0),
            End::Beyond(base, side) => (base, side, -1.0),
        };
        let x = Germ::of_term(Ball::of(bits, *side), [power, 0.0]).with_exact(Some(base.clone()));
        let mut values = Vec::with_capacity(self.nodes.len());
        for node in &self.nodes {
            values.push(near.operation(&node.operation, &x, &values)?);
        }
        near.enclosure(&values.pop()?).filter(Ball::is_finite)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_enclosures_hold_the_values_and_shrink_to_the_limit() {
        let (zero, far) = (End::At(0.into(), 1), End::Beyond(0.into(), 1));
        let tenth = End::At((1, 10).into(), -1);
        for (text, end, limit) in [
            ("sqrt(x)", &zero, 0.0),
            ("x*log(x)^3", &zero, 0.0),
            ("x^0.3+2", &zero, 2.0),
            ("x^x", &zero, 1.0),
            ("sin(sqrt(x))/sqrt(x)", &zero, 1.0),
            ("sqrt(0.01-x^2)", &tenth, 0.0),
            ("x^3*exp(-x/9)", &far, 0.0),
            ("1/(1+exp(x-3))", &far, 0.0),
            ("(1-exp(-x))/x", &far, 0.0),
            ("log1p(x)/sqrt(1+x)", &far, 0.0),
            ("tanh(x)+erf(x)+erfc(x/50)", &far, 2.0),
            ("2*atan(x)/pi+sin(x)/x", &far, 1.0),
        ] {
            let expression: Expression = text.parse().unwrap();
            for depth in [4, 9, 17] {
                let Some(all) = expression.near(end, depth, 200) else {
                    continue;
                };
                for share in [1.0, 0.7, 0.1, 0.03] {
                    let h = Ball::of(200, share / f64::from(1 << depth));
                    let x = match end {
                        End::At(base, side) => {
                            h * &Ball::of(200, *side) + &Ball::rational(200, base)
                        }
                        End::Beyond(..) => Ball::of(200, 1) / &h,
                    };
                    let gap = expression.value(&x).unwrap() - &all.midpoint();
                    assert!(
                        gap.smallest() <= *all.radius(),
                        "{text} at the depth {depth}"
                    );
                }
            }
            let gap = expression.near(end, 200, 200).expect(text) - &Ball::of(200, limit);
            assert!(gap.largest() < 1e-15, "{text}");
        }
        for (text, end) in [
            ("log(x)", &zero),
            ("sqrt(-x)", &zero),
            ("x^(-0.1)", &zero),
            ("exp(x)", &far),
            ("sqrt(x)", &far),
            ("1/(2-exp(x)+exp(2*x))", &far),
        ] {
            assert!(
                text.parse::<Expression>()
                    .unwrap()
                    .near(end, 200, 200)
                    .is_none(),
                "{text}"
            );
        }
    }
}
