//! Published thresholds, to show beside ours. No derivation reads them.

use crate::error::Error;
use crate::math::Tolerance;
use std::path::Path;

/// One line of `generator/tests/published.txt`.
pub struct Published {
    /// Whether `name` is a function with a ladder, and not a table of thresholds.
    pub is_scheme: bool,
    pub name: String,
    /// The number of products of a scheme, or the degree in a table.
    pub size: usize,
    pub tolerance: Tolerance,
    pub theta: String,
    pub source: String,
}

fn parse(line: &str) -> Option<Published> {
    let mut words = line.split_whitespace();
    let kind = words
        .next()
        .filter(|kind| ["scheme", "table"].contains(kind))?;
    Some(Published {
        is_scheme: kind == "scheme",
        name: words.next()?.to_owned(),
        size: words.next()?.parse().ok()?,
        tolerance: words.next()?.parse().ok()?,
        theta: words.next()?.to_owned(),
        source: words.collect::<Vec<_>>().join(" "),
    })
}

/// The figures that the tests of the workspace at `root` expect.
pub fn read(root: &Path) -> Result<Vec<Published>, Error> {
    let path = root.join("generator/tests/published.txt");
    let text = std::fs::read_to_string(&path).map_err(Error::at(&path))?;
    let malformed = |line: &str| Error::Malformed {
        what: "generator/tests/published.txt",
        reason: format!("cannot read `{line}`"),
    };
    text.lines()
        .filter(|line| !line.is_empty() && !line.starts_with('#'))
        .map(|line| parse(line).ok_or_else(|| malformed(line)))
        .collect()
}
