//! One cell, and the number that it spells.

use crate::formats::lines::quoted;
use crate::formats::number::parse_real;

/// What a spreadsheet shows for a failed cell.
pub const FAILED_CELLS: [&str; 6] = ["#N/A", "#DIV/0!", "#VALUE!", "#NUM!", "#REF!", "#NAME?"];
pub const EMPTY: &str = "a cell is empty: write 0 if that is meant";
/// What may stand between thousands, beside a point or a comma.
const GAPS: [char; 6] = [' ', '\'', '\u{2019}', '\u{a0}', '\u{2009}', '\u{202f}'];

/// A number, and what its spelling says of the decimal mark.
pub struct Reading {
    pub value: f64,
    /// The decimal mark that it has or implies.
    pub mark: Option<char>,
    /// Its value if the mark separates thousands, as it might.
    pub otherwise: Option<f64>,
}

pub struct Cell {
    pub text: String,
    /// Whether it is meant as a number, be it NaN, out of range or a formula.
    pub is_number: bool,
    /// The real and the imaginary part where it has them, or why one is no finite number.
    pub parts: [Option<Result<Reading, String>>; 2],
}

impl Cell {
    pub fn new(text: String) -> Self {
        let mut is_spelled = true;
        let parts = <[_; 2]>::from(parts(&text)).map(|part| {
            let part = part?;
            let reading = read(&part);
            is_spelled &= reading.is_ok() || part.parse::<f64>().is_ok();
            Some(reading)
        });
        let is_number = is_spelled
            || text == "NA"
            || FAILED_CELLS.contains(&text.as_str())
            || is_formula(&text);
        Self {
            text,
            is_number,
            parts,
        }
    }
}

/// Such as `1/3`, `sqrt(2)` or `-i`, which must not pass for a label.
fn is_formula(text: &str) -> bool {
    let unsigned = text.trim_start_matches(['+', '-']);
    let is_plain = |word: &str| parse_real(word).is_ok();
    let root = unsigned.split_once("sqrt(").map(|(_, rest)| rest);
    (unsigned.split_once('/')).is_some_and(|(above, below)| is_plain(above) && is_plain(below))
        || root.is_some_and(|rest| rest.starts_with(|c: char| c.is_ascii_digit()))
        || unsigned != text && ["i", "j", "pi"].contains(&unsigned)
}

/// The real and the imaginary part of `1+2i`, `(1 - 2j)`, `2j`, `2im` or Octave's `(1,2)`.
pub fn parts(cell: &str) -> (Option<String>, Option<String>) {
    let cell = cell.replace(
        ['\u{2212}', '\u{2013}', '\u{2010}', '\u{2011}', '\u{ff0d}'],
        "-",
    );
    let inside = cell
        .strip_prefix('(')
        .and_then(|cell| cell.strip_suffix(')'));
    let whole = inside.unwrap_or(&cell);
    let Some(body) = (whole.strip_suffix(['i', 'j', 'I', 'J']))
        .or(whole.strip_suffix("im"))
        .filter(|body| body.ends_with(|c: char| c.is_ascii_digit() || c == '.'))
    else {
        return match inside.and_then(|pair| pair.split_once(',')) {
            Some((real, imaginary)) if !imaginary.contains(',') => {
                (Some(real.trim().into()), Some(imaginary.trim().into()))
            }
            _ => (Some(cell), None),
        };
    };
    // Old versions of NumPy write 1+-2j.
    let body = body.replace(' ', "").replace("+-", "-");
    let starts_part =
        |&(at, _): &(usize, &str)| at > 0 && !body[..at].ends_with(['e', 'E', 'd', 'D']);
    match body.rmatch_indices(['+', '-']).find(starts_part) {
        Some((at, _)) => (Some(body[..at].into()), Some(body[at..].into())),
        None => (None, Some(body)),
    }
}

fn read(word: &str) -> Result<Reading, String> {
    if word.is_empty() {
        return Err(EMPTY.into());
    }
    if let Some(number) = word
        .strip_suffix('%')
        .filter(|number| !number.contains(['e', 'E', '%']))
    {
        return read(&format!("{}e-2", number.trim_end()))
            .map_err(|_| format!("{} is not a number", quoted(word)));
    }
    let spelled = |decimal: char, thousands: char| {
        let (whole, rest) = word.split_at(word.find([decimal, 'e', 'E']).unwrap_or(word.len()));
        let separates = |c: char| c == thousands || GAPS.contains(&c);
        let mut groups = whole.trim_start_matches(['+', '-']).split(separates);
        let leads = groups
            .next()
            .is_some_and(|group| (1..=3).contains(&group.len()) && !group.starts_with('0'));
        let is_grouped = leads && groups.all(|group| group.len() == 3);
        let plain = whole.replace(separates, "") + &rest.replacen(decimal, ".", 1);
        ((is_grouped || !whole.contains(separates)) && !rest.contains(separates))
            .then(|| parse_real(&plain).ok())?
    };
    let reading = |value, mark, otherwise| {
        Ok(Reading {
            value,
            mark,
            otherwise,
        })
    };
    match (spelled('.', ','), spelled(',', '.')) {
        (Some(value), Some(other)) if word.contains('.') && !word.contains(['e', 'E']) => {
            reading(value, Some('.'), Some(other))
        }
        (Some(other), Some(value)) if word.contains(',') => reading(
            value,
            Some(','),
            (!word.contains(['e', 'E'])).then_some(other),
        ),
        (Some(value), _) => reading(value, word.contains(['.', ',']).then_some('.'), None),
        (None, Some(value)) => reading(value, Some(','), None),
        (None, None) => Err(parse_real(word)
            .err()
            .unwrap_or_else(|| format!("{} is not a number", quoted(word)))),
    }
}
