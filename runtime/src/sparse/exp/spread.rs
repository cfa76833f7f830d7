//! Where the field of values lies and how fast the powers grow: as given, or else estimated.

use super::powers::{POWER_MARGIN, power_step};
use crate::base::Error;
use crate::sparse::Number;
use crate::sparse::engine::Engine;
use crate::sparse::krylov::basis::{Basis, SpaceKind};
use crate::sparse::krylov::small;
use crate::sparse::operator::Ellipse;
use faer::c64;

/// The steps of the power method for a norm that is not given.
const POWER_STEPS: usize = 12;
/// The least and the most Lanczos steps for the ends of a spectrum.
const LANCZOS_STEPS: [usize; 2] = [24, 128];
/// After m steps an end is seldom further than this / m² of the width from its Ritz value
/// (Kuczyński and Woźniakowski 1992).
const RITZ_MARGIN: f64 = 30.0;
/// Below this |t| times the width, loose bounds waste fewer products than tightening them takes.
const TIGHTEN_FROM: f64 = 128.0;

/// The least and the greatest real part, and the same for the imaginary part.
#[derive(Clone, Copy, PartialEq)]
pub struct Rectangle([[f64; 2]; 2]);

impl Rectangle {
    pub fn centre(self) -> c64 {
        let [re, im] = self.0.map(|[low, high]| low.midpoint(high));
        c64::new(re, im)
    }

    /// Half the width and half the height.
    pub fn halves(self) -> [f64; 2] {
        self.0.map(|[low, high]| (high - low) / 2.0)
    }

    pub fn is_flat(self) -> bool {
        self.halves().contains(&0.0)
    }

    fn grown(self, share: f64) -> Self {
        Self(
            self.0
                .map(|[low, high]| [low - share * (high - low), high + share * (high - low)]),
        )
    }

    /// The nearest rectangle inside the other.
    fn within(self, other: Option<Self>) -> Self {
        let clip =
            |other: Self| [0, 1].map(|k| self.0[k].map(|x| x.clamp(other.0[k][0], other.0[k][1])));
        other.map_or(self, |other| Self(clip(other)))
    }
}

#[derive(Clone)]
pub struct Spread {
    /// It holds the field of values.
    pub rectangle: Option<Rectangle>,
    given: Option<Rectangle>,
    /// So does this.
    pub ellipse: Option<Ellipse>,
    pub shift: c64,
    /// α_1, α_2, ... of B = A − shift·I, as far as they are known.
    rates: Vec<f64>,
}

impl Spread {
    /// `longest` is the greatest |t| for which a rectangle is of use.
    pub fn new<T: Number>(engine: &Engine<T>, longest: f64) -> Result<Self, Error> {
        let (real, imaginary) = (engine.properties.real, engine.properties.imaginary);
        let given = real.zip(imaginary).map(|bounds| Rectangle(bounds.into()));
        // Then A is Hermitian or skew-Hermitian but for a shift.
        let flat = [real, imaginary].map(|bounds| bounds.filter(|[low, high]| low == high));
        let wide =
            |given: Rectangle| longest * 2.0 * given.halves().iter().sum::<f64>() > TIGHTEN_FROM;
        let rectangle = match flat != [None; 2] && given.is_none_or(wide) {
            true => Some(ritz_rectangle(engine, flat, given, longest)?),
            false => given,
        };
        let around = rectangle.map(|found| (found.centre(), found.halves().iter().sum()));
        let discs = engine.properties.disc.into_iter().chain(around);
        let (shift, norm) = match discs.min_by(|a, b| a.1.total_cmp(&b.1)) {
            Some(disc) => disc,
            None => estimate_disc(engine)?,
        };
        let rounded = T::of_wide(shift).to_wide();
        let rates = vec![norm + (shift - rounded).norm()];
        Ok(Self {
            rectangle,
            given,
            ellipse: engine.properties.ellipse,
            shift: rounded,
            rates,
        })
    }

    /// After an estimated rectangle has proved too small. `false` if it was not estimated.
    pub fn widen(&mut self) -> bool {
        let wider = self.given.or(self.rectangle.map(|found| found.grown(0.5)));
        core::mem::replace(&mut self.rectangle, wider) != wider
    }

    /// The least α_q that bounds an error series which vanishes up to this power (Al-Mohy and Higham 2009).
    pub fn rate(&self, order: usize) -> f64 {
        let valid = (1..)
            .zip(&self.rates)
            .filter(|(q, _)| q * (q - 1) <= order + 1);
        valid.fold(f64::INFINITY, |least, (_, &rate)| least.min(rate))
    }

    /// Takes in ‖B^q‖^(1/q) from q = 2 on, where that is less than what is known.
    pub fn learn(&mut self, roots: &[f64]) {
        for (at, pair) in (1..).zip(roots.windows(2)) {
            let rate = pair[0].max(pair[1]);
            match self.rates.get_mut(at) {
                Some(known) => *known = known.min(rate),
                None => self.rates.push(rate),
            }
        }
    }
}

/// A Rayleigh quotient stands for the mean eigenvalue (Hutchinson 1989), and the power method for the norm.
fn estimate_disc<T: Number>(engine: &Engine<T>) -> Result<(c64, f64), Error> {
    let mut x = engine.probe()?;
    let mut spare = engine.apply(&x, false)?;
    let (shift, mut norm) = (engine.dots([&x[..]], &spare)[0], 0.0_f64);
    for _ in 0..POWER_STEPS {
        norm = norm.max(power_step(engine, shift, false, &mut x, &mut spare)?.unwrap_or(0.0));
    }
    Ok((shift, POWER_MARGIN * norm))
}

/// The segment that the Ritz values span, with a margin.
fn ritz_rectangle<T: Number>(
    engine: &Engine<T>,
    flat: [Option<[f64; 2]>; 2],
    given: Option<Rectangle>,
    longest: f64,
) -> Result<Rectangle, Error> {
    let kind = SpaceKind::Window {
        short: true,
        capacity: 3,
    };
    let mut basis = Basis::new(engine, kind, false, [&engine.probe()?[..]])?;
    let mut after = |steps: usize| {
        while basis.size() < steps && !basis.is_invariant() {
            basis.step()?;
        }
        let values = small::eigenvalues(&basis.projection())?;
        let span = |part: fn(&c64) -> f64| {
            [f64::min, f64::max].map(|pick| values.iter().map(part).reduce(pick).unwrap_or(0.0))
        };
        let spans = [
            flat[0].unwrap_or(span(|z| z.re)),
            flat[1].unwrap_or(span(|z| z.im)),
        ];
        Ok(Rectangle(spans)
            .grown(RITZ_MARGIN / (steps * steps) as f64)
            .within(given))
    };
    let [least, most] = LANCZOS_STEPS;
    let first = after(least)?;
    let worthwhile = (longest * first.halves().iter().sum::<f64>()).sqrt() as usize;
    match worthwhile > least && Some(first) != given {
        true => after(worthwhile.min(most)),
        false => Ok(first),
    }
}
