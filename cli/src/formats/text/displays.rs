//! Lines that programs print around a matrix, and what they say of the numbers that follow.

pub const NOT_FULL: &str = "this is not a full matrix: save full(A)";

/// Why the line shows that the numbers around it are not simply those of the matrix.
pub fn fault(text: &str) -> Option<&'static str> {
    if text.ends_with(" *") || text.ends_with('×') || text.contains("scale factor is") {
        Some("this display is rounded and has a common factor: save the matrix to a file")
    } else if heads_a_block(text) {
        Some("this display is in blocks of columns: save the matrix to a file")
    } else if is_sparse(text) {
        Some(NOT_FULL)
    } else if text.starts_with("[1] ") || text.contains("dtype: ") {
        Some("this display of a vector has indices among its numbers: save it as .csv")
    } else {
        None
    }
}

/// The name or the type that MATLAB, Octave and Julia print first, whose words are no labels.
pub fn is_caption(text: &str) -> bool {
    text.ends_with(" =")
        || text.ends_with("}:")
        || ["Diagonal Matrix", "Permutation Matrix"].contains(&text)
}

/// MATLAB and Octave start the blocks of a wide display with `Columns 1 through 8` or the like.
fn heads_a_block(text: &str) -> bool {
    ["Columns 1 through ", "Columns 1 and 2", "Column 1:"]
        .iter()
        .any(|start| text.starts_with(start))
}

/// MATLAB shows an entry as `(1,2)  5`. In Octave's complex rows every cell has parentheses.
fn is_sparse(text: &str) -> bool {
    let parts = text.strip_prefix('(').and_then(|text| text.split_once(')'));
    let is_pair = |inside: &str| {
        inside.contains(',')
            && inside
                .split(',')
                .all(|index| index.trim().parse::<u32>().is_ok())
    };
    parts.is_some_and(|(inside, rest)| is_pair(inside) && !rest.is_empty() && !rest.contains('('))
}
