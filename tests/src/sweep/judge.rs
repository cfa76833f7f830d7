//! Puts one problem to the runtime, and judges each answer.

use matfun::sparse::Number;
use matfun::{Error, Method, Options, Order};
use rug::Float;

use super::actions::{self, Truth};
use super::problem::{LARGEST_BY_SERIES, Problem};
use super::reference::{Domain, Reference};
use super::routes::{self, Route};
use super::subject::Subject;
use crate::limits;
use crate::oracle::eigen::{NUDGE, number};
use crate::published::Named;
use crate::square::{Square, Tested, length};

/// One problem, and what is asked of it.
#[derive(Clone)]
pub struct Trial {
    pub problem: Problem,
    pub subject: Subject,
    pub tolerance: Option<f64>,
    pub with_derivatives: bool,
    pub with_methods: bool,
    /// The seed of the vectors, if the function is also applied to some.
    pub with_actions: Option<u64>,
}

/// The number of answers that were judged, and the first that is wrong with its input.
pub struct Verdict {
    pub answers: usize,
    pub fault: Option<(String, Square)>,
}

impl Trial {
    pub fn judge<T: Tested<Complex: Tested> + Number>(&self) -> Verdict {
        let (whole, is_exact) = self.problem.spread(&self.problem.core());
        let a = whole.rounded::<T>();
        let is_exact = is_exact && a == whole;
        let reference = Reference::new(&self.problem, self.subject, &whole);
        let domain = reference.domain(T::UNIT_ROUNDOFF, T::IS_COMPLEX);
        // Near the ends of the range, rounding the input is no small relative change.
        let is_subnormal = |part: f64| part != 0.0 && part.abs() < T::SMALLEST_NORMAL;
        let is_coarse = !is_exact
            && whole
                .entries
                .iter()
                .any(|z| is_subnormal(z.re) || is_subnormal(z.im));
        if domain == Domain::Unclear
            || domain == Domain::Outside && self.subject.has_unknown_pole() && !is_exact
            || is_coarse
            || a.norm() == 0.0
            || !length(&a.entries).is_finite()
        {
            return Verdict {
                answers: 0,
                fault: None,
            };
        }

        let core =
            (self.problem).by_blocks(|_, i, j| number(((2 * i + 3 * j + i * j) % 7) as f64 - 2.5));
        let differentiate = self.with_derivatives && domain == Domain::Inside;
        let direction = differentiate.then(|| self.problem.spread(&core).0);
        let options = self.tolerance.map_or(Options::new(), |tolerance| {
            Options::new().tolerance(tolerance)
        });
        // Outside the domain, a real logarithm is judged on its own.
        let options = options.real(domain != Domain::Outside);
        let answers = routes::answers::<T>(
            self.subject,
            &options,
            &a,
            direction.as_ref(),
            self.with_methods,
        );
        let standard = Standard {
            values: if domain == Domain::Outside {
                Vec::new()
            } else {
                reference.values()
            },
            derivative: (direction.as_ref())
                .map(|e| (reference.derivative(&core), length(&e.entries))),
            precision: limits::structured_error::<T>(self.tolerance.unwrap_or(0.0)),
            is_exact,
            subject: self.subject,
            is_default: self.tolerance.is_none(),
            reference,
        };
        let mut faults = answers.iter().filter_map(|(route, answer)| {
            let fault = match domain {
                Domain::Outside => answer
                    .is_ok()
                    .then(|| "an answer outside the domain".into()),
                _ => standard.fault::<T>(*route, answer),
            };
            fault.map(|fault| format!("{route:?}: {fault}"))
        });
        let (products, of_actions) =
            self.judge_actions::<T>(&standard, &options, &a, direction.as_ref());
        let fault = faults
            .next()
            .or_else(|| self.judge_scaling::<T>(&standard, &a, differentiate))
            .or(of_actions);
        if fault.is_some() && !is_exact && self.subject.has_series() && a.n <= LARGEST_BY_SERIES {
            // Far from normal, rounding the input has an effect of second order that no simple bound
            // covers. So the answers are held to the matrix that the runtime was given.
            let problem = Problem::of_matrix(self.problem.parts[0].block.member.family, a);
            return Self {
                problem,
                ..self.clone()
            }
            .judge::<T>();
        }
        Verdict {
            fault: fault.map(|fault| (fault, a)),
            answers: answers.len() + products,
        }
    }

