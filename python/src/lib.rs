//! `matfun._core`: the library's calls on arrays that the Python side has converted and allocated.
//!
//! Every array is aligned and in C order, and the arrays of one call share a type.

mod action;
mod any_order;
mod cuda;
mod dense;
mod enclose;
mod errors;
mod gramian;
mod guard;
mod hermitian;
mod numba;
mod operand;
mod operation;
mod request;
mod small;
mod stack;
mod subnormals;
mod xla;

use pyo3::prelude::*;

// The short way for small matrices counts on the GIL to keep other threads from the array.
#[pymodule(name = "_core", gil_used = true)]
fn core(module: &Bound<PyModule>) -> PyResult<()> {
    module.add("VERSION", env!("CARGO_PKG_VERSION"))?;
    module.add("NotReal", module.py().get_type::<errors::NotReal>())?;
    module.add_class::<action::Prepared>()?;
    module.add_function(wrap_pyfunction!(action::on_operator, module)?)?;
    module.add_function(wrap_pyfunction!(numba::numba_functions, module)?)?;
    module.add_function(wrap_pyfunction!(xla::xla_handlers, module)?)?;
    module.add_function(wrap_pyfunction!(cuda::on_cuda, module)?)?;
    module.add_function(wrap_pyfunction!(dense::analytic, module)?)?;
    module.add_function(wrap_pyfunction!(dense::any_order, module)?)?;
    module.add_function(wrap_pyfunction!(dense::condition, module)?)?;
    module.add_function(wrap_pyfunction!(dense::derivative, module)?)?;
    module.add_function(wrap_pyfunction!(dense::evaluate, module)?)?;
    module.add_function(wrap_pyfunction!(dense::kronecker, module)?)?;
    module.add_function(wrap_pyfunction!(dense::polar, module)?)?;
    module.add_function(wrap_pyfunction!(dense::several, module)?)?;
    module.add_function(wrap_pyfunction!(dense::unitary, module)?)?;
    module.add_function(wrap_pyfunction!(enclose::enclose, module)?)?;
    module.add_function(wrap_pyfunction!(gramian::gramian, module)?)?;
    module.add_function(wrap_pyfunction!(hermitian::of_hermitian, module)?)?;
    module.add_function(wrap_pyfunction!(small::evaluate_small, module)?)?;
    module.add_function(wrap_pyfunction!(request::note_fork, module)?)
}
