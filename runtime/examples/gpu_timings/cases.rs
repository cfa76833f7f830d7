//! The work that is timed, its input, and the speed-up over the best peer that it aims at.

use std::fmt;

use matfun::Function;
use matfun::cuda::Variant;

#[derive(Clone, Copy, PartialEq)]
pub enum Work {
    Exp,
    /// These three are the value, and then a derivative, as a gradient takes them.
    ExpGradient,
    LogGradient,
    InverseRootGradient,
    /// Of a matrix with four times the rows, to the precision of bf16.
    Polar,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Scalar {
    F32,
    F64,
    /// These two are the factors of the products, for entries of `f32`.
    Tf32,
    F16,
}

#[derive(Clone, Copy)]
pub struct Case {
    pub work: Work,
    pub scalar: Scalar,
    pub n: usize,
    pub count: usize,
    pub goal: &'static str,
    pub variant: Variant,
}

pub fn all(is_small: bool) -> Vec<Case> {
    use {Scalar::*, Work::*};
    type Row = (
        Work,
        &'static [Scalar],
        &'static [usize],
        usize,
        &'static str,
    );
    let rows: &[Row] = match is_small {
        true => &[
            (Exp, &[F32, F64, Tf32], &[20], 1, ""),
            (Exp, &[F32, F64], &[2], 3, "40"),
            (Exp, &[F32], &[17], 2, ""),
            (LogGradient, &[F32], &[17], 2, ""),
            (Polar, &[F16], &[5], 1, ""),
        ],
        false => &[
            (Exp, &[F32], &[4, 8, 16], 4096, "40"),
            (Exp, &[F64], &[4, 8, 16], 4096, "15"),
            (Exp, &[F32, F64], &[32, 64, 128], 512, "3"),
            (ExpGradient, &[F32], &[32, 128], 512, "3"),
            (Exp, &[F32, F64], &[2048, 4096], 1, "1.2, 1.1 floors"),
            (Exp, &[F32], &[3], 4_000_000, "3 floors"),
            (LogGradient, &[F32], &[8, 16, 32, 128], 512, "3"),
            (InverseRootGradient, &[F32], &[8, 16, 32, 128], 512, "3"),
            (Polar, &[F16], &[1024], 1, "1.3"),
            (Exp, &[F32, F64], &[4, 256], 1, ""),
            (Exp, &[Tf32], &[4096], 1, ""),
            (Exp, &[F32], &[8192], 1, "1.2, 1.1 floors"),
        ],
    };
    let mut cases = Vec::new();
    for &(work, scalars, sizes, count, goal) in rows {
        for (&scalar, &n) in scalars
            .iter()
            .flat_map(|x| sizes.iter().map(move |n| (x, n)))
        {
            cases.push(Case {
                work,
                scalar,
                n,
                count,
                goal,
                variant: Variant::Usual,
            });
        }
    }
    cases
}

/// The same cases, in each other way that may be quicker for them.
pub fn variants(is_small: bool) -> Vec<Case> {
    use {Variant::*, Work::*};
    let vary = |case: Case| {
        let variants: &[Variant] = match (case.work, case.n, case.count) {
            (Polar, ..) => &[NoHalf, LaterStage, ShortThreads, LongThreads],
            (Exp, 2048, _) => &[ShortThreads, LongThreads],
            (_, _, 1) => &[],
            (Exp, ..=3, _) => &[MemberInBlock, ShortBlocks, LongBlocks],
            (Exp, 4, _) => &[FourRowsInThread, CompiledSize],
            (Exp | LogGradient, ..=16, _) => &[CompiledSize, SmallByCublas],
            (Exp, ..=32, _) => &[NoCublas, ShortThreads, LongThreads],
            (Exp, 128, _) => &[ShortThreads, LongThreads],
            (LogGradient, ..) => &[LaterStage],
            _ => &[],
        };
        let goal = "";
        (variants.iter()).map(move |&variant| Case {
            variant,
            goal,
            ..case
        })
    };
    all(is_small).into_iter().flat_map(vary).collect()
}

impl Scalar {
    pub fn name(self) -> &'static str {
        ["f32", "f64", "tf32", "f16"][self as usize]
    }

    pub fn digits(self) -> i32 {
        [24, 53, 11, 11][self as usize]
    }
}

impl Case {
    /// `None` for the polar factor.
    pub fn function(self) -> Option<Function> {
        match self.work {
            Work::Exp | Work::ExpGradient => Some(Function::Exp),
            Work::LogGradient => Some(Function::Log),
            Work::InverseRootGradient => Some(Function::Power(-0.5)),
            Work::Polar => None,
        }
    }

    pub fn has_gradient(self) -> bool {
        !matches!(self.work, Work::Exp | Work::Polar)
    }

    pub fn rows(self) -> usize {
        self.n * if self.work == Work::Polar { 4 } else { 1 }
    }

    /// Entries with no pattern, which give an n×n matrix a spectral radius near 2. `peers.py` has the same.
    pub fn plain(self) -> Vec<f32> {
        let entry = |k: usize| ((k as f64).powi(2).sin() * (8.0 / self.n as f64).sqrt()) as f32;
        (0..self.rows() * self.n * self.count).map(entry).collect()
    }

    /// For logarithms and roots, G·Gᵀ + I/4 of those, whose condition number is about 60.
    pub fn arguments(self) -> Vec<f32> {
        let (n, plain) = (self.n, self.plain());
        if !matches!(self.work, Work::LogGradient | Work::InverseRootGradient) {
            return plain;
        }
        let row = |index: usize| plain[index * n..][..n].iter();
        let entry = |at: usize| {
            let (i, j) = (at / n, at / (n * n) * n + at % n);
            row(i).zip(row(j)).map(|(x, y)| x * y).sum::<f32>() + 0.25 * f32::from(i == j)
        };
        (0..plain.len()).map(entry).collect()
    }
}

impl fmt::Display for Case {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let names = [
            "exp",
            "exp with gradient",
            "log with gradient",
            "inverse root with gradient",
            "polar",
        ];
        let (work, scalar) = (names[self.work as usize], self.scalar.name());
        write!(
            f,
            "{work}, {scalar}, n = {}, count = {}",
            self.n, self.count
        )?;
        match self.variant {
            Variant::Usual => Ok(()),
            variant => write!(f, ": {variant:?}"),
        }
    }
}
