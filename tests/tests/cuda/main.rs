//! The CUDA evaluators, on a host device that runs their kernels on the CPU.

mod any_device;
mod cache;
mod emitted;
mod failures;
mod graphs;
mod host;
mod kit;
mod traffic;
