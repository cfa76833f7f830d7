//! Emits many functions into a folder, and judges what a driver makes of their cases.
//!
//! A driver reads lines of a function's name, the rows, the columns and the entries of each argument.
//! For each it prints a status, and after a status of 0 the results.

use std::fmt::Write;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::LazyLock;

use matfun_gen::Language;
use tempfile::TempDir;

use crate::case::{Case, Subject};
use crate::{catalogue, fitted, general, rational};

/// Every case must meet its aim, but for these: a subject, and the label of a case that it may refuse.
/// The doublings of the cosine magnify rounding until the result no longer commutes with the matrix.
const MAY_BE_REFUSED: [(&str, &str); 1] = [("cos_f64", "Markov generator, norm 1.9e8, κ = 1.8e9")];
/// The longer search of `MATFUN_SEEDS` draws cases that no list can name. This share of them may miss.
const MOST_MISSES_OF_A_SEARCH: f64 = 0.04;

/// One that is unrolled, and one that is not.
const FEW_SIZES: [usize; 2] = [3, 5];

static SUBJECTS: LazyLock<Vec<Subject>> = LazyLock::new(|| {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("standalone");
    fs::create_dir_all(&folder).unwrap();
    catalogue::subjects()
        .into_iter()
        .chain(general::subjects())
        .chain(rational::subjects(&folder))
        .chain(fitted::subjects(&folder))
        .collect()
});

/// One emitted function.
pub struct Kernel {
    pub name: String,
    pub path: PathBuf,
    pub size: Option<usize>,
    pub subject: &'static Subject,
    cases: Vec<&'static Case>,
}

pub struct Trial {
    pub folder: TempDir,
    pub kernels: Vec<Kernel>,
}

/// Runs a command that must succeed, and returns what it prints.
pub fn run(command: &mut Command) -> String {
    let output = (command.output()).unwrap_or_else(|error| panic!("{command:?}: {error}"));
    let [text, messages] =
        [&output.stdout, &output.stderr].map(|bytes| String::from_utf8_lossy(bytes));
    assert!(
        output.status.success(),
        "{command:?} failed:\n{messages}\n{text:.2000}"
    );
    text.into_owned()
}

pub fn driver(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR"))
        .join("tests/standalone/drivers")
        .join(name)
}

impl Trial {
    /// Every subject for each of the sizes, or without any for all sizes at once.
    pub fn new(language: Language, sizes: &[usize]) -> Self {
        let (folder, mut kernels) = (tempfile::tempdir().unwrap(), Vec::new());
        let any = sizes.is_empty().then_some(None);
        for subject in &*SUBJECTS {
            let is_due = |size: &usize| subject.takes_all_sizes || FEW_SIZES.contains(size);
            for size in sizes.iter().copied().filter(is_due).map(Some).chain(any) {
                let mut code = (subject.request)(language).scalar(subject.scalar);
                let mut name = subject.name.clone();
                if let Some(n) = size {
                    (code, name) = (code.size(n), format!("{name}_n{n}"));
                }
                let fits = |case: &&Case| size.is_none_or(|n| case.shape == [n; 2]);
                kernels.push(Kernel {
                    path: code.name(&name).write(folder.path()).unwrap(),
                    cases: subject.cases.iter().filter(fits).collect(),
                    name,
                    size,
                    subject,
                });
            }
        }
        Self { folder, kernels }
    }

    pub fn keep_cases(&mut self, keep: impl Fn(&Subject, &Case) -> bool) {
        self.kernels
            .iter_mut()
            .for_each(|kernel| kernel.cases.retain(|case| keep(kernel.subject, case)));
    }

    /// Writes a file with a piece of text for each kernel.
    pub fn list(&self, name: &str, piece: impl Fn(&Kernel) -> String) -> PathBuf {
        let path = self.folder.path().join(name);
        fs::write(&path, String::from_iter(self.kernels.iter().map(piece))).unwrap();
        path
    }

    /// A command that runs in the folder.
    pub fn command(&self, program: impl AsRef<std::ffi::OsStr>) -> Command {
        let mut command = Command::new(program);
        command.current_dir(self.folder.path());
        command
    }

    /// Runs a driver, which finds `cases.txt` in its folder, and fails on any wrong answer.
    pub fn judge(&self, driver: &mut Command) {
        self.list("cases.txt", |kernel| {
            let mut text = String::new();
            for case in &kernel.cases {
                write!(text, "{} {} {}", kernel.name, case.shape[0], case.shape[1]).unwrap();
                case.entries
                    .iter()
                    .for_each(|entry| write!(text, " {entry:e}").unwrap());
                text.push('\n');
            }
            text.replace(" inf", " Inf").replace(" -inf", " -Inf")
        });
        let output = run(driver);
        let cases = Vec::from_iter(
            (self.kernels.iter())
                .flat_map(|kernel| kernel.cases.iter().map(move |&case| (kernel, case))),
        );
        assert!(
            !cases.is_empty() && output.lines().count() == cases.len(),
            "{output:.2000}"
        );
        let (mut faults, mut misses) = (Vec::new(), 0);
        let is_search = std::env::var_os("MATFUN_SEEDS").is_some();
        for ((kernel, case), line) in cases.iter().zip(output.lines()) {
            let name = &kernel.name;
            let is_listed = MAY_BE_REFUSED.contains(&(&kernel.subject.name, &case.label));
            match case.judge(line) {
                Ok(true) => {}
                Ok(false) if is_search || is_listed && !line.starts_with('0') => misses += 1,
                Ok(false) => faults.push(format!(
                    "{name}, {}: the aim is missed, with status {line:.1}",
                    case.label
                )),
                Err(fault) => faults.push(format!(
                    "{name}, {}: {fault}\n  {:?}",
                    case.label,
                    &case.entries[..case.entries.len().min(25)]
                )),
            }
        }
        let aims = cases
            .iter()
            .filter(|(_, case)| case.aim.is_finite())
            .count();
        println!(
            "{} cases, of which {aims} have an aim and {misses} miss it",
            cases.len()
        );
        assert!(
            faults.is_empty(),
            "{} faults:\n{}",
            faults.len(),
            faults[..faults.len().min(60)].join("\n")
        );
        assert!(misses as f64 <= (MOST_MISSES_OF_A_SEARCH * aims as f64).ceil());
    }
}
