// Emitted by `cargo xtask regen`. Do not edit.

//! CUDA source, which compiles after macros that give the types, and what its routes plan by.

/// The kernel for small members.
pub const BATCH: &str = include_str!("batch.cu");
/// The kernels for groups of matrices of any size.
pub const LARGE: &str = include_str!("large.cu");
/// The functions of [`BATCH`], each at its `MATFUN_FUNCTION`.
pub const FUNCTIONS: &[&str] = &["exp", "expm1", "phi", "phi-2", "phi-3", "phi-4", "phi-5", "phi-6", "phi-7", "phi-8", "phi-9", "phi-10", "cos", "sin", "cosh", "sinh", "tan", "tanh", "log", "sqrt", "inverse-sqrt", "power", "polar"];
/// The first three terms of M^(−1/2) at I. They take a distance d from I to less than d³.
pub const NEWTON_SCHULZ: [f64; 3] = [1.875, -1.25, 0.375];
/// Below this norm, cancellation cannot cost more than the condition does.
pub const HARMLESS_NORM: f64 = 24.0;
/// Up to this norm a small exponential stands if it is within `TAME_RESULT` times its trace. No shift then harms a slow mode.
pub const TAME_NORM: f64 = 128.0;
/// See `TAME_NORM`.
pub const TAME_RESULT: f64 = 128.0;
/// Two runs in wider arithmetic agree if they differ by this share, or by the rounding of the result.
pub const AGREEMENT: f64 = 2.2737367544323206e-13;
/// Near a zero of the function, a result counts as this share of the terms that cancel.
pub const LEAST_SHARE: f64 = 0.000244140625;
/// A definite matrix is singular to rounding if ε times its inverse, in the units of its diagonal, exceeds this.
pub const SINGULAR: f64 = 0.125;
/// A definite matrix whose diagonal spans more has mixed units, which need more than an error that is small in norm.
pub const MOST_GRADING: f64 = 16.0;
/// From this norm an argument is balanced in wider arithmetic.
pub const BALANCED_FROM: f64 = 1024.0;
/// In f16 the polar factor is held times this, which keeps the digits of a column 2⁻¹⁴ times the others.
pub const HALF_SCALE: f64 = 256.0;
/// Each is the least s for which s·q(s²) is fitted, and the coefficients of q. It maps the range from there to 1
/// into that of the next stage, with a margin for rounding to bf16. The last leaves nearly 1.
pub const STAGES: &[(f64, [f64; 3])] = &[
    (0.0078125, [4.079381890095413, -11.446450533824102, 8.307929207903845]),
    (0.031462205274990794, [4.065221672466812, -11.334403960969984, 8.210733287589438]),
    (0.12593674188302792, [3.6963003349998913, -8.66454268111569, 5.925656305722861]),
    (0.4427345478970924, [2.710470476021902, -3.633281693622966, 1.9067190507058076]),
];