    /// The derivative in the direction A has a closed form, and is as well conditioned as the value.
    fn judge_scaling<T: Tested>(
        &self,
        standard: &Standard,
        a: &Square,
        is_due: bool,
    ) -> Option<String> {
        let (Subject::Named(function), true) = (self.subject, is_due) else {
            return None;
        };
        let ((factor, constant), a) = (
            self.subject.homogeneity()?,
            a.to_matrix::<T>(Order::RowMajor),
        );
        let exact = standard.values[0].times(factor).shifted(constant.into());
        let found = Square::from_matrix(&matfun::frechet(&a, function, &a).ok()?.1);
        let fault = standard.fault_by_entries::<T>(&[found], &[exact], 1.0 + factor.abs())?;
        Some(format!("the derivative in the direction A: {fault}"))
    }

    /// The number of answers for f(A)·V, and the first fault. Their κ is that of the worst vector.
    fn judge_actions<T: Tested + Number>(
        &self,
        standard: &Standard,
        options: &Options,
        a: &Square,
        direction: Option<&Square>,
    ) -> (usize, Option<String>) {
        let (Some(seed), Subject::Named(function), [value]) =
            (self.with_actions, self.subject, &standard.values[..])
        else {
            return (0, None);
        };
        let (reference, least) = (&standard.reference, T::SMALLEST_NORMAL / T::UNIT_ROUNDOFF);
        let (size, curvature) = (
            length(&value.entries).max(least),
            reference.curvature().to_f64(),
        );
        let condition = 1.0 + reference.sensitivity().to_f64() / size;
        let unit = T::UNIT_ROUNDOFF.max(self.tolerance.unwrap_or(0.0));
        // A method that rounds A itself feels the second derivative where the first vanishes.
        let second_order = if self.subject.has_series() {
            (unit * curvature).powi(2)
        } else {
            0.0
        };
        let share = unit * condition + second_order;
        let is_in_range = |size: f64| size * ((4 * a.n) as f64) < T::LARGEST;
        if !(is_in_range(size) && limits::ACTION_FACTOR * share < 1.0) {
            return (0, None);
        }
        let truth = Truth {
            value,
            noise: share * size,
        };
        let answers = actions::answers::<T>(function, options, a, seed);
        let of_derivative = || {
            let (e, (slope, length_of_e)) = direction.zip(standard.derivative.as_ref())?;
            let steepest = size * condition / reference.norm.to_f64().max(T::SMALLEST_NORMAL);
            let size = length(&slope.entries)
                .max(steepest.max(standard.bend(size, condition)) * length_of_e)
                .max(least);
            let share = limits::structured_derivative_error(share, condition, curvature);
            let is_due = is_in_range(size) && limits::ACTION_FACTOR * share < 1.0;
            let truth = Truth {
                value: slope,
                noise: share * size,
            };
            is_due
                .then(|| actions::derivative::<T>(function, options, [a, e], seed).fault(&truth))?
        };
        let fault = answers.iter().find_map(|answer| answer.fault(&truth));
        (answers.len(), fault.or_else(of_derivative))
    }
}

/// What the answers to one problem are held to.
struct Standard<'a> {
    reference: Reference<'a>,
    values: Vec<Square>,
    /// With the norm of its direction.
    derivative: Option<(Square, f64)>,
    /// The relative error that is allowed where κ is 1.
    precision: f64,
    /// Whether the input is the problem's matrix, with no rounding.
    is_exact: bool,
    subject: Subject,
    /// Whether no tolerance is given. The condition by entries then counts too, and a result without a
    /// correct digit must be refused, however large κ is.
    is_default: bool,
}

