//! Square linear systems.

use super::number::{Number, add_multiple};

/// The solution of a square system by Gauss–Jordan elimination; `None` if it is singular.
///
/// Any pivot that is not zero is taken, which suits exact numbers and those with bits to spare.
pub fn solve<T: Number>(mut rows: Vec<Vec<T>>, right: Vec<T>) -> Option<Vec<T>> {
    let size = rows.len();
    rows.iter_mut()
        .zip(right)
        .for_each(|(row, value)| row.push(value));
    for column in 0..size {
        let found = (column..size).find(|&row| !rows[row][column].vanishes())?;
        rows.swap(column, found);
        let pivot: Vec<T> = rows[column]
            .iter()
            .map(|entry| entry.clone() / &rows[column][column])
            .collect();
        for row in &mut rows {
            let factor = pivot[0].constant(0.0) - &row[column];
            add_multiple(&mut row[column..], &factor, &pivot[column..]);
        }
        rows[column] = pivot;
    }
    rows.into_iter().map(|mut row| row.pop()).collect()
}
