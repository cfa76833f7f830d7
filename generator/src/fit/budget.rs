//! A scheme for a user's function, within a number of products or a tolerance.

use super::{composition, function, squared};
use crate::error::Error;
use crate::scheme::read::MOST_PRODUCTS;
use crate::targets::{Approximation, Goal};

/// What a fit may spend, or must reach.
///
/// ```
/// use matfun_gen::{Budget, Domain, Goal, fit};
///
/// let goal = Goal::new("polar", Domain::interval("0.1", "1")?)?;
/// assert!(fit(&goal, Budget::Tolerance(0.01))?.error().unwrap() <= 0.01);
/// # Ok::<(), matfun_gen::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Budget {
    /// The least error that is found with at most this many products: up to 40 for an expression,
    /// and 64 for a composition.
    Products(usize),
    /// The fewest products that are found to meet this error. With a scalar type, the error
    /// includes its rounding.
    Tolerance(f64),
}

/// Fits a scheme to the goal's function, and proves its error.
///
/// For an expression, up to eight products go into the general form of Jarlebring, Fasi and Ringh
/// (2023), fitted by Levenberg–Marquardt from seeded starts, and more into Paterson and Stockmeyer's
/// form. Five products take seconds, and eight about a minute. `polar`, `sign` and inverse roots
/// are compositions of minimax polynomials, whose degrees are chosen for the budget.
///
/// Fails if the function has a pole or branch point in the domain, and if the budget is outside
/// its limits or the tolerance out of reach.
///
/// ```
/// use matfun_gen::{Budget, Domain, Goal, fit};
///
/// // Three products reach degree 8, where the Chebyshev series of exp has the term 1.1e-8·T₉.
/// let goal = Goal::new("exp(x)", Domain::interval("-1", "1")?)?;
/// assert!(fit(&goal, Budget::Products(3))?.error().unwrap() < 1.2e-8);
/// # Ok::<(), matfun_gen::Error>(())
/// ```
pub fn fit(goal: &Goal, budget: Budget) -> Result<Approximation, Error> {
    fit_with_progress(goal, budget, &mut |_| {})
}

/// The same, with a line now and then on how far it has come.
pub fn fit_with_progress(
    goal: &Goal,
    budget: Budget,
    progress: &mut dyn FnMut(&str),
) -> Result<Approximation, Error> {
    let most = if goal.iteration.is_some() {
        MOST_PRODUCTS
    } else {
        function::MOST_PRODUCTS
    };
    let (products, tolerance) = match budget {
        Budget::Products(products) => (products, None),
        Budget::Tolerance(tolerance) if tolerance > 0.0 && tolerance.is_finite() => {
            (most, Some(tolerance))
        }
        Budget::Tolerance(_) => {
            return Err(Error::Malformed {
                what: "tolerance",
                reason: "it must be positive, and within the range of f64".into(),
            });
        }
    };
    Error::check_range("the number of products", products, 0, most)?;
    let comparison = goal.comparison()?;
    match goal.iteration {
        Some(iteration) => {
            composition::fit(goal, &comparison, iteration, products, tolerance, progress)
        }
        None => {
            let plain = function::fit(goal, &comparison, products, tolerance, progress);
            squared::improve(plain, goal, &comparison, (products, tolerance), progress)
        }
    }
}
