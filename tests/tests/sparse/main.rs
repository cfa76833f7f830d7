//! Functions of sparse and matrix-free operators.

mod changes;
mod conditions;
mod entries;
mod errors;
mod exponential;
mod gradients;
mod krylov;
mod operators;
mod planner;
mod poles;
mod problems;
mod published;
mod steps;
mod stiff;
mod times;
mod traces;
mod traps;
