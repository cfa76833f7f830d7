//! One input of emitted code, and what the code may answer.

use matfun_gen::{Code, Language, Scalar};
use matfun_tests::square::{Entry, Square, length};

pub const NOT_FINITE: u8 = 1;
pub const OVERFLOW: u8 = 2;
pub const PRECISION_LOST: u8 = 3;
pub const OUTSIDE_DOMAIN: u8 = 5;
/// Traced Python can only answer with NaN, which names no cause.
const UNNAMED: u8 = 9;

#[derive(Clone)]
pub struct Case {
    pub label: String,
    pub shape: [usize; 2],
    /// Of all arguments, by rows, as the results are. A complex entry is two numbers.
    pub entries: Vec<f64>,
    /// Each exact result, and the Frobenius norm that its error may have. Without any, a result is wrong.
    pub answers: Vec<(Vec<f64>, f64)>,
    /// The statuses that are right.
    pub refusals: &'static [u8],
    /// The error that a case must keep to, with no refusal, unless the trial excuses it.
    pub aim: f64,
    /// If there are any, each entry's error counts in its own unit.
    pub units: Vec<f64>,
    /// Whether the limit is on the relative error of each entry instead.
    pub is_entrywise: bool,
}

pub fn real_parts(a: &Square) -> Vec<f64> {
    a.entries.iter().map(|z| z.re).collect()
}

/// The numbers that stand for the entries.
pub fn parts(a: &Square, is_complex: bool) -> Vec<f64> {
    match is_complex {
        true => a.entries.iter().flat_map(|z| [z.re, z.im]).collect(),
        false => real_parts(a),
    }
}

impl Case {
    pub fn refused(label: &str, a: &Square, refusals: &'static [u8]) -> Self {
        Self {
            label: label.to_owned(),
            shape: [a.n; 2],
            entries: real_parts(a),
            answers: Vec::new(),
            refusals,
            aim: f64::INFINITY,
            units: Vec::new(),
            is_entrywise: false,
        }
    }

    pub fn answered(label: &str, a: &Square, exact: &Square, limit: f64) -> Self {
        Self {
            answers: vec![(real_parts(exact), limit)],
            ..Self::refused(label, a, &[])
        }
    }

    /// Judges a driver's line, which is a status and then any entries. Says whether it met the aim.
    pub fn judge(&self, line: &str) -> Result<bool, String> {
        let mut words = line.split_whitespace();
        let status: u8 = words
            .next()
            .and_then(|word| word.parse().ok())
            .ok_or(line)?;
        if status != 0 {
            let is_right =
                self.refusals.contains(&status) || status == UNNAMED && !self.refusals.is_empty();
            return is_right
                .then_some(self.aim.is_infinite())
                .ok_or(format!("status {status}"));
        }
        if self.answers.is_empty() {
            return Err("a result where none is right".to_owned());
        }
        let found = Vec::from_iter(words.map(|word| word.parse().unwrap_or(f64::NAN)));
        let count: usize = self.answers.iter().map(|(exact, _)| exact.len()).sum();
        if found.len() != count || !found.iter().all(|entry| entry.is_finite()) {
            return Err(format!("the result is {line}"));
        }
        let (mut found, mut meets_aim) = (found.iter(), true);
        for (number, (exact, limit)) in (1..).zip(&self.answers) {
            let units = self.units.iter().chain(std::iter::repeat(&1.0));
            let gaps = exact.iter().zip(found.by_ref()).zip(units);
            let gaps = Vec::from_iter(gaps.map(|((y, x), unit)| Entry::from((x - y) / unit)));
            let relative =
                |(gap, exact): (&Entry, &f64)| gap.norm() / exact.abs().max(f64::MIN_POSITIVE);
            let error = match self.is_entrywise {
                true => gaps.iter().zip(exact).map(relative).fold(0.0, f64::max),
                false => length(&gaps),
            };
            if !(error <= *limit || limit.is_infinite()) {
                return Err(format!(
                    "the error of result {number} is {:.2e} times its limit",
                    error / limit
                ));
            }
            meets_aim &= error <= self.aim || self.aim.is_infinite();
        }
        Ok(meets_aim)
    }
}

/// The matrices that a function takes and returns.
#[derive(Clone, Copy)]
pub struct Signature {
    pub arguments: usize,
    pub results: usize,
    /// The drivers of the interpreted languages tell this by a `c` in place of the `f` of the name's type.
    pub is_complex: bool,
}

impl Signature {
    pub const PLAIN: Self = Self {
        arguments: 1,
        results: 1,
        is_complex: false,
    };
}

/// One function to emit, with its cases.
pub struct Subject {
    pub name: String,
    pub scalar: Scalar,
    pub signature: Signature,
    pub is_rectangular: bool,
    /// Whether it is compiled for each size of a trial, and not only for the few that save time.
    pub takes_all_sizes: bool,
    pub request: Box<dyn Fn(Language) -> Code + Send + Sync>,
    pub cases: Vec<Case>,
}
