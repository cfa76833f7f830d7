//! Results with a proof, whose radii are real for every type.

use matfun::{Error, Function, Order, Scalar, View};

use crate::arrays::{In, Out, fill_with_nan};
use crate::call::{Call, Outcome};
use crate::dense::one_by_one;

/// `real` takes the real part.
pub fn each<T: Scalar + From<R>, R: Scalar>(
    call: &mut Call,
    function: Function,
    shape @ [n, _, count]: [usize; 3],
    (a, around): (In<T>, In<R>),
    (midpoints, radii): (Out<T>, Out<R>),
    real: fn(T) -> R,
) -> Outcome {
    let a = call.arrays.input(a, shape)?;
    let around = (!around.is_null())
        .then(|| call.arrays.input(around, shape))
        .transpose()?;
    let (midpoints, radii) = (
        call.arrays.output(midpoints, shape)?,
        call.arrays.output(radii, shape)?,
    );
    let mut widened = Vec::new();
    let length = around.map_or(0, |all| all.len() / count.max(1));
    let bytes = length * size_of::<T>();
    (widened.try_reserve_exact(length)).map_err(|_| Error::OutOfMemory { bytes })?;
    one_by_one(count.min(a.len()), |k| {
        let member = k * n * n..(k + 1) * n * n;
        let a = View::new(n, n, Order::RowMajor, &a[member.clone()])?;
        let found = match around {
            Some(all) => {
                widened.clear();
                widened.extend(all[member.clone()].iter().map(|&radius| T::from(radius)));
                (call.options).enclose_within(
                    &a,
                    &View::new(n, n, Order::RowMajor, &widened)?,
                    function,
                )
            }
            None => call.options.enclose(&a, function),
        };
        let (midpoints, radii) = (&mut midpoints[member.clone()], &mut radii[member]);
        let found = found.inspect_err(|_| {
            fill_with_nan(midpoints);
            fill_with_nan(radii);
        })?;
        midpoints.copy_from_slice(found.midpoint.as_slice());
        (radii.iter_mut().zip(found.radius.as_slice()))
            .for_each(|(radius, &entry)| *radius = real(entry));
        Ok(())
    })
}
