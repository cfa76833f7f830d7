//! The roots of a polynomial.

use rug::{Complex, Float};

/// The roots of a real polynomial that are not below the real axis, by Laguerre's method and deflation.
pub fn upper_roots(polynomial: &[Float]) -> Vec<Complex> {
    let bits = polynomial[0].prec();
    let mut rest = Vec::from_iter(polynomial.iter().map(|c| Complex::with_val(bits, c)));
    let mut roots = Vec::new();
    let size = |z: &Complex| Float::with_val(53, z.abs_ref());
    while rest.len() > 1 {
        // Deflation keeps the digits of roots of all sizes if it takes the small ones first.
        let least = Some(size(&rest[0]) / size(&rest[1])).filter(Float::is_finite);
        let start = least.unwrap_or_else(|| Float::with_val(53, 1)) >> 4u32;
        let (degree, mut z) = (rest.len() as u32 - 1, Complex::with_val(bits, (0, start)));
        for round in 1..bits {
            let [mut value, mut slope, mut bend] = [(); 3].map(|()| Complex::new(bits));
            for c in rest.iter().rev() {
                bend = bend * &z + &slope;
                slope = slope * &z + &value;
                value = value * &z + c;
            }
            let spread = slope.clone().square() * (degree - 1) - bend * &value * (2 * degree);
            let spread = (spread * (degree - 1)).sqrt();
            let [plus, minus] = [slope.clone() + &spread, slope - spread];
            let step = value * degree
                / if size(&plus) > size(&minus) {
                    plus
                } else {
                    minus
                };
            // A shortened step breaks a cycle.
            z -= step.clone() / if round % 8 == 0 { 2 + round / 8 % 3 } else { 1 };
            if size(&step) << (bits / 3) <= size(&z) {
                break;
            }
        }
        for k in (1..rest.len() - 1).rev() {
            let carried = rest[k + 1].clone() * &z;
            rest[k] += carried;
        }
        rest.remove(0);
        if z.imag().clone().abs() << (bits / 4) < size(&z) {
            *z.mut_imag() = Float::new(bits);
        }
        if *z.imag() >= 0 {
            roots.push(z);
        }
    }
    roots
}
