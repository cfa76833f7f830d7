//! Makes tests of the Rust programs in the README and the manual.
//!
//! Those that are marked `ignore` need a file of the generator's, and `custom_build` runs them.

macro_rules! pages {
    ($($name:ident = $path:literal,)*) => {$(
        #[doc = include_str!(concat!("../../", $path))]
        mod $name {}
    )*};
}

pages! {
    readme = "README.md",
    covariances = "docs/reference/covariances.md",
    cuda = "docs/reference/cuda.md",
    derivatives = "docs/reference/derivatives.md",
    embedded = "docs/reference/embedded.md",
    fitting = "docs/reference/fitting.md",
    functions = "docs/reference/functions.md",
    schur = "docs/reference/schur.md",
    sparse = "docs/reference/sparse.md",
    tolerances = "docs/reference/tolerances.md",
}
