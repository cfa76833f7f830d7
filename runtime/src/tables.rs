//! The types of the tables that `matfun-gen emit` writes, for [`Options::tables`](crate::Options::tables).
//!
//! In the examples, `TABLES` is the constant of an emitted module. Its code calls the constructors
//! and builders, and nothing else need do so.

/// ```
/// // A module says at its top in which format it was emitted. This runtime takes that one too.
/// assert_eq!(matfun::tables::FORMAT_VERSION, 1);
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
