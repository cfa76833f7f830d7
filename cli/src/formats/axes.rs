//! From a list of entries in a file's order to a matrix or a batch.

use matfun::Order;

use crate::array::{AnyArray, Array, Entry, Shape, SizeError};

/// How far apart the entries lie along each axis. In column-major order the first axis runs fastest.
pub fn strides(axes: &[u64], order: Order) -> Vec<usize> {
    let product = |axes: &[u64]| (axes.iter()).fold(1_u64, |all, &one| all.saturating_mul(one));
    let stride = |axis: usize| match order {
        Order::RowMajor => product(&axes[axis + 1..]),
        Order::ColumnMajor => product(&axes[..axis]),
    };
    (0..axes.len()).map(|axis| stride(axis) as usize).collect()
}

/// `list` has the entries of `shape`, and `strides` has a stride for each of its axes.
pub fn arrange(list: AnyArray, shape: Shape, strides: &[usize]) -> Result<AnyArray, SizeError> {
    Ok(match list {
        AnyArray::Single(list) => AnyArray::Single(gather(list.entries, shape, strides)?),
        AnyArray::Double(list) => AnyArray::Double(gather(list.entries, shape, strides)?),
        AnyArray::ComplexSingle(list) => {
            AnyArray::ComplexSingle(gather(list.entries, shape, strides)?)
        }
        AnyArray::ComplexDouble(list) => {
            AnyArray::ComplexDouble(gather(list.entries, shape, strides)?)
        }
    })
}

/// A plain matrix keeps its order. The members of a batch go back to back, row-major.
fn gather<T: Entry>(list: Vec<T>, shape: Shape, steps: &[usize]) -> Result<Array<T>, SizeError> {
    let axes = shape.axes();
    let (order, entries) = if steps == strides(&axes, Order::RowMajor) {
        (Order::RowMajor, list)
    } else if shape.members.is_none() {
        (Order::ColumnMajor, list)
    } else {
        let mut gathered = shape.zeros()?;
        for (mut index, entry) in gathered.iter_mut().enumerate() {
            let mut place = 0;
            for (&length, step) in axes.iter().zip(steps).rev() {
                place += index % length as usize * step;
                index /= length as usize;
            }
            *entry = list[place];
        }
        (Order::RowMajor, gathered)
    };
    Ok(Array {
        shape,
        order,
        entries,
    })
}
