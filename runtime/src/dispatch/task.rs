//! What to compute, and how that runs on tiles.

#[cfg(feature = "std")]
use super::{Method, tiling};
#[cfg(feature = "std")]
use crate::backend::Backend;
#[cfg(feature = "std")]
use crate::backend::pair::{NoTape, Pair};
#[cfg(feature = "std")]
use crate::base::Report;
use crate::base::Threads;
use crate::functions::Entire;
#[cfg(feature = "std")]
use crate::functions::exp::Exp;
use matfun_tables::Ladders;

#[derive(Clone, Copy)]
pub struct Task<R: 'static> {
    pub function: Entire,
    pub ladders: &'static Ladders<R>,
    pub tolerance: f64,
    #[cfg(feature = "std")]
    pub method: Option<Method>,
    pub threads: Threads,
}

#[cfg(feature = "std")]
impl<R: crate::base::entry::Real> Task<R> {
    /// Like `on_tiles`, with a tangent after the function's slots for each of them.
    #[inline(never)]
    pub(super) fn on_paired_tiles(&self, tiles: &mut dyn Backend<Real = R, Lanes = R>) -> Report {
        let (gap, values) = (self.function.slots(), NoTape);
        (self.on_tiles(&mut Pair {
            inner: tiles,
            gap,
            values,
        }))
        .with_tangents()
    }

    /// Like `on_tiles` for exp alone, inlined, so that every slot has a fixed place.
    #[inline(always)]
    pub(super) fn exp_on_tiles<B: Backend<Real = R>>(&self, tiles: &mut B) -> Report {
        let minus_identity = matches!(
            self.function,
            Entire::Exp {
                minus_identity: true
            }
        );
        let exp = Exp {
            ladder: self.ladders.exp,
            minus_identity,
            normal: false,
        };
        exp.run(tiles, tiling::start(tiles), None)
    }

    /// Runs on tiles. The lanes that it declines are not finite afterwards.
    #[inline(always)]
    pub(super) fn on_tiles<V: crate::base::simd::Vector<Real = R>>(
        &self,
        tiles: &mut dyn Backend<Real = R, Lanes = V>,
    ) -> Report {
        V::outlined(
            #[inline(always)]
            move || {
                self.function.prepare(tiles);
                let start = tiling::start(tiles);
                self.function.run(self.ladders, tiles, start)
            },
        )
    }
}
