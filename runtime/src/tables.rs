//! The types of the tables that `matfun-gen emit` writes, for [`Options::tables`](crate::Options::tables).
//!
//! In the examples, `TABLES` is the constant of an emitted module. Its code calls the constructors
//! and builders, and nothing else need do so.

use crate::backend::MOST_PRODUCTS;
use crate::scalar::Real;

/// ```
/// assert!(matfun::tables::FORMAT_VERSION >= 1);
/// ```
pub use matfun_tables::FORMAT_VERSION;
/// ```
/// # use matfun_tables::DOUBLE as TABLES;
/// let ladders: matfun::tables::Ladders<f64> = TABLES.double;
/// assert!(ladders.exp.is_sorted_by_key(|rung| rung.theta));
/// ```
pub use matfun_tables::Ladders;
/// ```
/// # use matfun_tables::DOUBLE as TABLES;
/// let polynomial: matfun::tables::Leja = TABLES.leja[0];
/// assert!(polynomial.theta > 0.0 && polynomial.terms.len() > 1);
/// ```
pub use matfun_tables::Leja;
/// ```
/// # use matfun_tables::DOUBLE as TABLES;
/// let first: matfun::tables::LogPade<f64> = TABLES.double.log[0];
/// assert_eq!(first.terms, [(0.5, 1.0)]); // X / (1 + X/2)
/// ```
pub use matfun_tables::LogPade;
/// ```
/// # use matfun_tables::DOUBLE as TABLES;
/// let rung: matfun::tables::Rung<f64> = TABLES.double.exp[3];
/// assert!(rung.scheme.steps.len() == 4 && rung.beta <= rung.theta);
/// ```
pub use matfun_tables::Rung;
/// ```
/// # use matfun_tables::DOUBLE as TABLES;
/// let scheme: matfun::tables::Scheme<f64> = TABLES.double.wave[2].scheme;
/// assert_eq!((scheme.steps.len(), scheme.outputs.len()), (3, 2));
/// ```
pub use matfun_tables::Scheme;
/// ```
/// # use matfun_tables::DOUBLE as TABLES;
/// let square: matfun::tables::Step<f64> = TABLES.double.exp[0].scheme.steps[0];
/// assert!(square.left == [0.0, 1.0] && square.right == [0.0, 1.0]);
/// ```
pub use matfun_tables::Step;
/// ```
/// # use matfun_tables::DOUBLE as TABLES;
/// let tables: &'static matfun::tables::Tables = &TABLES;
/// assert_eq!(matfun::Options::new().tables(tables).exp(&[[0.0]]), Ok([[1.0]]));
/// ```
pub use matfun_tables::Tables;

/// Whether the evaluator can walk the ladders.
pub(crate) fn well_formed<R: Real>(ladders: &Ladders<R>) -> bool {
    let singles = [ladders.exp, ladders.cos, ladders.sinc, ladders.unitary];
    let mut singles = singles
        .into_iter()
        .chain(ladders.phi.iter().copied())
        .flatten();
    let mut pairs = [ladders.wave, ladders.unitary_wave].into_iter().flatten();
    let sound = |pade: &LogPade<R>| pade.theta < R::ONE && !pade.terms.is_empty();
    singles.all(|rung| can_walk(rung, 1))
        && pairs.all(|rung| can_walk(rung, 2))
        && ladders.log.iter().all(sound)
}

fn can_walk<R: Real>(Rung { scheme, theta, .. }: &Rung<R>, outputs: usize) -> bool {
    let products = scheme.steps.len();
    let sum = |list: &[R], terms: usize| {
        list.len() == terms + 1 && list[0] == R::ZERO && list.iter().all(|c| c.is_finite())
    };
    let square = [R::ZERO, R::ONE];
    (1..=MOST_PRODUCTS).contains(&products)
        && (*theta * *theta).is_normal()
        && (scheme.steps[0].left, scheme.steps[0].right) == (&square[..], &square[..])
        && (scheme.steps.iter().enumerate())
            .all(|(index, step)| sum(step.left, index + 1) && sum(step.right, index + 1))
        && scheme.outputs.len() == outputs
        && scheme
            .outputs
            .iter()
            .all(|output| sum(output, products + 1))
        && (products == 1 || outputs > 1 || scheme.outputs[0][products + 1] == R::ONE)
}
