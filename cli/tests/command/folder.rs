//! Runs the command in a scratch folder, and reads what it gives.

use std::fs::{self, File};
use std::process::Command;

use npyz::{AutoSerialize, Deserialize, NpyFile, WriterBuilder};
use tempfile::TempDir;

/// Generates rotations: exp(tA) has the columns (cos t, sin t) and (−sin t, cos t).
pub const ROTATION: &str = "%%MatrixMarket matrix coordinate real skew-symmetric\n2 2 1\n2 1 1\n";

/// A scratch folder that holds `a.mtx`, the rotation.
pub struct Folder(pub TempDir);

pub struct Run {
    pub status: Option<i32>,
    pub stdout: Vec<u8>,
    pub stderr: String,
}

impl Folder {
    pub fn new() -> Self {
        let folder = Self(TempDir::new().unwrap());
        folder.write("a.mtx", ROTATION);
        folder
    }

    pub fn write(&self, name: &str, text: impl AsRef<[u8]>) {
        fs::write(self.0.path().join(name), text).unwrap();
    }

    /// `text` follows `%%MatrixMarket matrix`, with `|` between lines.
    pub fn write_market(&self, name: &str, text: &str) {
        self.write(
            name,
            format!("%%MatrixMarket matrix {}\n", text.replace('|', "\n")),
        );
    }

    pub fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.0.path().join(name)).unwrap()
    }

    pub fn save<T: AutoSerialize + Copy>(&self, name: &str, shape: &[u64], entries: &[T]) {
        let file = File::create(self.0.path().join(name)).unwrap();
        let options = npyz::WriteOptions::<T>::new().default_dtype().shape(shape);
        let mut writer = options.writer(file).begin_nd().unwrap();
        writer.extend(entries.iter().copied()).unwrap();
        writer.finish().unwrap();
    }

    pub fn file_count(&self) -> usize {
        fs::read_dir(self.0.path()).unwrap().count()
    }

    pub fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_matfun"));
        command
            .current_dir(self.0.path())
            .args(arguments.split_whitespace());
        command
    }

    pub fn run(&self, arguments: &str) -> Run {
        Run::of(&mut self.command(arguments))
    }
}

impl Run {
    pub fn of(command: &mut Command) -> Self {
        let output = command.output().unwrap();
        let stderr = String::from_utf8(output.stderr).unwrap();
        Self {
            status: output.status.code(),
            stdout: output.stdout,
            stderr,
        }
    }

    #[track_caller]
    pub fn succeeded(self) -> Self {
        assert_eq!(self.status, Some(0), "{}", self.stderr);
        self
    }

    /// For entries of about 1, some of which may be zero.
    #[track_caller]
    pub fn assert_printed(&self, exact: &[f64]) {
        assert_eq!(self.status, Some(0), "{}", self.stderr);
        let found = printed_entries(&self.stdout);
        assert_eq!(found.len(), exact.len());
        for (found, exact) in found.iter().zip(exact) {
            assert!((found - exact).abs() < 1e-13, "{found} for {exact}");
        }
    }

    #[track_caller]
    pub fn assert_failed(&self, status: i32, message: &str) {
        assert_eq!(self.status, Some(status), "{}", self.stderr);
        assert!(self.stderr.contains(message), "{}", self.stderr);
        assert!(self.stdout.is_empty());
    }

    pub fn explained(&self, key: &str) -> &str {
        let value = self
            .stderr
            .lines()
            .find_map(|line| line.strip_prefix(key)?.strip_prefix(": "));
        value.unwrap()
    }
}

/// The numbers after the size line of a Matrix Market text, or all that another text has.
pub fn printed_entries(text: &[u8]) -> Vec<f64> {
    let text = str::from_utf8(text).unwrap();
    let lines = text.lines().skip(if text.starts_with('%') { 2 } else { 0 });
    let words = lines.flat_map(|line| line.split([' ', ',']));
    words.map(|word| word.parse().unwrap()).collect()
}

/// Fails unless the file's dtype is `T`.
pub fn load<T: Deserialize>(bytes: &[u8]) -> (Vec<u64>, Vec<T>) {
    let file = NpyFile::new(bytes).unwrap();
    (file.shape().to_vec(), file.into_vec().unwrap())
}

#[track_caller]
pub fn assert_close(found: &[f64], expected: &[f64], relative: f64) {
    assert_eq!(found.len(), expected.len());
    for (x, y) in found.iter().zip(expected) {
        assert!(
            (x - y).abs() <= relative * y.abs(),
            "{found:?} is not {expected:?}"
        );
    }
}
