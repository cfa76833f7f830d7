//! The work of one call, counted against the caller's budget and the planner's allowance.
//!
//! Times are nanoseconds of a model, never of a clock. So a plan is the same in every run, and in all
//! processes of a distributed operator.

use crate::api::controls::Progress;
use crate::base::Error;
use core::cell::Cell;

/// A route that has run out of time is taken to need this many times as long.
pub const OVERRUN: f64 = 4.0;

pub struct Tally {
    pub budget: Cell<u64>,
    pub products: Cell<u64>,
    pub solves: Cell<u64>,
    pub share: Cell<Option<f64>>,
    observer: Option<fn(Progress)>,
    /// How many calls share the work that a route can keep, such as its factorisations.
    pub reuse: f64,
    /// The time that the present route has taken, and the time after which another is cheaper.
    pub spent: Cell<f64>,
    allowance: Cell<f64>,
    /// A route that has begun may take this long, as the work so far would be lost.
    pub limit: Cell<f64>,
    /// The share of that limit which the columns so far may take.
    pub begun: Cell<f64>,
    /// The time that the route wanted, if it was stopped for that.
    pub wanted: Cell<Option<f64>>,
}

impl Tally {
    pub fn new(budget: u64, observer: Option<fn(Progress)>, reuse: f64) -> Self {
        Self {
            budget: Cell::new(budget),
            products: Cell::new(0),
            solves: Cell::new(0),
            share: Cell::new(None),
            observer,
            reuse,
            spent: Cell::new(0.0),
            allowance: Cell::new(f64::INFINITY),
            limit: Cell::new(f64::INFINITY),
            begun: Cell::new(1.0),
            wanted: Cell::new(None),
        }
    }

    pub fn begin_route(&self, allowance: f64) {
        self.allowance.set(allowance);
        self.limit.set(OVERRUN * allowance);
        self.begun.set(1.0);
        self.spent.set(0.0);
        self.wanted.set(None);
        self.share.set(None);
    }

    pub fn spend(&self, time: f64) {
        self.spent.set(self.spent.get() + time);
    }

    /// Fails unless there is room for this many more products, which take this long.
    pub fn afford(&self, products: f64, time: f64) -> Result<(), Error> {
        let (needed, budget) = (self.products.get() as f64 + products, self.budget.get());
        let (spent, allowance) = (self.spent.get(), self.allowance.get());
        if needed <= budget as f64 {
            let spent = spent / self.begun.get();
            // Past half way, the rest takes less than what stopping would lose.
            let rest = (self.share.get())
                .map_or(1.0, |done| (done.recip() - 1.0).clamp(OVERRUN.recip(), 1.0));
            if time <= allowance && rest * spent <= self.limit.get() {
                return Ok(());
            }
            self.wanted.set(Some(time.max(OVERRUN * spent)));
        }
        let needed = needed.min(f64::MAX) as u64;
        Err(Error::Budget { needed, budget })
    }

    /// Books products that take this long.
    pub fn count(&self, products: u64, time: f64) -> Result<(), Error> {
        self.afford(products as f64, 0.0)?;
        self.spend(time);
        let (products, share) = (self.products.get() + products, self.share.get());
        self.products.set(products);
        if let Some(observer) = self.observer {
            observer(Progress { products, share });
        }
        Ok(())
    }
}
