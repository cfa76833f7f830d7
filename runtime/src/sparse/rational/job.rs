//! What a rational method is asked for, without the types of the caller.

use super::lu::ANALYSIS_TIME;
use super::poles::Ray;
use crate::api::controls::Settings;
use crate::base::Error;
use crate::functions::Function;
use crate::sparse::engine::Engine;
use crate::sparse::operator::Entries;
use crate::sparse::tally::Tally;
use crate::sparse::{Number, Properties};
use faer::c64;
use std::rc::Rc;

/// The vectors of a space for exp at full precision.
pub const TYPICAL_STEPS: f64 = 40.0;

/// The matrix is analysed only if the other routes would take this many times as long as that.
const ANALYSIS_SHARE: f64 = 8.0;

pub const POLE_ON_EIGENVALUE: Error =
    Error::Parameter("a pole is an eigenvalue of the matrix, to rounding");

/// The least time at which the route is worth a look. `None` if it does not apply.
pub fn first_estimate<T: Number>(
    engine: &Engine<T>,
    function: Function,
    columns: usize,
) -> Option<f64> {
    let entries = Ray::of(function).and(engine.operator.stored_entries())?;
    let steps = columns as f64 * TYPICAL_STEPS * TYPICAL_STEPS * engine.total as f64;
    let analysis = ANALYSIS_SHARE * ANALYSIS_TIME * entries as f64 / engine.tally.reuse;
    Some(analysis.max(T::SLOWNESS * steps))
}

/// The times are not zero.
#[derive(Clone, Copy)]
pub struct Job<'a> {
    pub function: Function,
    pub times: &'a [f64],
    /// The caller's, if they are not automatic. Those that are not finite stand for infinity.
    pub poles: Option<&'a [c64]>,
}

/// The caller's operator, without its types.
pub struct Source<'a> {
    pub n: usize,
    pub entries: Entries<'a, c64>,
    pub properties: Properties,
    pub settings: Settings,
    pub tally: &'a Rc<Tally>,
    pub roundoff: f64,
    pub price: f64,
}

impl<'a> Source<'a> {
    pub fn new<T: Number>(engine: &'a Engine<T>, entries: Entries<'a, c64>) -> Result<Self, Error> {
        if engine.operator.stored_entries().is_none() {
            return Err(Error::Parameter(
                "a rational method needs a stored matrix, which it can factorise",
            ));
        }
        Ok(Self {
            n: engine.n,
            entries,
            properties: engine.properties,
            settings: engine.settings,
            tally: &engine.tally,
            roundoff: engine.input_roundoff,
            price: engine.price,
        })
    }
}

/// The caller's vectors by row and column, and the results by time, row and column.
pub struct Columns<'a> {
    pub count: usize,
    pub read: &'a dyn Fn(usize, usize) -> c64,
    pub write: &'a mut dyn FnMut(usize, usize, usize, c64),
}
