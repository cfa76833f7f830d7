//! A fitted rational function, as a summary and as JSON.

use super::approximation::figure;
use crate::math::interval::short;
use crate::scheme::fraction::{RationalFit, with_mirrors};
use rug::float::Round::{Down, Up};
use rug::{Complex, Float};
use serde_json::json;
use std::fmt;

const FORM: &str = "scale·Π (x − zero)/(x − pole)";

fn decimal(value: &Float, digits: usize) -> String {
    match value.is_zero() {
        true => "0".to_owned(),
        false => value.to_string_radix(10, Some(digits)),
    }
}

impl fmt::Display for RationalFit {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (count, span, form) = (self.fraction.order(), &self.span, self.form());
        let (kind, difference) = match self.relative {
            true => ("relative", "f(X)⁻¹·r(X) − I"),
            false => ("absolute", "r(X) − f(X)"),
        };
        writeln!(
            formatter,
            "{} on {span}: {count} pole{}",
            self.function,
            if count == 1 { "" } else { "s" }
        )?;
        writeln!(
            formatter,
            "error: at most {} ({kind}, proved in exact arithmetic)",
            figure(&self.error, Up)
        )?;
        writeln!(
            formatter,
            "it bounds ‖{difference}‖₂, for Hermitian X with its eigenvalues in {span}"
        )?;
        if let Some(least) = &self.least {
            writeln!(
                formatter,
                "no function of this type has less than about {}",
                figure(least, Down)
            )?;
        }
        let solves = form.solves.iter().filter(|&&solves| solves).count();
        let (products, rounding) = (form.solves.len() - solves, self.sampled_rounding(0.0_f64));
        writeln!(
            formatter,
            "in f64: {solves} solves and {products} products; rounding costs {rounding:.1e} on samples"
        )?;
        write!(
            formatter,
            "r(x) = {FORM}\nscale {}",
            decimal(&self.fraction.scale, 17)
        )?;
        for (name, roots) in [
            ("zero", &self.fraction.zeros),
            ("pole", &self.fraction.poles),
        ] {
            for root in roots {
                write!(formatter, "\n{name} {}", decimal(root.real(), 17))?;
                if !root.imag().is_zero() {
                    write!(formatter, " ± {}i", decimal(root.imag(), 17))?;
                }
            }
        }
        Ok(())
    }
}

impl RationalFit {
    /// Its zeros and poles as decimal strings of 100 digits, with its claim.
    ///
    /// ```
    /// let json = matfun_gen::fit_rational("sqrt(x)", ["0", "1"], 2, false)?.to_json();
    /// assert!(json.contains(r#""error": "8.5"#) && json.contains(r#""poles""#));
    /// # Ok::<(), matfun_gen::Error>(())
    /// ```
    pub fn to_json(&self) -> String {
        let pair = |root: &Complex| [root.real(), root.imag()].map(|part| decimal(part, 100));
        let list = |roots| Vec::from_iter(with_mirrors(roots).iter().map(pair));
        let value = json!({
            "version": 1,
            "function": self.function,
            "domain": { "interval": self.span.texts },
            "relative": self.relative,
            "error": short(&self.error, Up),
            "form": FORM,
            "scale": decimal(&self.fraction.scale, 100),
            "zeros": list(&self.fraction.zeros),
            "poles": list(&self.fraction.poles),
        });
        format!("{value:#}")
    }
}
