//! What the command wants of a file.

use super::ReadError;
use super::lines::quoted;
use crate::array::Shape;

/// How many variables a message lists.
const MOST_LISTED: usize = 40;

#[derive(Clone, Copy, Debug)]
pub struct Request<'a> {
    pub role: Role,
    /// Which variable of a file that has several.
    pub variable: Option<&'a str>,
    /// Whether a sparse matrix may stay so. It may then be larger.
    pub stays_sparse: bool,
}

/// What a file is read for. In a table it tells labels that are numbers from the data.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Role {
    Square,
    Vectors { rows: usize },
    AnyShape,
}

impl Role {
    /// The rows that go with this many columns, if that is known.
    pub(super) fn rows(self, columns: usize) -> Option<usize> {
        match self {
            Self::Square => Some(columns),
            Self::Vectors { rows } => Some(rows),
            Self::AnyShape => None,
        }
    }
}

impl From<Role> for Request<'_> {
    fn from(role: Role) -> Self {
        Self {
            role,
            variable: None,
            stays_sparse: false,
        }
    }
}

impl Request<'_> {
    /// The shape of a sparse matrix. A short file may stand for gigabytes of zeros, so a shape that
    /// does not fit the role is refused before any memory is taken.
    pub(super) fn sparse_shape(self, rows: u64, columns: u64) -> Result<Shape, String> {
        let shape = match self.stays_sparse {
            true => Shape::sparse(rows, columns),
            false => Shape::new(None, rows, columns),
        };
        let shape = shape.map_err(|error| error.to_string())?;
        match self.role {
            Role::Square if rows != columns => {
                Err(format!("the matrix is {rows}×{columns}, not square"))
            }
            Role::Vectors { rows: wanted } if shape.rows != wanted => Err(format!(
                "A has {wanted} rows, but V is {rows}×{columns}: give each vector as a column"
            )),
            _ => Ok(shape),
        }
    }

    /// The variable that was named, or else the only one.
    pub(super) fn choose(self, names: &[String]) -> Result<usize, ReadError> {
        let fault = match (self.variable, names.len()) {
            (_, 0) => return Err(ReadError::of("the file holds no variable")),
            (None, 1) => return Ok(0),
            (None, count) => format!("the file holds {count} variables"),
            (Some(wanted), _) => match names.iter().rposition(|name| name == wanted) {
                Some(index) => return Ok(index),
                None => format!("the file holds no variable {}", quoted(wanted)),
            },
        };
        let mut listed = Vec::from_iter(names.iter().take(MOST_LISTED).map(|name| quoted(name)));
        listed.extend((names.len() > MOST_LISTED).then(|| "…".into()));
        Err(ReadError::of(format!(
            "{fault}: write FILE:NAME with one of {}",
            listed.join(", ")
        )))
    }
}