/// The Frobenius norm of all together, which may lie outside the range of `f64`.
fn norm(matrices: &[Square]) -> Float {
    let entries = matrices.iter().flat_map(|matrix| &matrix.entries);
    let largest = entries.clone().fold(f64::MIN_POSITIVE, |most, z| {
        most.max(z.l1_norm().min(f64::MAX))
    });
    Float::with_val(53, length(&Vec::from_iter(entries.map(|z| z / largest)))) * largest
}

impl Standard<'_> {
    /// Where the slope of a function with a series vanishes, its second derivative is like its value,
    /// which has this size. Rounding the input then changes the slope by u·κ times the result of this.
    fn bend(&self, size: f64, condition: f64) -> f64 {
        let curvature = self.reference.curvature().to_f64();
        size * f64::from(self.subject.has_series()) * curvature.min(1.0) / condition
    }

    /// The sensitivity is slow to compute, so its lower bound gets the first try.
    fn fault<T: Tested>(
        &self,
        route: Route,
        answer: &Result<Vec<Square>, Error>,
    ) -> Option<String> {
        (self.fault_with::<T>(route, answer, self.reference.least_sensitivity()))
            .and_then(|_| self.fault_with::<T>(route, answer, self.reference.sensitivity()))
            .or_else(|| match (route, answer) {
                (Route::Automatic(_) | Route::BesideDerivative(_), Ok(results)) => {
                    self.fault_by_entries::<T>(results, &self.values, 1.0)
                }
                _ => None,
            })
    }

    /// Holds results to the condition under relative changes of each entry, which is this many times
    /// that of the values.
    fn fault_by_entries<T: Tested>(
        &self,
        results: &[Square],
        exact: &[Square],
        factor: f64,
    ) -> Option<String> {
        let gaps = Vec::from_iter(
            results
                .iter()
                .zip(exact)
                .map(|(found, exact)| found.minus(exact)),
        );
        let least = Float::with_val(53, T::SMALLEST_NORMAL * self.values[0].n as f64);
        let size = norm(&self.values).max(&norm(exact)).max(&least);
        let (error, unit) = (
            (norm(&gaps) / &size).to_f64(),
            limits::entrywise_error::<T>() * factor,
        );
        // Where the input is rounded, the terms of second order may be all that counts.
        let second_order = if self.is_exact {
            0.0
        } else {
            (unit * self.reference.curvature().to_f64()).powi(2)
        };
        let is_due = self.is_default && size.to_f64() < T::LARGEST / 2.0;
        (is_due
            && error > unit.max(self.subject.least_limit())
            && self.reference.is_sure_to(T::UNIT_ROUNDOFF, &size))
        .then_some(())?;
        let condition = 1.0 + (self.reference.entrywise_sensitivity()? / &size).to_f64();
        let limit = unit * condition
            + if self.subject.has_series() {
                second_order
            } else {
                0.0
            };
        (error > limit && limit < 1.0).then(|| {
            let multiple = error / (T::UNIT_ROUNDOFF * condition);
            format!("the error is {error:.1e}, or {multiple:.1e}·u·κ with κ = {condition:.1e} by entries")
        })
    }

    fn fault_with<T: Tested>(
        &self,
        route: Route,
        answer: &Result<Vec<Square>, Error>,
        sensitivity: Float,
    ) -> Option<String> {
        let slope = Vec::from_iter(self.derivative.iter().map(|(slope, _)| slope.clone()));
        let fits = |results: &[Square]| {
            let mut entries = results.iter().flat_map(|result| &result.entries);
            entries.all(|z| z.l1_norm() < T::LARGEST / 2.0)
        };
        let is_derivative = matches!(route, Route::Derivative(_) | Route::ComplexStep);
        let is_pair = is_derivative || matches!(route, Route::BesideDerivative(_));
        let least = Float::with_val(53, T::SMALLEST_NORMAL * self.values[0].n as f64);
        let size = norm(&self.values).max(&least);
        let condition = Some((sensitivity / &size).to_f64())
            .filter(|k| !k.is_nan())
            .map_or(f64::INFINITY, |k| k.max(1.0));
        // Beyond this, the oracle's own nudge decides the result.
        let promises_a_digit = self.is_default
            && self.is_exact
            && condition < 2_f64.powi(NUDGE - 30)
            && self.reference.is_sure();
        if !fits(&self.values) || is_pair && !fits(&slope) {
            let is_far_out = self
                .values
                .iter()
                .any(|x| x.times(0.5).rounded::<T>().norm().is_infinite());
            let is_large = |results: &Vec<Square>| norm(results) > T::LARGEST / 4.0;
            let is_wrong =
                is_far_out && promises_a_digit && answer.as_ref().is_ok_and(|x| !is_large(x));
            return (is_wrong && !is_derivative)
                .then(|| "an answer where the result overflows".into());
        }

        let curvature = self.reference.curvature().to_f64();
        let mut limit = self.precision * condition;
        if !self.is_exact && self.subject.has_series() {
            // Where the derivative vanishes, rounding the input still has an effect of second order.
            limit += (self.precision * curvature).powi(2);
        }
        let (exact, size, limit) = match (route, &self.derivative) {
            (_, Some((_, direction))) if is_derivative => {
                if route == Route::ComplexStep {
                    limit = limits::structured_method_error(limit, curvature);
                }
                let steepest = size.clone() * condition
                    / self
                        .reference
                        .norm
                        .clone()
                        .max(&Float::with_val(53, T::SMALLEST_NORMAL));
                let bend = size * self.bend(1.0, condition);
                let size = norm(&slope)
                    .max(&(steepest.max(&bend) * *direction))
                    .max(&least);
                (
                    &slope,
                    size,
                    limits::structured_derivative_error(limit, condition, curvature),
                )
            }
            // As its description says, this method takes the sine as a shifted cosine.
            (Route::Method(Named(Method::TaylorCos, _)), _) if size < 1 => (
                &self.values,
                Float::with_val(53, 1.0),
                limits::structured_method_error(limit, curvature),
            ),
            (Route::Method(_), _) => (
                &self.values,
                size,
                limits::structured_method_error(limit, curvature),
            ),
            _ => (&self.values, size, limit),
        };
        let limit = match self.subject.has_unknown_pole() {
            true => limit.max(self.subject.least_limit()),
            false => limit,
        };
        let results = match answer {
            Err(_) if limit >= 1.0 || limit.is_nan() => return None,
            // As its description says, its imaginary part underflows first.
            Err(Error::PrecisionLost)
                if route == Route::ComplexStep && norm(&self.values) < 1e-270 =>
            {
                return None;
            }
            Err(error) => {
                return Some(format!(
                    "refused with {error:?}, though κ = {condition:.1e}"
                ));
            }
            Ok(results) => results,
        };
        let gaps = Vec::from_iter(
            results
                .iter()
                .zip(exact)
                .map(|(found, exact)| found.minus(exact)),
        );
        let error = (norm(&gaps) / &size).to_f64();
        let has_no_digit = norm(&gaps) > size.max(&Float::with_val(53, 1.0)) / 2;
        if limit >= 1.0 {
            let promised = promises_a_digit && !is_derivative;
            return (promised && has_no_digit)
                .then(|| format!("no digit is right: the error is {error:.1e}"));
        }
        (error > limit || error.is_nan()).then(|| {
            let multiple = error / (T::UNIT_ROUNDOFF * condition);
            format!("the error is {error:.1e}, or {multiple:.1e}·u·κ with κ = {condition:.1e}")
        })
    }
}
