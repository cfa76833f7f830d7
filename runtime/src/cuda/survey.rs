//! What one pass over the caller's matrices says of each, and the lists by which kernels find some of them.
#![allow(unsafe_code)]

use super::Error;
use super::definite::Goal;
use super::device::{Address, Argument, Device, Memory};
use super::kernels::{Blocks, Kernels, NULL, Shape};
use super::request::{Algorithm, Request, Stack};
use crate::base::Error as Refusal;
use crate::base::entry::{Entry, Real};
use crate::dispatch::members::Failures;
use crate::functions::doubt::TAME_NORM;
use matfun_tables::cuda::MOST_GRADING;
use num_traits::Float;
use std::cell::LazyCell;

/// A norm is out of proportion if it is this many times the sensitivity of every eigenvalue.
const PROPORTION: f64 = 16.0;
/// The bits of a norm whose drift the sums of a matrix of rates can bear, in `f64` and in `f32`.
const DRIFTING_BITS: [i32; 2] = [13, 8];

/// The lines of a matrix of rates that all sum to zero.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Closed {
    Columns,
    Rows,
}

#[derive(Clone, Copy)]
pub struct Member {
    pub index: u32,
    pub norm: f64,
    pub direction_norm: f64,
    pub largest_entry: f64,
    /// Whether it has no negative entry off the diagonal.
    pub has_rates: bool,
    /// The sums that the squarings must keep, for a stiff generator in `f64`.
    pub closed: Option<Closed>,
    /// Whether the working precision cannot serve it: it has mixed units, or is another stiff matrix of rates.
    pub is_hard: bool,
}

/// Some members of a stack. Their list is on the device, unless they are the first ones.
pub struct Selection {
    /// As the kernels see them, which is by columns: so they work on the transposes, and move no entry to another place.
    pub shape: Shape,
    list: Option<Memory>,
}

impl Selection {
    pub fn new(device: &Device, stack: &Stack, indices: &[u32]) -> Result<Self, Error> {
        let mut list = None;
        if !indices.iter().copied().eq(0..indices.len() as u32) {
            let memory = list.insert(device.allocate::<u32>(indices.len())?);
            // SAFETY: the buffer was made for them.
            unsafe { device.upload(memory.address, indices) }?;
        }
        let shape = Shape {
            count: indices.len(),
            rows: stack.columns,
            columns: stack.rows,
            stride: 0,
        };
        Ok(Self { shape, list })
    }

    /// The kernels' `Members`, for one of the stack's buffers.
    pub fn of(&self, matrices: Address) -> [Address; 2] {
        let list = self.list.as_ref().map_or(NULL, |list| list.address);
        [matrices, list]
    }
}

/// The members with these indices that can be worked on. The others join the failures.
///
/// # Safety
/// The stack lies on the kernels' device, has their stored type, and holds these members.
pub unsafe fn survey<T: Entry>(
    kernels: &Kernels,
    (request, stack): (&Request<T>, &Stack),
    indices: &[u32],
    failures: &mut Failures,
) -> Result<Vec<Member>, Error> {
    let selection = Selection::new(kernels.device, stack, indices)?;
    let look = |kernel, matrices| {
        // SAFETY: the caller's promise, and only square members have sums.
        unsafe {
            kernels.ask(
                kernel,
                selection.shape,
                &[&selection.of(matrices) as &dyn Argument],
            )
        }
    };
    let survey = |matrices| look(("matfun_survey", Blocks::Columns), matrices);
    let (arguments, directions) = (survey(stack.members), stack.directions.map(survey));
    let sums = LazyCell::new(|| look(("matfun_find_sums", Blocks::Entries), stack.members));

    let position = |from_end: f64| {
        let place = stack.rows * stack.columns - from_end as usize;
        request.order.position(place, stack.columns)
    };
    let mut members = Vec::new();
    for (at, (&index, facts)) in indices.iter().zip(arguments).enumerate() {
        let [
            norm,
            fault,
            skew,
            others,
            sensitivity,
            most,
            inverse_least,
            _,
        ] = facts;
        let [direction_norm, other_fault, ..] = directions.as_ref().map_or([0.0; 8], |all| all[at]);
        let (has_rates, mut closed, mut refusal) = (others == 0.0, None, None);
        let is_hard = match request.algorithm {
            Algorithm::Scheme(task) => {
                let stiff = f64::power_of_two(DRIFTING_BITS[usize::from(T::Real::IS_SINGLE)]);
                // A tolerance may allow the drift, which is about u·‖A‖.
                let stiff = stiff.max(request.tolerance / T::Real::epsilon().widen());
                let is_stiff = has_rates && task.profile.outlasts_squaring && norm > stiff;
                // `f32` has `f64` to turn to, and a tangent would drift all the same.
                if is_stiff && !T::Real::IS_SINGLE && stack.directions.is_none() {
                    let mut kinds = [Closed::Columns, Closed::Rows].into_iter();
                    closed = kinds.find(|&lines| sums[at][lines as usize] == 0.0);
                }
                norm > TAME_NORM.max(PROPORTION * sensitivity) || is_stiff && closed.is_none()
            }
            Algorithm::Definite(definite) if definite.goal == Goal::Polar => false,
            Algorithm::Definite(definite) => {
                let (row, column) = position(skew.max(1.0));
                refusal = (skew != 0.0).then_some(Refusal::NotHermitian { row, column });
                // The direction is scaled with the argument, and may then underflow where the derivative does not.
                let least = (T::Real::min_positive_value() / T::Real::epsilon()).widen() * norm;
                let is_faint = 0.0 < direction_norm && direction_norm < least;
                if is_faint
                    && !T::Real::IS_SINGLE
                    && matches!(definite.goal, Goal::Power(p, _) if p > 0.0)
                {
                    refusal = refusal.or(Some(Refusal::PrecisionLost));
                }
                most * inverse_least > MOST_GRADING || definite.goal.needs_wide() || is_faint
            }
        };
        if let Some(fault) = [fault, other_fault].into_iter().find(|&fault| fault != 0.0) {
            let (row, column) = position(fault);
            refusal = Some(Refusal::NotFinite { row, column });
        }
        match refusal {
            Some(refusal) => failures.push((index as usize, refusal)),
            None => members.push(Member {
                index,
                norm,
                direction_norm,
                largest_entry: most,
                has_rates,
                closed,
                is_hard,
            }),
        }
    }
    kernels.check().map(|()| members)
}
