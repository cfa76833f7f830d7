//! Each function of an operator, plain and with options.

mod actions;
mod changes;
pub(super) mod prepared;
mod traces;

pub use actions::*;
pub use changes::*;
pub use prepared::prepare;
pub use traces::*;

use super::engine::Engine;
use super::{Number, Operator};
use crate::api::Options;
use crate::api::controls::Settings;
use crate::base::Error;

pub(super) const WRONG_METHOD: Error =
    Error::Parameter("the method that was chosen does not compute this for an operator");

impl Options {
    fn engine<'a, T: Number>(
        &self,
        a: &'a dyn Operator<Scalar = T>,
    ) -> Result<Engine<'a, T>, Error> {
        Engine::new(a, self.settings::<T>()?, None, 1.0)
    }

    fn settings<T: Number>(&self) -> Result<Settings, Error> {
        let mut settings = self.for_operator::<T>()?;
        settings.tolerance = settings.tolerance.max(T::ROUNDOFF);
        Ok(settings)
    }
}
