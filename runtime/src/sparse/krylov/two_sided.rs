//! L_f(A, yzᴴ) from bases with WᴴV = I, which share one projection of A.

use super::basis::DEPENDENT;
use super::converge::{Projection, converge};
use super::factors::LowRank;
use super::projected::Dense;
use super::small::{self, Small};
use crate::base::Error;
use crate::sparse::engine::{Engine, Outcome};
use crate::sparse::{Number, kernels};
use faer::c64;

struct TwoSided<'a, T> {
    engine: &'a Engine<'a, T>,
    /// V, of unit vectors, and W.
    bases: [Vec<Vec<T>>; 2],
    /// The coordinates of A·v for each vector that has been multiplied.
    images: Vec<Vec<c64>>,
    /// yzᴴ = weight·v_1·w_1ᴴ.
    weight: c64,
    capacity: usize,
}

impl<T: Number> TwoSided<'_, T> {
    /// Appends multiples of the two vectors, and returns the factors that lead back to them.
    fn append(&mut self, [mut v, mut w]: [Vec<T>; 2]) -> Result<[c64; 2], Error> {
        let sizes = [
            self.engine.normalise(&mut v)?,
            self.engine.normalise(&mut w)?,
        ];
        let cosine = self.engine.dots([&v[..]], &w)[0];
        // Near a breakdown rounding errors grow like 1/cosine².
        if cosine.norm() < T::ROUNDOFF.cbrt() {
            return Err(Error::NoConvergence);
        }
        kernels::scale(&mut w, cosine.inv());
        self.bases[0].push(v);
        self.bases[1].push(w);
        Ok([sizes[0].into(), cosine * sizes[1]])
    }
}

impl<T: Number> Projection for TwoSided<'_, T> {
    fn step(&mut self) -> Result<bool, Error> {
        let (engine, last) = (self.engine, self.images.len());
        if last + 2 > self.capacity {
            return Ok(false);
        }
        let (mut next, mut ended) = ([Vec::new(), Vec::new()], [false; 2]);
        let mut coordinates = vec![c64::ZERO; last + 1];
        for side in 0..2 {
            let bases = [side, 1 - side].map(|side| &self.bases[side][..]);
            let mut image = engine.apply(&self.bases[side][last], side == 1)?;
            let before = engine.norm(&image)?;
            // The three-term recurrence alone soon loses WᴴV = I.
            engine.remove(
                &mut image,
                bases,
                if side == 0 { &mut coordinates } else { &mut [] },
            );
            ended[side] = last + 1 == engine.total
                || engine.norm(&image)? <= DEPENDENT * T::ROUNDOFF * before;
            next[side] = image;
        }
        match ended {
            [true, true] => {}
            [false, false] => coordinates.push(self.append(next)?[0]),
            _ => return Err(Error::NoConvergence),
        }
        self.images.push(coordinates);
        Ok(true)
    }

    fn is_exact(&self) -> bool {
        self.images.len() == self.bases[0].len()
    }

    fn solve(&self, dense: &Dense) -> Result<Vec<Small>, Error> {
        let size = self.images.len();
        let mut direction = Small::zeros(size, size);
        direction[(0, 0)] = self.weight;
        Ok(vec![
            dense
                .frechet(&small::of_columns(size, &self.images), &direction)?
                .1,
        ])
    }

    fn input_norm(&self) -> f64 {
        self.weight.norm()
    }
}

/// A breakdown gives [`Error::NoConvergence`].
pub fn run<T: Number>(
    engine: &Engine<T>,
    dense: Dense,
    start: [&[T]; 2],
    capacity: usize,
) -> Result<(LowRank<T>, Outcome), Error> {
    let mut process = TwoSided {
        engine,
        bases: [Vec::new(), Vec::new()],
        images: Vec::new(),
        weight: c64::ZERO,
        capacity,
    };
    let [y, z] = process.append(start.map(<[T]>::to_vec))?;
    process.weight = y * z.conj();
    let (solution, outcome) = converge(engine, dense, &mut process, "two-sided-lanczos")?;
    let size = process.images.len();
    let [v, w] = process
        .bases
        .each_ref()
        .map(|basis| Vec::from_iter(basis[..size].iter().map(Vec::as_slice)));
    Ok((LowRank::new(engine, &v, &solution[0], &w)?, outcome))
}
