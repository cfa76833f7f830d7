//! Arnoldi's process for a block, one vector at a time (Ruhe 1979). A vector that depends on the
//! earlier ones is dropped, so a breakdown only narrows the block.

use super::small::{self, Small};
use crate::base::Error;
use crate::base::memory::copied;
use crate::sparse::Number;
use crate::sparse::engine::Engine;
use faer::c64;

/// A remainder of this many roundings is no new direction.
pub const DEPENDENT: f64 = 8.0;

#[derive(Clone, Copy, PartialEq)]
pub enum SpaceKind {
    /// An orthonormal basis of the powers of A times the start.
    Full,
    /// The same with the negative powers too (Druskin and Knizhnerman 1998).
    Extended,
    /// Each step takes the operator's next solve, whatever pole that has (Ruhe 1984).
    Rational,
    /// For one start vector, with older vectors forgotten at the capacity. That is a restart (Eiermann
    /// and Ernst 2006), or if `short` Lanczos's three-term recurrence.
    Window { short: bool, capacity: usize },
}

pub struct Basis<'a, T> {
    pub engine: &'a Engine<'a, T>,
    kind: SpaceKind,
    adjoint: bool,
    /// The vectors from `forgotten` on.
    vectors: Vec<Vec<T>>,
    pub forgotten: usize,
    /// The coordinates of A·v for each vector that has been multiplied.
    images: Vec<Vec<c64>>,
    /// The coordinates of the start.
    starts: Vec<Vec<c64>>,
    /// The vectors that came from a solve, by index.
    inverted: Vec<usize>,
    /// What the basis lacked of their images. It is only rounding, but the solves amplify it.
    leftovers: Vec<(usize, Vec<T>)>,
}

