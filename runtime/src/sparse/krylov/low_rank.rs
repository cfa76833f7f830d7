//! L_f(A, YZᴴ) (Kandolf, Koskela, Relton and Schweitzer 2021) and f(A + YZᴴ) − f(A) (Beckermann,
//! Kressner and Schweitzer 2018), as V·X·Wᴴ for bases V of K(A, Y) and W of K(Aᴴ, Z).
//!
//! Both are the corner of f([[A, YZᴴ], [0, K]]), with K = A or A + YZᴴ, and X is that of its projection.

use super::basis::{Basis, SpaceKind};
use super::converge::{Projection, converge};
use super::factors::LowRank;
use super::projected::{Dense, has_edge_at_zero};
use super::small::{self, Small};
use super::{capacity, check_method, two_sided};
use crate::base::Error;
use crate::dispatch::Method;
use crate::functions::{self, Function};
use crate::sparse::Number;
use crate::sparse::engine::{Engine, Outcome};
use crate::sparse::vectors::Block;
use faer::c64;

#[derive(Clone, Copy, PartialEq)]
pub enum Change {
    Derivative,
    Update,
}

/// A corner or a derivative takes so many times as long as the function of a matrix of its size.
const PROJECTION_FACTOR: f64 = 2.0;

struct Spaces<'a, T> {
    v: Basis<'a, T>,
    /// `None` if V serves for both: then A is Hermitian, and V starts from [Y, Z].
    w: Option<Basis<'a, T>>,
    y: &'a Block<T>,
    wanted: Change,
    /// For each basis.
    capacity: usize,
}

impl<T: Number> Spaces<'_, T> {
    /// The projections of A onto V, of YZᴴ, and of K onto W.
    fn blocks(&self) -> [Small; 3] {
        let (rank, g) = (self.y.count, self.v.projection());
        let (z, mut k) = match &self.w {
            Some(w) => (
                small::adjoint(&w.start(0..rank)),
                small::adjoint(&w.projection()),
            ),
            None => (small::adjoint(&self.v.start(rank..2 * rank)), g.clone()),
        };
        let e = small::product(&self.v.start(0..rank), &z);
        if self.wanted == Change::Update {
            let change = self
                .w
                .as_ref()
                .map(|w| small::product(&w.project(self.y.columns()), &z));
            k = small::plus(&k, 1.0, change.as_ref().unwrap_or(&e));
        }
        [g, e, k]
    }

    /// g·h·|e_mᴴ·C·e_1| for the residuals g and h, where C is the corner that z⁻²·f(z) gives.
    fn residual_estimate(&self, dense: &Dense, w: &Basis<T>) -> Result<f64, Error> {
        let [g, e, k] = self.blocks();
        let m = k.rows();
        let bordered = Small::from_fn(m + 2, m + 2, |i, j| match (i, j) {
            _ if i < m && j < m => k[(i, j)],
            _ if (i, j) == (0, m) || (i, j) == (m, m + 1) => c64::ONE,
            _ => c64::ZERO,
        });
        let e = small::plus(&Small::zeros(g.rows(), m + 2), 1.0, &e);
        let entry = dense.corner(&g, &e, &bordered)?[(g.rows() - 1, m + 1)];
        Ok(self.v.residual() * w.residual() * entry.norm())
    }
}

impl<T: Number> Projection for Spaces<'_, T> {
    fn step(&mut self) -> Result<bool, Error> {
        if self
            .w
            .iter()
            .chain([&self.v])
            .any(|basis| basis.needs() > self.capacity)
        {
            return Ok(false);
        }
        self.v.step()?;
        self.w.iter_mut().try_for_each(Basis::step).map(|()| true)
    }

    fn is_exact(&self) -> bool {
        self.v.is_invariant() && self.w.iter().all(Basis::is_invariant)
    }

    fn solve(&self, dense: &Dense) -> Result<Vec<Small>, Error> {
        let [g, e, k] = self.blocks();
        let engine = self.v.engine;
        (engine.tally).spend(
            crate::sparse::dense::time(engine, dense.function, g.rows() + k.rows(), &[1.0])
                * PROJECTION_FACTOR,
        );
        let core = match (self.wanted, &self.w) {
            (Change::Derivative, None) => dense.frechet(&g, &e)?.1,
            (Change::Derivative, _)
                if engine.properties.is_hermitian() && has_edge_at_zero(dense.function) =>
            {
                (dense.hermitian_corner(&g, &e, &k)).or_else(|_| dense.corner(&g, &e, &k))?
            }
            // The difference cancels digits, but it exists where f has no derivative.
            (Change::Update, None) => (dense.corner(&g, &e, &k)).or_else(|_| {
                Ok::<_, Error>(small::plus(
                    &dense.evaluate(&k)?,
                    -1.0,
                    &dense.evaluate(&g)?,
                ))
            })?,
            _ => dense.corner(&g, &e, &k)?,
        };
        Ok(vec![core])
    }

    fn input_norm(&self) -> f64 {
        small::norm(&self.blocks()[1])
    }
}

