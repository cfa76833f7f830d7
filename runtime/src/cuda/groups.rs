//! The route that takes every matrix. Members of like norm form a group, which runs the runtime's algorithm on the
//! backend. Those whose results are in doubt form new groups in wider arithmetic: `f64` after `f32`, and then
//! double-double.
#![allow(unsafe_code)]

use super::attempt::{self, Attempt, Verdicts};
use super::backend::Group;
use super::blas::Factors;
use super::definite::{Definite, Goal, MOST_NOISE, Precision};
use super::device::Argument;
use super::kernels::{Blocks, Kernels, NULL};
use super::request::{Algorithm, LARGEST_SMALL, Request, Stack};
use super::survey::{Member, Selection, survey};
use super::{Error, Gpu, Variant};
use crate::base::entry::{Entry, Real};
use crate::base::{Error as Refusal, Report};
use crate::dispatch::members::Failures;
use crate::dispatch::retry;
use matfun_tables::cuda::{LARGE, STAGES};

const DOUBLE_DOUBLE: u32 = 106;
/// Those of TF32 and of f16.
const SHORT_BITS: u32 = 11;
/// Above this norm TF32 may leave no digit.
const LARGEST_TF32_NORM: f64 = 256.0;
/// The norms in a group differ by at most this factor, so no member takes more than two needless squarings.
const SPREAD: f64 = 4.0;
/// Below this norm no scheme needs a squaring, and all members go together.
const LEAST_NORM: f64 = 1.0 / 1024.0;
/// The most members of one batched product. More would pass the limit on a grid's third dimension.
const MOST_MEMBERS: usize = 65_535;
/// Up to this exponent no power underflows, once the norm of its root is near 1.
const STEEP: f64 = 32.0;
/// Up to this size double-double is quick enough to show that cancellation has not caused an overflow.
const LARGEST_CONFIRMED: usize = 64;

/// One call's way through the arithmetics.
struct Route<'a, T: Entry> {
    gpu: &'a mut Gpu,
    request: &'a Request<T>,
    stack: &'a Stack,
    /// That of the last run, with the products of all.
    report: Report,
    failures: Failures,
}

/// Computes the members with these indices, and fills those that fail with NaN. If they `are_hard`, the working
/// precision is not tried.
///
/// # Safety
/// The stack lies on the first device, has the request's type, and holds these members, of which there is one or more.
pub unsafe fn compute<T: Entry>(
    gpu: &mut Gpu,
    (request, stack): (&Request<T>, &Stack),
    indices: &[u32],
    are_hard: bool,
) -> Result<(Report, Failures), Error> {
    let module = (
        gpu.module(request.macros(T::Real::DIGITS), LARGE)?,
        gpu.variant,
    );
    let mut failures = Failures::new();
    let kernels = Kernels::new(&gpu.devices[0], module.clone(), indices.len())?;
    // SAFETY: the caller's promise.
    let members = unsafe { survey(&kernels, (request, stack), indices, &mut failures) }?;
    drop(kernels);

    let mut route = Route {
        gpu,
        request,
        stack,
        report: Report::EMPTY,
        failures,
    };
    let is_tf32 = route.is_tf32();
    let is_scheme = matches!(request.algorithm, Algorithm::Scheme(_));
    let (mut left, mut easy): (Vec<_>, _) = members.into_iter().partition(|member| {
        are_hard || member.is_hard || is_tf32 && is_scheme && member.norm > LARGEST_TF32_NORM
    });
    let first = |attempt: Attempt<T>| attempt.first(is_tf32);
    if route.is_half() {
        easy = route.run(request.algorithm, SHORT_BITS, easy, &first)?;
    }
    left.extend(route.run(request.algorithm, T::Real::DIGITS, easy, &first)?);

    let wide = match request.algorithm {
        Algorithm::Scheme(task) => Algorithm::Scheme(retry::widened(&task)),
        Algorithm::Definite(definite) => Algorithm::Definite(definite),
    };
    for bits in [f64::MANTISSA_DIGITS, DOUBLE_DOUBLE] {
        if bits > T::Real::DIGITS {
            let is_final = bits == DOUBLE_DOUBLE || stack.rows > LARGEST_CONFIRMED;
            left = route.run(wide, bits, left, &|attempt| attempt.wide(is_final))?;
        }
    }

    let (report, mut failures) = (route.report, route.failures);
    let refusal = match request.algorithm {
        Algorithm::Scheme(_) => Refusal::PrecisionLost,
        Algorithm::Definite(_) => Refusal::Singular,
    };
    failures.extend(left.iter().map(|member| (member.index as usize, refusal)));
    failures.sort_by_key(|failure| failure.0);
    if !failures.is_empty() {
        let failed = Vec::from_iter(failures.iter().map(|failure| failure.0 as u32));
        let kernels = Kernels::new(&gpu.devices[0], module, failed.len())?;
        let selection = Selection::new(kernels.device, stack, &failed)?;
        let results = selection.of(stack.results);
        let arguments: [&dyn Argument; 5] = [&results, &NULL, &[NULL; 2], &0_i32, &0_i32];
        // SAFETY: the caller's promise.
        unsafe {
            kernels.ask(
                ("matfun_store", Blocks::Columns),
                selection.shape,
                &arguments,
            )
        };
        kernels.check()?;
    }
    Ok((report, failures))
}