impl<'a, T: Number> Basis<'a, T> {
    /// For A, or for its adjoint.
    pub fn new<'v>(
        engine: &'a Engine<'a, T>,
        kind: SpaceKind,
        adjoint: bool,
        start: impl IntoIterator<Item = &'v [T]>,
    ) -> Result<Self, Error> {
        let mut basis = Self {
            engine,
            kind,
            adjoint,
            vectors: Vec::new(),
            forgotten: 0,
            images: Vec::new(),
            starts: Vec::new(),
            inverted: Vec::new(),
            leftovers: Vec::new(),
        };
        for vector in start {
            let coordinates = basis.absorb(copied(vector)?)?;
            basis.starts.push(coordinates);
        }
        if kind == SpaceKind::Extended {
            (0..basis.length()).try_for_each(|index| basis.invert(index))?;
        }
        if kind == SpaceKind::Rational {
            basis.inverted.extend(0..basis.length());
        }
        Ok(basis)
    }

    /// The size of the projection.
    pub fn size(&self) -> usize {
        self.images.len()
    }

    /// With the vectors that the next step multiplies.
    pub fn length(&self) -> usize {
        self.forgotten + self.vectors.len()
    }

    pub fn is_invariant(&self) -> bool {
        self.size() == self.length()
    }

    /// The most vectors that are held during the next step.
    pub fn needs(&self) -> usize {
        let more = (self.length() - self.size())
            * if self.kind == SpaceKind::Extended {
                2
            } else {
                1
            };
        (self.vectors.len() + more).min(self.engine.total) + self.leftovers.len()
    }

    /// Those of the projection that are still held.
    pub fn vectors(&self) -> impl Iterator<Item = &[T]> {
        self.vectors[..self.size() - self.forgotten]
            .iter()
            .map(Vec::as_slice)
    }

    /// The vector that the next step multiplies first.
    pub fn next(&self) -> &[T] {
        &self.vectors[self.size() - self.forgotten]
    }

    pub fn step(&mut self) -> Result<(), Error> {
        for index in self.size()..self.length() {
            if let SpaceKind::Window { short, capacity } = self.kind
                && self.vectors.len() >= capacity
            {
                let older = self.vectors.len() - if short { 2 } else { 1 };
                self.forgotten += self.vectors.drain(..older).count();
            }
            let mut image = self.engine.apply(self.next(), self.adjoint)?;
            if self.inverted.contains(&index) {
                self.engine.norm(&image)?;
                self.images.push(self.orthogonalise(&mut image));
                self.leftovers.push((index, image));
                self.invert(index)?;
            } else {
                let coordinates = self.absorb(image)?;
                self.images.push(coordinates);
            }
        }
        Ok(())
    }

    fn invert(&mut self, index: usize) -> Result<(), Error> {
        let before = self.length();
        self.absorb(self.engine.solve(&self.vectors[index], self.adjoint)?)?;
        // Where A − σI is singular to rounding, every solve gives the same vector. So only products
        // show that a rational space is invariant.
        if self.kind == SpaceKind::Rational {
            for earlier in (0..=index).rev() {
                if self.length() == before && before < self.engine.total {
                    self.absorb(self.engine.apply(&self.vectors[earlier], self.adjoint)?)?;
                }
            }
        }
        self.inverted.extend(before..self.length());
        Ok(())
    }

    /// Returns the coordinates of what it has removed.
    fn orthogonalise(&self, x: &mut [T]) -> Vec<c64> {
        let skipped = match self.kind {
            SpaceKind::Window { short: true, .. } => self.vectors.len().saturating_sub(2),
            _ => 0,
        };
        let mut coordinates = vec![c64::ZERO; self.length()];
        let against = &self.vectors[skipped..];
        (self.engine).remove(
            x,
            [against; 2],
            &mut coordinates[self.forgotten + skipped..],
        );
        coordinates
    }

    /// Extends the basis so that it holds this vector, and returns its coordinates.
    fn absorb(&mut self, mut x: Vec<T>) -> Result<Vec<c64>, Error> {
        let before = self.engine.norm(&x)?;
        // What is left of a tiny vector would be subnormal, and so not orthogonal.
        let mut unit = 1.0;
        if before > 0.0 && before < T::LEAST_NORMAL.sqrt() {
            unit = self.engine.normalise(&mut x)?;
        }
        let mut coordinates = self.orthogonalise(&mut x);
        coordinates.iter_mut().for_each(|part| *part *= unit);
        let after = self.engine.normalise(&mut x)? * unit;
        let complete =
            !matches!(self.kind, SpaceKind::Window { .. }) && self.length() == self.engine.total;
        if after > DEPENDENT * T::ROUNDOFF * before.max(T::LEAST_NORMAL) && !complete {
            let parts = self
                .engine
                .dots(self.leftovers.iter().map(|(_, rest)| &rest[..]), &x);
            for ((index, _), part) in self.leftovers.iter().zip(parts) {
                self.images[*index].push(part.conj());
            }
            coordinates.push(after.into());
            self.vectors.push(x);
        }
        Ok(coordinates)
    }

    /// VᴴAV, or what stands for it after a restart.
    pub fn projection(&self) -> Small {
        let h = small::of_columns(self.size(), &self.images);
        let restarts = matches!(self.kind, SpaceKind::Window { short: false, .. });
        if restarts || !self.engine.properties.is_hermitian() {
            return h;
        }
        small::hermitian_from_upper(&h)
    }

    /// The coordinates of these columns of the start.
    pub fn start(&self, columns: core::ops::Range<usize>) -> Small {
        small::of_columns(self.size(), &self.starts[columns])
    }

    /// For one start vector and a polynomial space: the coordinates of A·v for each vector.
    pub fn images(&self) -> &[Vec<c64>] {
        &self.images
    }

    /// VᴴX.
    pub fn project<'v>(&self, x: impl Iterator<Item = &'v [T]>) -> Small {
        let columns = Vec::from_iter(x.map(|x| self.engine.dots(self.vectors(), x)));
        small::of_columns(self.size(), &columns)
    }

    /// For one start vector: the norm of what the projection lacks of the last image.
    pub fn residual(&self) -> f64 {
        let entry = self.images.last().and_then(|image| image.get(self.size()));
        entry.map_or(0.0, |entry| entry.re)
    }
}
