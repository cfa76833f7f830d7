//! The median time of repeated work.

use std::error::Error;
use std::sync::Arc;
use std::time::{Duration, Instant};

use matfun::cuda::cudarc::driver::{CudaStream, sys::CUevent_flags};

pub type Outcome<T> = Result<T, Box<dyn Error>>;

pub struct Clock {
    pub stream: Arc<CudaStream>,
    /// How long to go on after the first three runs.
    pub budget: Duration,
}

impl Clock {
    /// Seconds between two events on the stream, so that the device's idle time within the work counts.
    pub fn on_device(&self, mut work: impl FnMut() -> Outcome<()>) -> Outcome<f64> {
        let event = || (self.stream).record_event(Some(CUevent_flags::CU_EVENT_DEFAULT));
        self.median(|| {
            let start = event()?;
            work()?;
            Ok(f64::from(start.elapsed_ms(&event()?)?) / 1e3)
        })
    }

    /// The first run compiles and allocates, and is left out.
    fn median(&self, mut run: impl FnMut() -> Outcome<f64>) -> Outcome<f64> {
        run()?;
        let (start, mut times) = (Instant::now(), Vec::new());
        while times.len() < 3 || start.elapsed() < self.budget {
            times.push(run()?);
        }
        times.sort_by(f64::total_cmp);
        Ok(times[times.len() / 2])
    }
}
