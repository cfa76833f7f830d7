//! The header of a `.npy` file.

use std::io::Read;

use npyz::NpyHeader;

use crate::formats::ReadError;

pub const MAGIC: &[u8] = b"\x93NUMPY";
/// NumPy's own limit on the header, in bytes.
const MAX_HEADER: u32 = 10_000;
/// The header of a plain array opens two: its dictionary and its shape.
const MAX_BRACKETS: usize = 2;
/// Other names that NumPy takes for a type.
const SYNONYMS: [(&str, [&str; 2]); 8] = [
    ("f2", ["e", "float16"]),
    ("f4", ["f", "float32"]),
    ("f8", ["d", "float64"]),
    ("c8", ["F", "complex64"]),
    ("c16", ["D", "complex128"]),
    ("i4", ["i", "int32"]),
    ("i8", ["q", "int64"]),
    ("b1", ["?", "bool"]),
];

/// Bounds the header's length and nesting, which npyz takes on trust, and then lets it parse.
pub fn read(stream: &mut impl Read) -> Result<NpyHeader, ReadError> {
    let refuse = |cause: &str| ReadError::Content(cause.into());
    let mut bytes = Vec::new();
    // The magic, two bytes of version, and a length of two bytes in version 1 or four after it.
    stream.take(12).read_to_end(&mut bytes)?;
    let rest = match bytes.strip_prefix(MAGIC) {
        Some(&[1, _, a, b, _, _]) => u32::from(u16::from_le_bytes([a, b])).saturating_sub(2),
        Some(&[_, _, a, b, c, d]) => u32::from_le_bytes([a, b, c, d]),
        _ => {
            return Err(refuse(
                "not a .npy file: it lacks the signature that numpy.save writes",
            ));
        }
    };
    if rest > MAX_HEADER {
        return Err(refuse(&format!(
            "the .npy header is over the limit of {MAX_HEADER} bytes"
        )));
    }
    let text_start = if bytes[MAGIC.len()] == 1 { 10 } else { 12 };
    stream.take(rest.into()).read_to_end(&mut bytes)?;
    if bytes[text_start..]
        .iter()
        .filter(|byte| b"{[(".contains(byte))
        .count()
        > MAX_BRACKETS
    {
        return Err(refuse(
            "the dtype is not a plain number: records and dates are not supported",
        ));
    }
    if bytes.len() < 12 + rest as usize {
        return Err(refuse("the file ends inside its .npy header"));
    }
    let text = respell(&String::from_utf8_lossy(&bytes[text_start..]));
    let length = (text.len() as u32).to_le_bytes();
    NpyHeader::from_reader(&[MAGIC, &[3, 0], &length, text.as_bytes()].concat()[..])
        .map_err(|error| refuse(&format!("cannot read the .npy header: {error}")))
}

/// Rewrites what NumPy reads and npyz does not: Python 2's `2L`, and descriptors such as `=f8` or `d`.
fn respell(header: &str) -> String {
    let mut pieces = Vec::from_iter(header.split(['\'', '"']).map(String::from));
    for between_strings in pieces.iter_mut().step_by(2) {
        between_strings.retain(|c| c != 'L');
    }
    let key = pieces.iter().position(|piece| piece == "descr");
    if let Some(descriptor) = key.and_then(|key| pieces.get_mut(key + 2)) {
        let name = descriptor.trim_start_matches(['<', '>', '=', '|']);
        let synonym = SYNONYMS.iter().find(|(_, others)| others.contains(&name));
        let order = match descriptor.chars().next() {
            Some(order @ ('<' | '>')) => order,
            _ if name.starts_with(['O', 'S']) => '|',
            _ if cfg!(target_endian = "big") => '>',
            _ => '<',
        };
        *descriptor = format!("{order}{}", synonym.map_or(name, |(usual, _)| usual));
    }
    pieces.join("'")
}
