//! The border between Python and the library.
//!
//! The library's callbacks cannot fail. So an exception in one, or Ctrl-C, unwinds the stack to the
//! border, which raises it again. A true panic stops there too.

use std::cell::Cell;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::time::{Duration, Instant};

use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;

/// To look for a signal takes the GIL, which may mean waiting for another thread.
const SIGNAL_PERIOD: Duration = Duration::from_millis(100);

pub fn guarded<R>(work: impl FnOnce() -> R) -> PyResult<R> {
    catch_unwind(AssertUnwindSafe(work)).map_err(|payload| match payload.downcast::<PyErr>() {
        Ok(exception) => *exception,
        Err(other) => {
            let text = other.downcast_ref::<String>().map(String::as_str);
            let text = text.or(other.downcast_ref().copied()).unwrap_or_default();
            PyRuntimeError::new_err(format!("a fault in matfun itself: {text}"))
        }
    })
}

/// Runs Python from inside [`guarded`].
pub fn call_back<R>(work: impl FnOnce(Python) -> PyResult<R>) -> R {
    Python::attach(work).unwrap_or_else(|exception| resume_unwind(Box::new(exception)))
}

/// Lets Ctrl-C end the call, from inside [`guarded`].
pub fn watch_signals() {
    thread_local! {
        static LAST: Cell<Instant> = Cell::new(Instant::now());
    }
    if LAST.get().elapsed() > SIGNAL_PERIOD {
        call_back(|py| py.check_signals());
        LAST.set(Instant::now());
    }
}
