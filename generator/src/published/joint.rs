//! Schemes in Y = A² for cos A and sin(A)/A together (Seydaoğlu, Bader, Blanes and Casas 2021; Bader,
//! Blanes, Casas and Seydaoğlu 2022, section 3.1).
//!
//! The cosine takes the fewest products. The sine is then a combination of the same basis, and at the
//! high degrees of one or two further products. Its coefficients follow from linear equations.

use crate::error::Error;
use crate::fit::scheme_in_form;
use crate::math::number::{Number, add_multiple};
use crate::math::{Polynomial, elimination::solve, series};
use crate::scheme::expansion::{combination, polynomials};
use crate::scheme::{PRECISION, Scheme, Step, forms::Form, paterson_stockmeyer::together};
use rug::{Float, Rational};

/// No polynomial here has more coefficients.
const TERMS: usize = 25;

/// A cosine of degree 2, 4, 8 or 12, and a sine that agrees with its target in as many coefficients as
/// it has freedom for: 3, 4, 9 or 11.
pub fn sharing_products(cosine: &[Rational], sine: &[Rational]) -> Result<Scheme<Float>, Error> {
    let mut scheme = of_cosine(cosine)?;
    let (mut columns, length) = (basis(&scheme), scheme.steps.len() + 2);
    let multiplier = match cosine.len() - 1 {
        8 => Some(element(length - 2, length)),
        12 => Some(scheme.outputs[0].clone()),
        _ => None,
    };
    if let Some(multiplier) = &multiplier {
        let factor = combination(multiplier, &columns);
        let products = columns[1..]
            .iter()
            .map(|c| series::product(c, &factor, TERMS));
        columns.extend(Vec::from_iter(products));
    }
    let rows = (0..columns.len()).map(|k| columns.iter().map(|c| c[k].clone()).collect());
    let target = padded(sine)[..columns.len()].to_vec();
    let mut output = solve(rows.collect(), target).ok_or_else(singular)?;
    if let Some(right) = multiplier {
        let left = [vec![Float::new(PRECISION)], output.split_off(length)].concat();
        scheme.steps.push(Step { left, right });
        output.push(Float::with_val(PRECISION, 1));
    }
    Ok(with_output(scheme, output))
}

/// A cosine of degree 12, and the whole of a sine of degree 11 in two further products.
///
/// The sine is Q·M + R, where M is a factor of the cosine's last product plus z·Y. Q and R have degree
/// 5. One z makes their two highest terms proportional, so that one product gives those of both.
pub fn with_whole_sine(cosine: &[Rational], sine: &[Rational]) -> Result<Scheme<Float>, Error> {
    let mut scheme = of_cosine(cosine)?;
    let (basis, sine, zero) = (basis(&scheme), padded(sine), Float::new(PRECISION));
    let factor = |z: &Float| {
        let mut list = scheme.steps[3].right.clone();
        list[1] += z;
        list
    };
    let divided = |z: &Float| {
        let (divisor, mut rest) = (combination(&factor(z), &basis), sine.clone());
        let mut quotient = vec![zero.clone(); 6];
        for k in (0..quotient.len()).rev() {
            quotient[k] = rest[k + 6].clone() / &divisor[6];
            add_multiple(&mut rest[k..], &-quotient[k].clone(), &divisor);
        }
        (quotient, rest)
    };
    // This is linear in z.
    let [at_zero, at_one] = [0.0, 1.0].map(|z| {
        let (q, r) = divided(&zero.constant(z));
        r[4].clone() * &q[5] - r[5].clone() * &q[4]
    });
    let z = at_zero.clone() / (at_zero - at_one);
    if !z.is_finite() {
        return Err(singular());
    }
    let ((q, r), mut right) = (divided(&z), factor(&z));
    let (one, zeros) = (zero.constant(1.0), [zero.clone(), zero.clone()]);
    right.resize(7, zero.clone());
    scheme.steps.extend([
        Step {
            left: element(2, 6),
            right: [&zeros[..], &q[4..], &zeros].concat(),
        },
        Step {
            left: [&q[..4], &zeros, std::slice::from_ref(&one)].concat(),
            right,
        },
    ]);
    let output = [&r[..4], &zeros, &[r[5].clone() / &q[5], one]].concat();
    Ok(with_output(scheme, output))
}

/// The polynomial of the second output.
pub fn sine_of(scheme: &Scheme<Float>) -> Vec<Rational> {
    series::rationals(&polynomials(scheme)[1])
}

fn singular() -> Error {
    Error::no_scheme("the equations for the sine are singular".into())
}

fn of_cosine(cosine: &[Rational]) -> Result<Scheme<Float>, Error> {
    match cosine.len() - 1 {
        degree @ 8.. => scheme_in_form(
            &Polynomial::new(cosine.to_vec()),
            Form::sastre_4s(degree / 4),
        ),
        _ => Ok(together(&[&series::floats(cosine, PRECISION)], 2)),
    }
}

fn element(index: usize, length: usize) -> Vec<Float> {
    Vec::from_iter((0..length).map(|k| Float::with_val(PRECISION, u32::from(k == index))))
}

fn padded(polynomial: &[Rational]) -> Vec<Float> {
    let mut list = series::floats(polynomial, PRECISION);
    list.resize(TERMS, Float::new(PRECISION));
    list
}

/// The polynomials of I, Y and each product.
fn basis(scheme: &Scheme<Float>) -> Vec<Vec<Float>> {
    let start = [0, 1].map(|power| element(power, TERMS));
    let product = |left: Vec<Float>, right: Vec<Float>| series::product(&left, &right, TERMS);
    scheme.run(start, combination, product).0
}

fn with_output(mut scheme: Scheme<Float>, output: Vec<Float>) -> Scheme<Float> {
    scheme.outputs[0].resize(output.len(), Float::new(PRECISION));
    scheme.outputs.push(output);
    scheme
}
