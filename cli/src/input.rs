//! Opens the input, tells its format and hands it to that reader.

use std::fs::File;
use std::io::{self, BufReader, Read};
use std::path::Path;

use crate::array::AnyArray;
use crate::failure::Failure;
use crate::formats::{Format, Labels, ReadError, Role};

/// The bytes in which a format's signature is looked for.
const HEAD: u64 = 1024;

/// Hands the file at `path`, or standard input for `-`, to `read`.
pub fn with_stream<O>(
    path: &Path,
    read: impl FnOnce(Format, &mut dyn Read) -> Result<O, ReadError>,
) -> Result<O, Failure> {
    let is_standard = path == Path::new("-");
    let open_and_read = || {
        let mut stream: Box<dyn Read> = match is_standard {
            true => Box::new(io::stdin().lock()),
            false => Box::new(BufReader::new(File::open(path)?)),
        };
        let mut head = Vec::new();
        stream.by_ref().take(HEAD).read_to_end(&mut head)?;
        let format = Format::of_first_bytes(&head)
            .or(Format::of_path(path))
            .unwrap_or(Format::Text(b','));
        read(
            format,
            &mut missing_mark(&head).chain(&head[..]).chain(stream),
        )
    };
    let name = if is_standard {
        "standard input".into()
    } else {
        path.display().to_string()
    };
    open_and_read().map_err(|error| Failure::Read(name, error))
}

pub fn read_square(path: &Path) -> Result<AnyArray, Failure> {
    Ok(read_labelled(path, Role::Square)?.0)
}

/// The array, its labels, and the format that it came in.
pub fn read_labelled(path: &Path, role: Role) -> Result<(AnyArray, Labels, Format), Failure> {
    with_stream(path, |format, stream| {
        format
            .read(stream, role)
            .map(|(array, labels)| (array, labels, format))
    })
}

/// The byte-order mark that text in UTF-16 should have started with.
fn missing_mark(head: &[u8]) -> &'static [u8] {
    match head {
        [1..=127, 0, _, 0, ..] => b"\xff\xfe",
        [0, 1..=127, 0, _, ..] => b"\xfe\xff",
        _ => b"",
    }
}
