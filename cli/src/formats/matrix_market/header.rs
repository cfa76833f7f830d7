//! The banner of a Matrix Market file, which names its kind.

use matfun::Complex;

use crate::formats::ReadError;
use crate::formats::lines::{Line, quoted};

#[derive(Clone, Copy, PartialEq)]
pub enum Layout {
    /// Every stored entry, down the columns.
    Array,
    /// Entries with their positions, in any order.
    Coordinate,
}

/// What an entry consists of. The discriminant is how many numbers that takes.
#[derive(Clone, Copy, PartialEq)]
pub enum Field {
    Pattern = 0,
    Real = 1,
    Complex = 2,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Symmetry {
    General,
    Symmetric,
    Skew,
    Hermitian,
}

#[derive(Clone, Copy)]
pub struct Banner {
    /// 1 for a vector, and 2 for a matrix.
    pub axes: usize,
    pub layout: Layout,
    pub field: Field,
    pub symmetry: Symmetry,
}

const OBJECTS: &[(&str, usize)] = &[("matrix", 2), ("vector", 1)];
const LAYOUTS: &[(&str, Layout)] = &[("array", Layout::Array), ("coordinate", Layout::Coordinate)];
const FIELDS: &[(&str, Field)] = &[
    ("real", Field::Real),
    ("double", Field::Real),
    ("integer", Field::Real),
    ("unsigned-integer", Field::Real),
    ("complex", Field::Complex),
    ("pattern", Field::Pattern),
];
const SYMMETRIES: &[(&str, Symmetry)] = &[
    ("general", Symmetry::General),
    ("symmetric", Symmetry::Symmetric),
    ("skew-symmetric", Symmetry::Skew),
    ("hermitian", Symmetry::Hermitian),
];

impl Banner {
    pub fn parse(line: &Line) -> Result<Self, ReadError> {
        let text = line.text.trim_start_matches('%').to_ascii_lowercase();
        let mut words: Vec<&str> = text.split_whitespace().collect();
        if let [_, "vector", _, _] = words[..] {
            words.push("general");
        }
        let ["matrixmarket", object, layout, field, symmetry] = words[..] else {
            return Err(line.error(format!(
                "expected a banner such as \"%%MatrixMarket matrix array real general\", found {}",
                quoted(&line.text)
            )));
        };
        let banner = Self {
            axes: keyword(line, object, OBJECTS)?,
            layout: keyword(line, layout, LAYOUTS)?,
            field: keyword(line, field, FIELDS)?,
            symmetry: keyword(line, symmetry, SYMMETRIES)?,
        };
        if banner.layout == Layout::Array && banner.field == Field::Pattern {
            return Err(line.error("a pattern needs the coordinate layout"));
        }
        Ok(banner)
    }
}

fn keyword<K: Copy>(line: &Line, word: &str, keywords: &[(&str, K)]) -> Result<K, ReadError> {
    let found = keywords.iter().find(|(name, _)| *name == word);
    found.map(|&(_, keyword)| keyword).ok_or_else(|| {
        let names: Vec<&str> = keywords.iter().map(|&(name, _)| name).collect();
        line.error(format!(
            "{} is not one of {}",
            quoted(word),
            names.join(", ")
        ))
    })
}

impl Symmetry {
    /// The entry (j, i) that an entry (i, j) implies.
    pub fn mirror(self, value: Complex<f64>) -> Option<Complex<f64>> {
        match self {
            Self::General => None,
            Self::Symmetric => Some(value),
            Self::Skew => Some(-value),
            Self::Hermitian => Some(value.conj()),
        }
    }

    /// The first row of `column` that the array layout stores.
    pub fn first_stored_row(self, column: usize) -> usize {
        match self {
            Self::General => 0,
            Self::Symmetric | Self::Hermitian => column,
            Self::Skew => column + 1,
        }
    }
}
