//! A user's polynomial.

use super::literal;
use crate::error::Error;
use crate::files;
use crate::math::series;
use rug::Rational;
use std::{path::Path, str::FromStr};

/// The highest degree of a polynomial, or of a table's approximant.
pub const HIGHEST_DEGREE: usize = 128;
/// What a spreadsheet writes for a formula that failed. Skipped as a comment, it would shift the
/// later coefficients.
pub const FAILED_CELLS: [&str; 6] = ["#N/A", "#DIV/0!", "#VALUE!", "#NUM!", "#REF!", "#NAME?"];

/// A polynomial with exact coefficients, of degree at most 128.
///
/// Its text lists them from the constant up, one a line, as decimals or fractions.
/// Blank lines, titles above them, and anything after `#` or a `%` that starts a word are skipped.
///
/// ```
/// let polynomial: matfun_gen::Polynomial = "1\n0.5 # of x\n-1/3".parse()?;
/// assert_eq!(polynomial.degree(), 2);
/// # Ok::<(), matfun_gen::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Polynomial(Vec<Rational>);

impl Polynomial {
    /// The polynomial with these coefficients, of which the last is not zero.
    pub(crate) fn new(coefficients: Vec<Rational>) -> Self {
        Self(coefficients)
    }

    /// Reads a polynomial file, or standard input for `-`. It may be UTF-8, UTF-16 or a code page.
    ///
    /// Fails if the file cannot be read, is malformed, or is larger than 4 MiB.
    ///
    /// ```
    /// # let folder = tempfile::tempdir()?;
    /// # let path = folder.path().join("p.txt");
    /// std::fs::write(&path, "1\r\n1\r\n1/2\r\n")?;
    /// assert_eq!(matfun_gen::Polynomial::read(&path)?.degree(), 2);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn read(path: &Path) -> Result<Self, Error> {
        files::read_text(path)?.parse()
    }

    /// The highest power with a coefficient that is not zero, or 0.
    ///
    /// ```
    /// assert_eq!("1\n2\n0".parse::<matfun_gen::Polynomial>()?.degree(), 1);
    /// # Ok::<(), matfun_gen::Error>(())
    /// ```
    pub fn degree(&self) -> usize {
        self.0.len() - 1
    }

    /// The coefficients from the constant up, without trailing zeros.
    pub(crate) fn coefficients(&self) -> &[Rational] {
        &self.0
    }
}

impl FromStr for Polynomial {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let malformed = |reason| Error::Malformed {
            what: "polynomial",
            reason,
        };
        let text = text.replace("\r\n", "\n");
        let mut entries: Vec<_> = (1..)
            .zip(text.split(['\n', '\r']).map(entry))
            .filter(|(_, entry)| !entry.is_empty())
            .collect();
        let titles = entries
            .iter()
            .take_while(|(_, entry)| is_title(entry))
            .count();
        entries.drain(..if titles < entries.len() { titles } else { 0 });
        // A comma is decimal only in a file that is plainly one column, and has no points.
        let has = |mark: char| {
            entries
                .iter()
                .filter(|(_, entry)| entry.contains(mark))
                .count()
        };
        let may_group = |entry: &String| {
            entry.split_once(',').is_none_or(|(whole, rest)| {
                rest.len() == 3 && !whole.trim_start_matches('-').starts_with('0')
            })
        };
        let has_commas = has('.') == 0
            && has(',') < entries.len()
            && !entries.iter().all(|(_, entry)| may_group(entry));
        let parse = |(number, entry): &(usize, String)| {
            let plain = if has_commas {
                entry.replacen(',', ".", 1)
            } else {
                entry.clone()
            };
            literal::parse(&plain.replace(['d', 'D'], "e")).ok_or_else(|| {
                let shown = entry.chars().take(40).collect::<String>();
                malformed(format!(
                    "line {number}: {shown:?} is not one decimal or fraction, with an exponent and decimal places up to {}", literal::LARGEST_EXPONENT
                ))
            })
        };
        let mut coefficients = Vec::new();
        for (power, entry) in entries.iter().enumerate() {
            // Checked at once, as a short line can stand for a long number.
            let coefficient = parse(entry)?;
            if power <= HIGHEST_DEGREE {
                coefficients.push(coefficient);
            } else if !coefficient.is_zero() {
                return Err(malformed(format!(
                    "line {}: the degree is above {HIGHEST_DEGREE}",
                    entry.0
                )));
            }
        }
        if coefficients.is_empty() {
            return Err(malformed(
                "it is empty; list the coefficients from the constant up, one a line".into(),
            ));
        }
        coefficients.truncate(series::degree(&coefficients) + 1);
        Ok(Self(coefficients))
    }
}

