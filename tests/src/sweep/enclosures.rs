//! A search for enclosures that miss the oracle's value, at the midpoint of the input and at corners of its radii.

use fastrand::Rng;
use half::{bf16, f16};
use matfun::{Complex, Error, Function, Options, Order};
use rug::Float;

use super::problem::Block;
use super::subject::Subject;
use super::{Findings, LARGEST_PRINTED, draw, families};
use crate::families::Family;
use crate::oracle::{Precise, unrounded};
use crate::square::{Entry, Square, Tested};

/// The trials of a seed on matrices with exact entries, on those that rounding has touched, and on random ones,
/// some of which mix entries from the ends of the range.
const TRIALS: [usize; 3] = [12, 3, 3];
const CORNERS: usize = 3;
/// The oracle takes the next precision while an entry seems to lie outside. The last spans the range of `f64` twice.
const BITS: [u32; 3] = [192, 1400, 4400];

macro_rules! sixteen_bits {
    ($($scalar:ident),*) => {$(
        impl Tested for $scalar {
            const IS_COMPLEX: bool = false;
            const UNIT_ROUNDOFF: f64 = $scalar::EPSILON.to_f64_const() / 2.0;
            const LARGEST: f64 = $scalar::MAX.to_f64_const();
            const SMALLEST_NORMAL: f64 = $scalar::MIN_POSITIVE.to_f64_const();

            fn to_entry(self) -> Entry {
                self.to_f64().into()
            }

            fn nearest(entry: Entry) -> Self {
                Self::from_f64(entry.re)
            }
        }
    )*};
}
sixteen_bits!(f16, bf16);

/// A call, with entries and radii that its scalar type holds.
pub struct Trial {
    pub function: Function,
    pub a: Square,
    pub radius: Option<Square>,
    pub tolerance: Option<f64>,
}

impl Trial {
    pub fn new(function: Function, a: Square) -> Self {
        Self {
            function,
            a,
            radius: None,
            tolerance: None,
        }
    }

    /// The midpoints and the radii, with input and radii in either order.
    pub fn enclose<T: Tested>(&self, rng: &mut Rng) -> Result<[Square; 2], Error> {
        let mut matrix =
            |a: &Square| a.to_matrix::<T>([Order::RowMajor, Order::ColumnMajor][rng.usize(..2)]);
        let options = (self.tolerance).map_or(Options::new(), |tolerance| {
            Options::new().tolerance(tolerance)
        });
        let found = match &self.radius {
            Some(radius) => {
                options.enclose_within(&matrix(&self.a), &matrix(radius), self.function)
            }
            None => options.enclose(&matrix(&self.a), self.function),
        }?;
        Ok([&found.midpoint, &found.radius].map(Square::from_matrix))
    }

    /// What is wrong with this enclosure, if anything.
    pub fn fault<T: Tested>(&self, found: &[Square; 2], rng: &mut Rng) -> Option<String> {
        let n = self.a.n;
        (0..=if self.radius.is_some() { CORNERS } else { 0 }).find_map(|corner| {
            // The first corner has all signs alike, which is the worst one for a matrix of rates.
            let direction = |_, _| match corner {
                0 | 1 => Entry::from(corner as f64),
                _ => [Entry::ONE, -Entry::ONE, Entry::I, -Entry::I]
                    [rng.usize(..if T::IS_COMPLEX { 4 } else { 2 })],
            };
            let step = Square::from_fn(n, direction)
                .map(|i, j, z| z * self.radius.as_ref().map_or(0.0, |r| r.at(i, j).re));
            let mut fault = None;
            for bits in BITS {
                let member = Precise::new(&self.a, bits).plus(&Precise::new(&step, bits));
                fault = Some(match unrounded::evaluate(self.function, &member) {
                    Some(exact) => self.first_outside(&exact, found)?,
                    None => "the function has no value".into(),
                });
            }
            fault.map(|fault| format!("at corner {corner}, {fault}"))
        })
    }

    fn first_outside(&self, exact: &Precise, [midpoint, radius]: &[Square; 2]) -> Option<String> {
        let n = exact.n;
        (0..n * n).map(|at| (at / n, at % n)).find_map(|(i, j)| {
            let (z, limit) = (midpoint.at(i, j), radius.at(i, j));
            let (re, im) =
                (exact.at(i, j) - rug::Complex::with_val(53, (z.re, z.im))).into_real_imag();
            let distance = re.hypot(&im);
            // Pivots leave the oracle's own rounding in place of a zero. Products alone do not.
            let noise = match limit.re == 0.0 && !is_entire(self.function) {
                true => exact.norm() >> (exact.bits() - 64),
                false => Float::new(53),
            };
            let is_inside = limit.is_finite() && limit.im == 0.0 && distance <= noise + limit.re;
            (!is_inside).then(|| {
                format!(
                    "entry ({i}, {j}) is {z:e} ± {:e}, and off by {:e}",
                    limit.re,
                    distance.to_f64()
                )
            })
        })
    }
}

fn is_entire(function: Function) -> bool {
    use Function::*;
    matches!(function, Exp | Expm1 | Cos | Sin | Cosh | Sinh | Phi(_))
}

