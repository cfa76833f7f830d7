//! 16-bit entries, which are computed in `f32`.

use crate::api::Scalar;
use crate::api::scalar::Storage;
use half::{bf16, f16};
use matfun_tables::{SHIPPED, Tables};
use num_complex::Complex;

const fn loosest(tolerance: f64) -> &'static Tables {
    let mut index = 0;
    while SHIPPED[index].tolerance > tolerance {
        index += 1;
    }
    SHIPPED[index]
}

macro_rules! sixteen_bits {
    ($($scalar:ident),*) => {$(
        impl Scalar for $scalar {
            type Complex = Complex<f32>;
        }

        impl Storage for $scalar {
            type Working = f32;
            const TABLES: &'static Tables = loosest($scalar::EPSILON.to_f64_const() / 2.0);

            fn to_working(self) -> f32 {
                self.to_f32()
            }

            fn from_working(value: f32) -> Option<Self> {
                Some(Self::from_f32(value)).filter(|narrow| narrow.is_finite() == value.is_finite())
            }
        }
    )*};
}
sixteen_bits!(f16, bf16);
