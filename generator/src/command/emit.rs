//! Writes the tables of one tolerance in one format, or one scheme for the runtime.

use crate::error::Error;
use crate::files;
use crate::ladder::{self, Ladders};
use crate::math::{Scalar, Tolerance};
use crate::print::{c, cuda, json, rust};
use crate::published::action::{self, Action};
use crate::scheme::{fraction::RationalFit, read::rational::is_rational};
use crate::targets::Approximation;
use std::path::{Path, PathBuf};

/// The language of emitted tables.
///
/// ```
/// # let folder = tempfile::tempdir()?;
/// let path = matfun_gen::emit(&"double".parse()?, matfun_gen::Format::C, None, folder.path())?;
/// assert!(path.ends_with("matfun_tables.h"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// `tables.rs`, a module with a constant `TABLES` for the runtime.
    Rust,
    /// `tables.json`, with decimal strings and the certificates' data.
    Json,
    /// `matfun_tables.h`, a C99 header.
    C,
    /// `batch_*.cu` and `large_*.cu`, CUDA kernels for each scalar type. Each compiles alone.
    Cuda,
}

/// Writes the tables of one tolerance into `directory`, and returns the file's path, or for
/// the several files of CUDA the directory.
///
/// Rust and CUDA hold coefficients for `scalar`, or for both types; a C header for `scalar`, or for
/// `f64`. JSON is not rounded to a type. Below 2⁻⁵³ Rust also carries decimal strings, and so does C
/// without a `scalar`. It takes seconds, on all cores.
///
/// Fails if the directory cannot be written, or no stable scheme is found at this tolerance. A
/// failure keeps an existing file whole.
///
/// In a `build.rs`, the directory is that of `OUT_DIR`:
///
/// ```
/// use matfun_gen::{Format, Scalar, emit};
/// # let folder = tempfile::tempdir()?;
/// # let directory = folder.path();
///
/// let path = emit(&"single".parse()?, Format::Rust, Some(Scalar::F32), directory)?;
/// assert!(std::fs::read_to_string(path)?.contains("pub const TABLES"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn emit(
    tolerance: &Tolerance,
    format: Format,
    scalar: Option<Scalar>,
    directory: &Path,
) -> Result<PathBuf, Error> {
    let path = directory.join(match format {
        Format::Rust => "tables.rs",
        Format::Json => "tables.json",
        Format::C => "matfun_tables.h",
        Format::Cuda => "batch_f64.cu",
    });
    files::check_writable(&path)?;
    let ladders = || ladder::derive(tolerance);
    let text = match format {
        Format::Rust => rust::custom_module(&for_runtime(tolerance)?, tolerance, scalar),
        Format::Json => json::tables(&ladders()?, tolerance),
        Format::C => c::header(&ladders()?, tolerance, scalar),
        Format::Cuda => {
            for (name, text) in cuda::files(tolerance, scalar)? {
                files::write_atomically(&directory.join(name), &text)?;
            }
            return Ok(directory.to_owned());
        }
    };
    files::write_atomically(&path, &text)?;
    Ok(path)
}

/// All that the runtime's `Tables` hold.
pub fn for_runtime(tolerance: &Tolerance) -> Result<(Ladders, Action), Error> {
    let (ladders, action) = rayon::join(|| ladder::derive(tolerance), || action::derive(tolerance));
    Ok((ladders?, action?))
}

/// Writes `scheme.rs` into `directory`, and returns its path. The module's constant `SCHEME` is for
/// the runtime's `Function::Scheme`. It tests the domain, if the scheme has one, and `UNCHECKED` does not.
///
/// Fails for a polar factor, which needs transposes, for a coefficient outside the range of `f64`,
/// and if the directory cannot be written.
///
/// ```
/// # let folder = tempfile::tempdir()?;
/// let path = matfun_gen::emit_scheme(&"1\n2\n3".parse()?, folder.path())?;
/// assert!(std::fs::read_to_string(path)?.contains("&[1.0, 2.0, 3.0]"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn emit_scheme(scheme: &Approximation, directory: &Path) -> Result<PathBuf, Error> {
    let path = directory.join("scheme.rs");
    files::write_atomically(&path, &rust::fitted::module(&scheme.program)?)?;
    Ok(path)
}

/// The same for a rational function. The runtime also takes it in an action.
///
/// ```
/// # let folder = tempfile::tempdir()?;
/// let found = matfun_gen::fit_rational("exp(-x)", ["0", "inf"], 2, false)?;
/// assert!(std::fs::read_to_string(matfun_gen::emit_rational(&found, folder.path())?)?.contains("Step::solve"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn emit_rational(function: &RationalFit, directory: &Path) -> Result<PathBuf, Error> {
    let path = directory.join("scheme.rs");
    files::write_atomically(&path, &rust::fitted::rational_module(function)?)?;
    Ok(path)
}

/// Either, from a file.
pub fn emit_file(file: &Path, directory: &Path) -> Result<PathBuf, Error> {
    match files::read_text(file)? {
        text if is_rational(&text) => emit_rational(&text.parse()?, directory),
        text => emit_scheme(&text.parse()?, directory),
    }
}
