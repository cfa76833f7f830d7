//! Dispatch as a list.

/// One way to solve problems of type `P`.
pub trait Solver<P> {
    type Answer;

    fn applies(problem: &P) -> bool;
    /// A short cut gives `None` for a matrix that turns out too hard for it.
    fn solve(problem: &mut P) -> Option<Self::Answer>;
}

/// Runs the first of the solvers that applies. If none does, or if that one declines, the last
/// resort takes the problem.
///
/// For a known function and size all the tests are constant, so only the solvers that run are linked.
macro_rules! first_that_applies {
    ($problem:ident: $($(#[$feature:meta])* $solver:ty),* => $last_resort:expr) => {{
        let answer = match () {
            $($(#[$feature])* () if <$solver as Solver<_>>::applies(&$problem) => <$solver as Solver<_>>::solve(&mut $problem),)*
            () => None,
        };
        match answer {
            Some(answer) => answer,
            None => $last_resort,
        }
    }};
}
pub(crate) use first_that_applies;
