//! A published figure beside ours, with a verdict.

use std::fmt;

/// Figures that were printed with 16 digits were computed in double precision, and hold about 12.
const MOST_DIGITS: usize = 12;

/// Rounding errors of two programs for one method may differ by this factor.
pub const ROUNDING: f64 = 10.0;

#[derive(Clone, PartialEq, Debug)]
pub enum Verdict {
    /// With the sense in which it does.
    Holds(String),
    /// With the reason, whose evidence was checked in this run.
    Differs(String),
    Fails,
}

#[derive(Clone)]
pub struct Figure {
    what: String,
    printed: String,
    ours: String,
    pub verdict: Verdict,
}

pub fn number(printed: &str) -> f64 {
    printed.parse().expect("a printed figure is a number")
}

impl Figure {
    fn new(
        what: impl ToString,
        printed: &str,
        ours: f64,
        digits: usize,
        sense: Option<String>,
    ) -> Self {
        Self {
            what: what.to_string(),
            printed: printed.into(),
            ours: match ours.fract() == 0.0 && ours.abs() < 1e6 {
                true => ours.to_string(),
                false => format!("{ours:.digits$e}"),
            },
            verdict: sense.map_or(Verdict::Fails, Verdict::Holds),
        }
    }

    /// It holds to one unit of the last printed digit, as some authors cut and others round.
    pub fn digits(what: impl ToString, printed: &str, ours: f64) -> Self {
        let mantissa = printed.split('e').next().unwrap_or(printed);
        let all = mantissa.chars().filter(char::is_ascii_digit);
        let (digits, value) = (
            all.skip_while(|&digit| digit == '0').count(),
            number(printed),
        );
        let unit = 10_f64.powf(value.abs().log10().floor() + 1.0 - digits.min(MOST_DIGITS) as f64);
        let agrees = (ours - value).abs() < unit;
        Self::new(
            what,
            printed,
            ours,
            digits.min(15),
            agrees.then(|| "agrees".into()),
        )
    }

    pub fn count(what: impl ToString, printed: u32, ours: u32) -> Self {
        let sense = (ours == printed).then(|| "agrees".into());
        Self::new(what, &printed.to_string(), ours.into(), 0, sense)
    }

    /// For a cost or an error.
    pub fn at_most(what: impl ToString, printed: &str, ours: f64) -> Self {
        Self::new(
            what,
            printed,
            ours,
            1,
            (ours <= number(printed)).then(|| "no larger".into()),
        )
    }

    /// For what the paper only plots or puts in words. The limit is ours.
    pub fn unprinted(what: impl ToString, limit: f64, ours: f64) -> Self {
        let sense = (ours <= limit).then(|| format!("below our own limit of {limit:.1e}"));
        Self::new(what, "no number", ours, 1, sense)
    }

    /// For an estimate, or a figure that depends on random input.
    pub fn within(factor: f64, what: impl ToString, printed: &str, ours: f64) -> Self {
        let is_near = (1.0 / factor..=factor).contains(&(ours / number(printed)));
        Self::new(
            what,
            printed,
            ours,
            2,
            is_near.then(|| format!("within a factor of {factor}")),
        )
    }

    /// Accepts a difference, if the evidence for its reason holds.
    pub fn or_because(mut self, evidence: bool, reason: impl ToString) -> Self {
        if self.verdict == Verdict::Fails && evidence {
            self.verdict = Verdict::Differs(reason.to_string());
        }
        self
    }
}

impl fmt::Display for Figure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "{:<44}{:>24}{:>24}  ",
            self.what, self.printed, self.ours
        )?;
        match &self.verdict {
            Verdict::Holds(sense) => f.write_str(sense),
            Verdict::Differs(reason) => write!(f, "differs: {reason}"),
            Verdict::Fails => f.write_str("FAILS"),
        }
    }
}

#[test]
fn a_wrong_last_digit_fails_unless_there_is_evidence() {
    let verdict = |ours, evidence| {
        Figure::digits("", "0.0123", ours)
            .or_because(evidence, "why")
            .verdict
    };
    assert_eq!(verdict(0.01239, false), Verdict::Holds("agrees".into()));
    assert_eq!(verdict(0.01241, false), Verdict::Fails);
    assert_eq!(verdict(f64::NAN, false), Verdict::Fails);
    assert_eq!(verdict(0.01241, true), Verdict::Differs("why".into()));
}