pub fn run(seed: u64) -> Findings {
    with_sizes_up_to(usize::MAX, seed)
}

/// Leaves out the matrices of more rows, on which the oracle may take seconds. A refusal is no answer and no failure.
pub fn with_sizes_up_to(rows: usize, seed: u64) -> Findings {
    let (mut rng, mut findings) = (Rng::with_seed(seed), Findings::default());
    let complex = rng.u8(..4) == 0;
    let mut blocks = [(); 2].map(|()| Block::new(families::draw(complex, &mut rng)));
    for trial in 0..TRIALS.iter().sum() {
        if trial == TRIALS[0] {
            blocks[0] = Block::new(families::draw_rounded(complex, &mut rng));
        }
        let attempt = match rng.u8(if complex { 7..11 } else { 0..9 }) {
            0 => attempt::<f16>,
            1 => attempt::<bf16>,
            2 => attempt::<f32>,
            3..=6 => attempt::<f64>,
            7 => attempt::<Complex<f32>>,
            _ => attempt::<Complex<f64>>,
        };
        if let Some(fault) = attempt(
            (trial < TRIALS[0] + TRIALS[1]).then_some(&blocks),
            rows,
            &mut rng.fork(),
        ) {
            findings.answers += 1;
            (findings.failures).extend(fault.map(|text| format!("seed {seed}: {text}")));
        }
    }
    findings
}

/// `None` if there is no enclosure to judge.
fn attempt<T: Tested>(
    blocks: Option<&[std::rc::Rc<Block>; 2]>,
    rows: usize,
    rng: &mut Rng,
) -> Option<Option<String>> {
    use Function::*;
    let (phi, exponent) = (
        Phi(rng.usize(..=10).min(rng.usize(..=10))),
        [-3.0, -0.25, 0.3, 1.5][rng.usize(..4)],
    );
    let all = [
        Exp,
        Exp,
        Exp,
        Exp,
        Expm1,
        Cos,
        Sin,
        Tan,
        Cosh,
        Sinh,
        Tanh,
        phi,
        phi,
        Log,
        Log,
        Sqrt,
        Sqrt,
        Root(3),
        Power(-0.5),
        Power(exponent),
    ];
    let function = all[rng.usize(..all.len())];
    let entries = draw::Entries {
        complex: T::IS_COMPLEX,
        digits: (-T::UNIT_ROUNDOFF.log2() as i32).max(f32::MANTISSA_DIGITS as i32),
        range: T::LARGEST.log2().round().max(128.0) as i32,
    };
    let largest = rows.min(match function {
        Exp if rng.u8(..16) == 0 => 192,
        Phi(order) => 40 / (order + 1),
        _ if is_entire(function) || matches!(function, Sqrt) => 33,
        _ => 17,
    });
    let a = match blocks {
        Some(blocks) => {
            let problem = draw::problem(blocks, Subject::Named(function), entries, rng);
            (problem.size() <= largest).then(|| problem.spread(&problem.core()).0)?
        }
        None if rng.u8(..3) == 0 => {
            let (n, least) = (rng.usize(1..=3), T::SMALLEST_NORMAL);
            let sizes = [
                0.0,
                0.0,
                1.0,
                0.3,
                700.0,
                least * T::UNIT_ROUNDOFF * 6.0,
                least,
                least.sqrt(),
                T::LARGEST.sqrt(),
                T::LARGEST / 8.0,
            ];
            let mut part = || sizes[rng.usize(..sizes.len())] * if rng.bool() { 1.0 } else { -1.0 };
            Square::from_fn(n, |_, _| Entry::new(part(), part()))
        }
        None => {
            let (n, norm) = (
                rng.usize(1..=largest.min(17)),
                2_f64.powf(20.0 * rng.f64() - 12.0),
            );
            let a = Family::ALL[rng.usize(..Family::ALL.len())].draw::<T>(n, norm, rng);
            a.shifted(
                if is_entire(function) {
                    0.0
                } else {
                    norm * rng.f64()
                }
                .into(),
            )
        }
    }
    .rounded::<T>();
    let (share, kind) = (2_f64.powi(-rng.i32(1..60)), rng.u8(..9));
    let radius = a.map(|_, _, z| {
        match kind {
            0 => z.norm() * share,
            1 => a.norm() * share,
            _ => a.norm() * share * f64::from(rng.usize(..a.n) == 0),
        }
        .into()
    });
    let trial = Trial {
        function,
        radius: (kind < 3).then(|| radius.rounded::<T>()),
        tolerance: (rng.u8(..4) == 0).then_some(1e-30),
        a,
    };
    let found = trial.enclose::<T>(rng).ok()?;
    Some(trial.fault::<T>(&found, rng).map(|fault| {
        let (scalar, n) = (std::any::type_name::<T>(), trial.a.n);
        let input = (n <= LARGEST_PRINTED).then_some((&trial.a.entries, &trial.radius));
        format!(
            "{function}, {scalar}, tolerance {:?}, n = {n}: {fault}\n  input and radii: {input:?}",
            trial.tolerance
        )
    }))
}
