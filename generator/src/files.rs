//! Reads a user's text files, and writes files whole or not at all.

use crate::error::Error;
use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use std::fs;
use std::io::{self, ErrorKind, Read, Write};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering};

const MOST_BYTES: u64 = 1 << 22;
/// The detector favours the code page of this country, Windows-1252, as a few letters tell it little.
const WESTERN: &[u8] = b"de";

/// The text of a file of at most 4 MiB, or of standard input for `-`. It may be UTF-8, a code page,
/// or UTF-16 with a byte-order mark.
pub fn read_text(path: &Path) -> Result<String, Error> {
    let mut bytes = Vec::new();
    let stream: io::Result<Box<dyn Read>> = match path.to_str() {
        Some("-") => Ok(Box::new(io::stdin())),
        _ => fs::File::open(path).map(|file| Box::new(file) as _),
    };
    let read = stream.and_then(|stream| stream.take(MOST_BYTES + 1).read_to_end(&mut bytes));
    Error::check_range(
        "the file's size in bytes",
        read.map_err(Error::at(path))?,
        0,
        MOST_BYTES as usize,
    )?;
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(&bytes, true);
    let encoding = detector.guess(Some(WESTERN), Utf8Detection::Allow);
    Ok(encoding.decode(&bytes).0.into_owned())
}

/// Makes the directory of `path`, and names a temporary file in it that no other call gets.
fn draft_beside(path: &Path) -> Result<PathBuf, Error> {
    static DRAFTS: AtomicUsize = AtomicUsize::new(0);
    if let Some(directory) = path.parent() {
        fs::create_dir_all(directory).map_err(Error::at(directory))?;
    }
    let number = DRAFTS.fetch_add(1, Ordering::Relaxed);
    Ok(path.with_extension(format!("{}-{number}.tmp", std::process::id())))
}

/// Fails now if `path` cannot be written, and not after a long derivation.
pub fn check_writable(path: &Path) -> Result<(), Error> {
    if path.is_dir() {
        return Err(Error::at(path)(ErrorKind::IsADirectory.into()));
    }
    let draft = draft_beside(path)?;
    fs::File::create(&draft)
        .and_then(|_| fs::remove_file(&draft))
        .map_err(Error::at(path))
}

/// Writes beside `path` and renames, so that a failure keeps the old file.
pub fn write_atomically(path: &Path, text: &str) -> Result<(), Error> {
    let draft = draft_beside(path)?;
    fs::File::create(&draft)
        .and_then(|mut file| {
            file.write_all(text.as_bytes())
                .and_then(|()| file.sync_all())
        })
        .and_then(|()| fs::rename(&draft, path))
        .inspect_err(|_| drop(fs::remove_file(&draft)))
        .map_err(Error::at(path))
}

/// Makes `directory` hold exactly `sources`, or with `check` lists every difference.
pub fn synchronise(
    directory: &Path,
    sources: &[(String, String)],
    check: bool,
    progress: &mut dyn FnMut(&str),
) -> Result<(), Error> {
    let mut differences = Vec::new();
    for (name, text) in sources {
        let path = directory.join(name);
        match fs::read(&path) {
            Ok(found) if found == text.as_bytes() => {}
            Ok(_) => differences.push(("stale", path, Some(text))),
            Err(error) if error.kind() == ErrorKind::NotFound => {
                differences.push(("missing", path, Some(text)))
            }
            Err(error) => return Err(Error::at(&path)(error)),
        }
    }
    if directory.exists() {
        for entry in fs::read_dir(directory).map_err(Error::at(directory))? {
            let entry = entry.map_err(Error::at(directory))?;
            if !sources
                .iter()
                .any(|(name, _)| entry.file_name() == name.as_str())
            {
                differences.push(("stray", entry.path(), None));
            }
        }
    }
    differences.sort();
    let mut lines = Vec::new();
    for (state, path, text) in differences {
        let line = format!("{state}: {}", path.display());
        if check {
            lines.push(line);
            continue;
        }
        match text {
            Some(text) => write_atomically(&path, text)?,
            None => fs::remove_file(&path).map_err(Error::at(&path))?,
        }
        progress(&format!(
            "{line} ({})",
            if text.is_some() { "written" } else { "removed" }
        ));
    }
    if lines.is_empty() {
        Ok(())
    } else {
        Err(Error::Stale(lines))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn threads_that_write_side_by_side_keep_their_files_apart() {
        let directory = tempfile::tempdir().unwrap();
        std::thread::scope(|scope| {
            for name in ["tables.rs", "tables.json"] {
                let path = directory.path().join(name);
                scope.spawn(move || {
                    for _ in 0..50 {
                        write_atomically(&path, name).unwrap();
                        assert_eq!(fs::read_to_string(&path).unwrap(), name);
                    }
                });
            }
        });
    }

    #[test]
    fn a_check_lists_every_difference_and_writes_nothing() {
        let directory = tempfile::tempdir().unwrap();
        let directory = directory.path();
        fs::write(directory.join("lib.rs"), b"\xff").unwrap();
        fs::write(directory.join("old.rs"), "").unwrap();
        let sources = ["lib.rs", "new.rs"].map(|name| (name.to_owned(), "text".to_owned()));
        let run = |check| synchronise(directory, &sources, check, &mut |_| {});
        let message = run(true).unwrap_err().to_string();
        for (state, name) in [
            ("stale", "lib.rs"),
            ("missing", "new.rs"),
            ("stray", "old.rs"),
        ] {
            let is_listed = |line: &str| line.contains(state) && line.ends_with(name);
            assert!(message.lines().any(is_listed), "{message}");
        }
        assert!(message.contains("cargo xtask regen"));
        assert_eq!(fs::read(directory.join("lib.rs")).unwrap(), b"\xff");
        assert!(run(false).is_ok() && run(true).is_ok());
    }
}
