//! Opens an input, and hands it to the readers.

use std::fs::File;
use std::io::{self, BufReader};
use std::path::Path;

use crate::array::AnyArray;
use crate::compute::ComputeError;
use crate::failure::{Failure, tell};
use crate::formats::{self, Contents, Format, Labels, Operand, Request, Role};

pub fn read_square(path: &Path) -> Result<AnyArray, Failure> {
    Ok(read_labelled(path, Role::Square)?.0)
}

/// The array, and the labels and the delimiter that pass from a table to its result.
pub fn read_labelled(path: &Path, role: Role) -> Result<(AnyArray, Labels, Option<u8>), Failure> {
    let contents = read(path, role, false)?;
    let array = contents.operand.into_dense().map_err(ComputeError::from)?;
    Ok((array, contents.labels, contents.delimiter))
}

/// A square matrix, which stays sparse if its file is.
pub fn read_operand(path: &Path) -> Result<Operand, Failure> {
    Ok(read(path, Role::Square, true)?.operand)
}

/// Reads the file that the argument names, or standard input for `-`.
fn read(argument: &Path, role: Role, stays_sparse: bool) -> Result<Contents, Failure> {
    let (path, variable) = split_variable(argument);
    let request = Request {
        role,
        variable,
        stays_sparse,
    };
    let (name, contents) = if path == Path::new("-") {
        let contents = formats::read(io::stdin().lock(), None, request);
        ("standard input".into(), contents)
    } else {
        let contents = (File::open(path).map_err(Into::into))
            .and_then(|file| formats::read(BufReader::new(file), suggested(path), request));
        (path.display().to_string(), contents)
    };
    if let Ok(Contents {
        note: Some(note), ..
    }) = &contents
    {
        tell(format_args!("note: {name}: {note}"));
    }
    contents.map_err(|error| Failure::Read(name, error))
}

/// The two parts of `FILE:NAME`. A file that has a colon in its own name comes first.
fn split_variable(argument: &Path) -> (&Path, Option<&str>) {
    match argument.to_str().and_then(|text| text.rsplit_once(':')) {
        Some((file, name)) if !argument.exists() && (file == "-" || Path::new(file).is_file()) => {
            (Path::new(file), Some(name))
        }
        _ => (argument, None),
    }
}

/// The format that a name such as `A.mtx` or `A.mtx.gz` suggests.
fn suggested(path: &Path) -> Option<Format> {
    match path.extension()?.eq_ignore_ascii_case("gz") {
        true => Format::of_path(Path::new(path.file_stem()?)),
        false => Format::of_path(path),
    }
}
