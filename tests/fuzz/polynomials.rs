//! The generator's parsers may neither panic nor hang.
#![no_main]

use matfun_gen::{Polynomial, RationalFit, Tolerance};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let text = String::from_utf8_lossy(bytes);
    if let Ok(polynomial) = text.parse::<Polynomial>() {
        assert!(polynomial.degree() < text.split(['\n', '\r']).count());
    }
    if let Ok(rational) = text.parse::<RationalFit>() {
        assert!(rational.to_string().contains("pole"));
    }
    if let Ok(tolerance) = text.parse::<Tolerance>() {
        let again: Tolerance = tolerance.to_string().parse().unwrap();
        assert_eq!(again.to_f64(), tolerance.to_f64());
    }
});