/// A line without its comment, and without what a spreadsheet puts around a cell.
fn entry(line: &str) -> String {
    let line = line.replace(['\u{2212}', '\u{2013}'], "-");
    if FAILED_CELLS.contains(&cell(&line)) {
        return cell(&line).to_owned();
    }
    let starts_comment = |&(at, mark): &(usize, char)| {
        mark == '#'
            || mark == '%'
                && line[..at]
                    .chars()
                    .next_back()
                    .is_none_or(char::is_whitespace)
    };
    let comment = line.char_indices().find(starts_comment);
    cell(comment.map_or(&line, |(at, _)| &line[..at])).to_owned()
}

fn cell(text: &str) -> &str {
    text.trim_end_matches(|c: char| c.is_whitespace() || ",;".contains(c))
        .trim_matches(|c: char| c.is_whitespace() || "\"\u{feff}\u{1a}".contains(c))
}

/// Words, and not a misspelt coefficient, whose loss would shift all the others.
fn is_title(entry: &str) -> bool {
    let letters = entry.chars().take_while(|c| c.is_alphabetic()).count();
    letters > 3 && entry.parse::<f64>().is_err()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_file_reads_the_same_however_it_was_saved() {
        let folder = tempfile::tempdir().unwrap();
        let read = |bytes: &[u8]| {
            let path = folder.path().join("p.txt");
            std::fs::write(&path, bytes).unwrap();
            Polynomial::read(&path).map(|polynomial| polynomial.0)
        };
        let wide: Vec<u8> = "\u{feff}1\r\n\u{2212}0.5\r\n1/4\r\n"
            .encode_utf16()
            .flat_map(u16::to_le_bytes)
            .collect();
        for bytes in [
            &wide[..],
            b"Koeffizient f\xfcr p;\r1;\r\x960,5;\r;\r\"0,25\";\r",
            b"% p\n1\t% one\n-5D-1 % x\n.25 # y",
        ] {
            assert_eq!(
                read(bytes).unwrap(),
                [(1, 1), (-1, 2), (1, 4)].map(Rational::from)
            );
        }
        for (text, line) in [
            ("1\n1,234\n", 2),
            ("0,1\n1,5\n", 1),
            ("l\n1\n", 1),
            ("1\n0,5\n0.5\n", 2),
            ("1\n#N/A\n3\n", 2),
            ("#DIV/0!;\n1;\n", 1),
            ("1\n50%\n", 2),
        ] {
            assert!(
                read(text.as_bytes())
                    .unwrap_err()
                    .to_string()
                    .contains(&format!("line {line}")),
                "{text}"
            );
        }
    }

    #[test]
    fn reading_stops_at_the_first_coefficient_past_the_highest_degree() {
        let highest = "1\n".repeat(HIGHEST_DEGREE + 1);
        let padded: Polynomial = (highest.clone() + "0\n0e5000\n").parse().unwrap();
        assert_eq!(padded.degree(), HIGHEST_DEGREE);
        let refusal = (highest + "0\n1e5000\n?")
            .parse::<Polynomial>()
            .unwrap_err();
        assert!(
            refusal
                .to_string()
                .contains("line 131: the degree is above 128"),
            "{refusal}"
        );
    }
}
