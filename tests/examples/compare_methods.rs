//! Prints the table of `docs/reference/methods.md`: each method's error and products on two families.

use fastrand::Rng;
use matfun::{Options, Order};
use matfun_tests::hadamard;
use matfun_tests::published::{METHODS, Named, Subject};

const MATRICES: u32 = 40;

/// For each method the geometric mean and the largest of its errors in u, and its mean products.
fn measure(subject: Subject, methods: &[Option<Named>], largest_block: usize) -> Vec<String> {
    let (mut rng, mut totals) = (Rng::with_seed(1), vec![(0.0, 0.0_f64, 0); methods.len()]);
    for index in 1..=MATRICES {
        let (a, exact) = hadamard::draw(subject, largest_block, f64::from(index), &mut rng);
        for (method, total) in methods.iter().zip(&mut totals) {
            let options = method.map_or(Options::new(), |method| method.with(Options::new()));
            let (results, report) = subject
                .run::<f64>(options, &a, Order::RowMajor)
                .expect("a result");
            let error = results[results.len() - 1].error_from(&exact) / (f64::EPSILON / 2.0);
            *total = (
                total.0 + error.ln(),
                total.1.max(error),
                total.2 + report.products(),
            );
        }
    }
    let count = f64::from(MATRICES);
    let cells = |(logs, worst, products): (f64, f64, u32)| {
        format!(
            "{:.0} | {worst:.0} | {:.1}",
            (logs / count).exp(),
            f64::from(products) / count
        )
    };
    totals.into_iter().map(cells).collect()
}

fn main() {
    println!(
        "| Function | Method | Diagonal: error | worst | products | Jordan: error | worst | products |"
    );
    println!("|---|---|---|---|---|---|---|---|");
    for group in METHODS.chunk_by(|first, second| first.0 == second.0) {
        let subject = group[0].0;
        if matches!(subject, Subject::Wave(_)) {
            // Its eigenvalues should be positive, so these families do not suit it.
            continue;
        }
        let methods: Vec<_> = [None]
            .into_iter()
            .chain(group.iter().map(|entry| Some(entry.1)))
            .collect();
        let jordan = match subject {
            Subject::Unitary => vec![" | | ".to_owned(); methods.len()],
            _ => measure(subject, &methods, 4),
        };
        for ((method, diagonal), jordan) in methods
            .iter()
            .zip(measure(subject, &methods, 1))
            .zip(jordan)
        {
            let name = method.map_or("automatic".to_owned(), |method| format!("`{method:?}`"));
            println!(
                "| {} | {name} | {diagonal} | {jordan} |",
                format!("{subject:?}").to_lowercase()
            );
        }
    }
}
