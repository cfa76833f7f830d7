//! Fits the Fermi function, and prints the plot of its error in `docs/reference/fitting.md` as SVG.

use matfun_gen::{Budget, Domain, Goal, Scheme, fit};

const POINTS: u32 = 600;
/// The left and right edges of the plot, the height of its axis, and that of the bound above it.
const FRAME: [f64; 4] = [80.0, 620.0, 120.0, 80.0];

fn value(scheme: &Scheme<f64>, x: f64) -> f64 {
    let combine =
        |list: &[f64], basis: &[f64]| list.iter().zip(basis).map(|(c, b)| c * b).sum::<f64>();
    let mut basis = vec![1.0, x];
    for step in &scheme.steps {
        basis.push(combine(&step.left, &basis) * combine(&step.right, &basis));
    }
    combine(&scheme.outputs[0], &basis)
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let goal = Goal::new("1/(1+exp(8*x))", Domain::interval("-1", "1")?)?;
    let found = fit(&goal, Budget::Tolerance(1e-7))?;
    let (scheme, bound) = (found.scheme(), found.error().ok_or("a fit has a bound")?);
    let [left, right, axis, height] = FRAME;
    let across = |x: f64| left + (right - left) * (x + 1.0) / 2.0;
    let point = |index: u32| {
        let x = (std::f64::consts::PI * f64::from(index) / f64::from(POINTS)).cos();
        let error = value(&scheme, x) - 1.0 / (1.0 + (8.0 * x).exp());
        format!("{:.1},{:.0}", across(x), axis - height * error / bound)
    };
    println!(
        r#"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 640 240" font-family="sans-serif" font-size="13">"#
    );
    println!(r#"<rect width="640" height="240" fill="white"/>"#);
    let products = scheme.steps.len();
    println!(
        r#"<text x="{left}" y="22">p(x) − f(x) for {goal} with {products} products, and the proved bound</text>"#
    );
    for (share, label) in [
        (1.0, format!("{bound:.2e}")),
        (0.0, "0".into()),
        (-1.0, format!("−{bound:.2e}")),
    ] {
        let y = axis - share * height;
        println!(r#"<path d="M{left} {y}H{right}" stroke="gray" stroke-dasharray="4"/>"#);
        println!(
            r#"<text x="{}" y="{}" text-anchor="end">{label}</text>"#,
            left - 6.0,
            y + 4.0
        );
    }
    for x in [-1.0, -0.5, 0.0, 0.5, 1.0] {
        println!(
            r#"<text x="{}" y="224" text-anchor="middle">{x}</text>"#,
            across(x)
        );
    }
    let points: Vec<_> = (0..=POINTS).map(point).collect();
    println!(
        r#"<polyline fill="none" stroke="steelblue" points="{}"/>"#,
        points.join(" ")
    );
    println!("</svg>");
    Ok(())
}