/// Spaces that are `rational` grow by the operator's solves alone.
pub fn run<T: Number>(
    engine: &Engine<T>,
    function: Function,
    (wanted, rational): (Change, bool),
    [y, z]: [&Block<T>; 2],
) -> Result<(LowRank<T>, Outcome), Error> {
    let others = [
        Method::BlockLanczos,
        Method::ExtendedKrylov,
        Method::TwoSidedLanczos,
    ];
    check_method(
        engine,
        &others[..if wanted == Change::Update { 2 } else { 3 }],
    )?;
    let (dense, capacity) = (Dense::new(engine, function)?, capacity(engine)? / 2);
    let (method, hermitian) = (engine.settings.method, engine.properties.is_hermitian());
    if engine.norm(&y.entries)? == 0.0 || engine.norm(&z.entries)? == 0.0 {
        return Ok((
            LowRank::new(engine, &[], &Small::zeros(0, 0), &[])?,
            Outcome::NONE,
        ));
    }
    if method == Some(Method::TwoSidedLanczos) {
        if y.count != 1 {
            return Err(Error::Parameter(
                "two-sided Lanczos needs a direction of rank one",
            ));
        }
        // Arnoldi has no breakdown, and its Ritz values stay in the field of values.
        if let Ok(found) = two_sided::run(engine, dense, [&y.entries, &z.entries], capacity) {
            return Ok(found);
        }
    }

    let kind = match method {
        _ if rational => SpaceKind::Rational,
        Some(Method::ExtendedKrylov) => SpaceKind::Extended,
        _ => SpaceKind::Full,
    };
    let both = || y.columns().chain(z.columns());
    let rank = |start: &mut dyn Iterator<Item = &[T]>| {
        Basis::new(engine, SpaceKind::Full, false, start).map(|basis| basis.length())
    };
    let shared = match method {
        Some(Method::BlockLanczos) => true,
        Some(Method::Arnoldi) => false,
        _ => hermitian && rank(&mut both())? == rank(&mut y.columns())?,
    };
    // Two spaces of one vector each need no more than Lanczos's recurrence.
    let is_short = hermitian
        && !shared
        && y.count == 1
        && method.is_none()
        && engine.total > 2 * capacity
        && !engine.has_dear_products();
    let kind = match kind {
        SpaceKind::Full if is_short && wanted == Change::Derivative => SpaceKind::Window {
            short: true,
            capacity: usize::MAX,
        },
        kind => kind,
    };
    let (v, w) = match shared {
        true => (Basis::new(engine, kind, false, both())?, None),
        false => (
            Basis::new(engine, kind, false, y.columns())?,
            Some(Basis::new(engine, kind, true, z.columns())?),
        ),
    };
    let name = match kind {
        SpaceKind::Extended => "extended-krylov",
        SpaceKind::Rational => "rational-krylov",
        _ if shared && v.length() > 1 => "block-lanczos",
        _ if hermitian && method != Some(Method::Arnoldi) => "lanczos",
        _ => "arnoldi",
    };
    let mut spaces = Spaces {
        v,
        w,
        y,
        wanted,
        capacity,
    };
    let (solution, mut outcome) = converge(engine, dense, &mut spaces, name)?;
    let entire = matches!(function.family()?, functions::Family::Scheme(_));
    if let Some(w) = &spaces.w
        && (wanted, y.count, entire) == (Change::Derivative, 1, true)
        && matches!(kind, SpaceKind::Full | SpaceKind::Window { .. })
    {
        let estimate = spaces
            .residual_estimate(&dense, w)
            .map(|size| size / small::norm(&solution[0]));
        outcome.residual = estimate.ok().filter(|estimate| estimate.is_finite());
    }
    let [v, w] = [&spaces.v, spaces.w.as_ref().unwrap_or(&spaces.v)]
        .map(|basis| Vec::from_iter(basis.vectors()));
    Ok((LowRank::new(engine, &v, &solution[0], &w)?, outcome))
}
