//! Which tables a call takes.

use super::Scalar;
use crate::base::Error;
use crate::scheme::needs::general_slots;
use matfun_tables::{SHIPPED, Tables};

const TOLERANCES: [f64; SHIPPED.len()] = {
    let (mut tolerances, mut index) = ([0.0; SHIPPED.len()], 0);
    while index < SHIPPED.len() {
        tolerances[index] = SHIPPED[index].tolerance;
        index += 1;
    }
    tolerances
};

#[derive(Clone, Copy, Debug)]
pub enum TableChoice {
    /// Those at the unit roundoff of the scalar type.
    OfScalar,
    /// An index. A pointer would link the tables of every function.
    Shipped(usize),
    Custom {
        tables: &'static Tables,
        general_slots: usize,
    },
}

impl TableChoice {
    /// The cheapest that meet the tolerance.
    #[inline]
    pub fn shipped(requested: f64) -> Result<Self, Error> {
        let tightest = TOLERANCES[TOLERANCES.len() - 1];
        let found = TOLERANCES
            .iter()
            .position(|&tolerance| tolerance <= requested && requested < 1.0);
        found.map(Self::Shipped).ok_or(Error::Tolerance {
            requested,
            tightest,
        })
    }

    pub fn custom(tables: &'static Tables) -> Result<Self, Error> {
        let general_slots = general_slots(&tables.single)?.max(general_slots(&tables.double)?);
        Ok(Self::Custom {
            tables,
            general_slots,
        })
    }

    #[inline(always)]
    pub fn general_slots(self) -> usize {
        match self {
            Self::Custom { general_slots, .. } => general_slots,
            _ => 0,
        }
    }

    /// Takes a part of the tables. Each arm reads a constant, so the optimiser keeps that part alone.
    #[inline(always)]
    pub fn pick<T: Scalar, O>(self, part: impl Fn(&'static Tables) -> O) -> O {
        const { assert!(SHIPPED.len() == 7) };
        match self {
            Self::OfScalar => part(T::TABLES),
            Self::Shipped(0) => part(const { SHIPPED[0] }),
            Self::Shipped(1) => part(const { SHIPPED[1] }),
            Self::Shipped(2) => part(const { SHIPPED[2] }),
            Self::Shipped(3) => part(const { SHIPPED[3] }),
            Self::Shipped(4) => part(const { SHIPPED[4] }),
            Self::Shipped(5) => part(const { SHIPPED[5] }),
            Self::Shipped(_) => part(const { SHIPPED[6] }),
            Self::Custom { tables, .. } => part(tables),
        }
    }
}
