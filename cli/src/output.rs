//! Delivers the result, so that a file is either whole or untouched.

use std::fs::{self, File};
use std::io::{self, BufWriter, IsTerminal, Write};
use std::path::Path;

use crate::array::{Array, Entry, Shape};
use crate::failure::{Failure, tell};
use crate::formats::{EXTENSIONS, Format, Labels};

static NO_LABELS: Labels = Labels {
    rows: Vec::new(),
    columns: Vec::new(),
    code_page: None,
};

/// Where the result goes.
#[derive(Clone, Copy)]
pub struct Destination<'a> {
    /// `None` for standard output.
    path: Option<&'a Path>,
    format: Format,
    labels: &'a Labels,
}

impl<'a> Destination<'a> {
    /// Refuses what is sure to fail, before any time goes into the computation.
    pub fn new(path: Option<&'a Path>) -> Result<Self, Failure> {
        let path = path.filter(|&path| path != Path::new("-"));
        let mut destination = Self {
            path,
            format: Format::MatrixMarket,
            labels: &NO_LABELS,
        };
        if let Some(path) = path {
            let refusal = || {
                Failure::Usage(format!(
                    "the output {} must end in {EXTENSIONS}",
                    path.display()
                ))
            };
            destination.format = Format::of_path(path).ok_or_else(refusal)?;
            fs::metadata(folder_of(path)).map_err(|error| destination.failure(error))?;
        }
        Ok(destination)
    }

    /// A table's result keeps its labels, and on standard output its format.
    pub fn after(self, delimiter: Option<u8>, labels: &'a Labels) -> Self {
        let kept = delimiter.filter(|_| self.path.is_none());
        let format = kept.map_or(self.format, Format::Text);
        if let (Some(name), Format::Text(_)) = (labels.doubtful_code_page(), format) {
            tell(&format!(
                "note: the labels were read as {name}; save as UTF-8 if they look wrong"
            ));
        }
        Self {
            format,
            labels,
            ..self
        }
    }

    pub fn is_standard_output(self) -> bool {
        self.path.is_none()
    }

    /// The format for a result of this shape.
    pub fn format(self, shape: Shape) -> Result<Format, Failure> {
        match (self.format, shape.members) {
            (Format::Npy, _) | (_, None) => Ok(self.format),
            _ if self.path.is_none() && !io::stdout().is_terminal() => Ok(Format::Npy),
            _ => Err(Failure::Usage(
                "the result is a batch: name a .npy file with -o".into(),
            )),
        }
    }

    pub fn write<T: Entry>(self, format: Format, result: &Array<T>) -> Result<(), Failure> {
        let write = |stream: &mut dyn Write| {
            let mut buffered = BufWriter::with_capacity(1 << 16, stream);
            format.write(result, self.labels, &mut buffered)?;
            buffered.flush()
        };
        match self.path {
            None => write(&mut io::stdout().lock()),
            Some(path) => replace(path, write),
        }
        .map_err(|error| self.failure(error))
    }

    fn failure(self, error: io::Error) -> Failure {
        match self.path {
            None => Failure::Write("standard output".into(), error),
            Some(path) => Failure::Write(path.display().to_string(), error),
        }
    }
}

fn folder_of(path: &Path) -> &Path {
    let folder = path
        .parent()
        .filter(|folder| !folder.as_os_str().is_empty());
    folder.unwrap_or(Path::new("."))
}

/// Writes a file beside `path`, and renames it to `path` once it is safely on the disk.
fn replace(path: &Path, write: impl Fn(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
    // A link stays a link: the file behind it is replaced.
    let path = fs::canonicalize(path).unwrap_or_else(|_| path.to_path_buf());
    let existing = fs::metadata(&path).ok();
    if let Some(existing) = &existing {
        // A rename would ignore write protection, and would remove a named pipe.
        let mut file = File::options().write(true).open(&path)?;
        if !existing.is_file() {
            return write(&mut file);
        }
    }
    // `File::create_new` gives the permissions of any new file; tempfile's own are private.
    let mut draft = tempfile::Builder::new()
        .prefix(".matfun-")
        .make_in(folder_of(&path), |draft| File::create_new(draft))?;
    if let Some(existing) = existing {
        draft.as_file().set_permissions(existing.permissions())?;
    }
    write(draft.as_file_mut())?;
    draft.as_file().sync_all()?;
    draft.persist(&path)?;
    Ok(())
}