type Work<'a, U> = &'a dyn Fn(Attempt<U>) -> Result<(Report, Verdicts), Refusal>;

impl<T: Entry> Route<'_, T> {
    /// Roots would magnify its errors. The polar factor of 16-bit entries loses nothing by it.
    fn is_tf32(&self) -> bool {
        let is_allowed = match self.request.algorithm {
            Algorithm::Scheme(_) => self.gpu.tf32,
            Algorithm::Definite(definite) => {
                let is_short = self.request.stored_bits <= SHORT_BITS;
                definite.goal == Goal::Polar && (self.gpu.tf32 || is_short)
            }
        };
        is_allowed && T::Real::IS_SINGLE && self.stack.rows.max(self.stack.columns) > LARGEST_SMALL
    }

    /// f16 has the bits of TF32 in half the bytes. Its range suits an iteration that stays near 1, but no direction.
    fn is_half(&self) -> bool {
        let is_offered = !matches!(self.gpu.variant, Variant::NoHalf | Variant::NoCublas);
        let is_polar = matches!(self.request.algorithm, Algorithm::Definite(_)) && self.is_tf32();
        is_offered && is_polar && T::PARTS == 1 && self.stack.directions.is_none()
    }

    /// Works on the members in arithmetic of these bits, and returns those that need more.
    fn run<U: Entry>(
        &mut self,
        algorithm: Algorithm<U>,
        bits: u32,
        mut members: Vec<Member>,
        work: Work<U>,
    ) -> Result<Vec<Member>, Error> {
        if members.is_empty() {
            return Ok(members);
        }
        let (request, stack, is_wide) = (self.request, self.stack, bits > T::Real::DIGITS);
        let variant = self.gpu.variant;
        let module = (self.gpu.module(request.macros(bits), LARGE)?, variant);
        let (factors, bytes, digits) = match bits {
            SHORT_BITS => (Factors::Half, 2, bits),
            DOUBLE_DOUBLE => (Factors::Full, 2 * size_of::<U>(), bits - 1),
            _ if self.is_tf32() && !is_wide => (Factors::Tf32, size_of::<U>(), SHORT_BITS),
            _ => (Factors::Full, size_of::<U>(), bits),
        };
        let has_blas = match variant {
            _ if bits == DOUBLE_DOUBLE => false,
            Variant::SmallByCublas => true,
            Variant::NoCublas => false,
            _ => stack.rows.max(stack.columns) > LARGEST_SMALL,
        };
        if has_blas {
            self.gpu.start_blas(factors)?;
        }
        let epsilon = f64::power_of_two(1 - digits as i32);
        let precision = Precision {
            epsilon,
            tolerance: match is_wide {
                // The two runs must agree.
                true => f64::EPSILON / 64.0,
                false => request.tolerance.max(epsilon / 2.0),
            },
            working_epsilon: is_wide.then(|| f64::power_of_two(1 - T::Real::DIGITS as i32)),
            // That allows f16 two passes. What a third would raise may have underflowed.
            most_noise: [MOST_NOISE, 1.0][usize::from(factors == Factors::Half)],
            first_guess: STAGES[usize::from(variant == Variant::LaterStage)].0,
        };
        let sides = 1 + usize::from(stack.directions.is_some());
        let most = match algorithm {
            // The test of a fitted scheme's domain reads one trace.
            Algorithm::Scheme(task) if !task.profile.has_ladders => 1,
            // The test of a steep power's range reads one norm.
            Algorithm::Definite(Definite {
                goal: Goal::Power(p, _),
                ..
            }) if p.abs() > STEEP => 1,
            _ => self
                .gpu
                .members_in_part(stack.rows * stack.columns * bytes * sides)?,
        };

        let least = [0.0, LEAST_NORM][usize::from(matches!(algorithm, Algorithm::Scheme(_)))];
        let (mut groups, mut left) = (grouped(&mut members, least, most), Vec::new());
        let gpu = &*self.gpu;
        let longest = groups.iter().map(|group| group.len()).max();
        let kernels = Kernels::new(&gpu.devices[0], module, longest.unwrap_or(1))?;
        while let Some(members) = groups.pop() {
            let indices = Vec::from_iter(members.iter().map(|member| member.index));
            let selection = &Selection::new(kernels.device, stack, &indices)?;
            let blas = has_blas.then_some((&gpu.devices[..], &gpu.handles[..]));
            let slots = sides * attempt::slots(&algorithm);
            let outcome = work(Attempt {
                group: Group::new(&kernels, blas, (selection.shape, bytes), slots)?,
                algorithm,
                precision,
                is_half: factors == Factors::Half,
                stack,
                stored_bits: request.stored_bits,
                members,
                selection,
            });
            kernels.check()?;
            let verdicts = match outcome {
                Ok((report, verdicts)) => {
                    self.report = report.and_products(self.report.products());
                    verdicts
                }
                Err(error @ Refusal::PrecisionLost) if bits < DOUBLE_DOUBLE => {
                    vec![Err(error); members.len()]
                }
                // The algorithm cannot say which member it refuses.
                Err(_) if members.len() > 1 => {
                    groups.extend(members.chunks(members.len().div_ceil(2)));
                    continue;
                }
                Err(error) => vec![Err(error)],
            };
            for (&member, verdict) in members.iter().zip(verdicts) {
                match verdict {
                    Ok(()) => {}
                    Err(Refusal::PrecisionLost) => left.push(member),
                    Err(error) => self.failures.push((member.index as usize, error)),
                }
            }
        }
        Ok(left)
    }
}

/// Sorts the members into groups of at most so many. Norms below the least count as that.
fn grouped(mut members: &mut [Member], least: f64, most: usize) -> Vec<&[Member]> {
    let kind = |member: &Member| (member.has_rates, member.closed);
    members.sort_by(|a, b| kind(a).cmp(&kind(b)).then(b.norm.total_cmp(&a.norm)));
    let mut groups = Vec::new();
    while let Some(&first) = members.first() {
        let is_alike = |member: &&Member| {
            kind(member) == kind(&first) && member.norm.max(least) * SPREAD >= first.norm
        };
        let alike = members
            .iter()
            .take(most.min(MOST_MEMBERS))
            .take_while(is_alike);
        let count = alike.count();
        let (group, rest) = members.split_at_mut(count);
        members = rest;
        group.sort_by_key(|member| member.index);
        groups.push(&*group);
    }
    groups
}
