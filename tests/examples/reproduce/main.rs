//! Reruns a table or an experiment of each paper through the public interface, and prints the
//! published figures beside ours. `docs/reference/methods.md` lists the papers.

mod accuracy;
mod exponential;
mod figure;
mod operators;
mod sensitivity;
mod thresholds;
mod trigonometric;

use std::process::ExitCode;

use figure::{Figure, Verdict};

/// A paper's name, what is rerun, and the run.
type Paper = (&'static str, &'static str, fn() -> Vec<Figure>);

#[rustfmt::skip]
const QUICK: &[Paper] = &[
    ("al-mohy-2013", "Tables 3.1 and 3.2: the thresholds of the logarithm; section 8.1: errors", || [sensitivity::al_mohy_2013(), accuracy::al_mohy_2013()].concat()),
    ("al-mohy-2025", "the thresholds of φ₄; gr_30_30: errors", || [exponential::al_mohy_2025(), accuracy::al_mohy_2025()].concat()),
    ("alonso-2017", "Table 1: the thresholds of cos, for ‖A²‖; section 4.1: errors", || [trigonometric::alonso_2017(), accuracy::alonso_2017()].concat()),
    ("bader-2015", "Table 3, and section 6.1 at ε = 1e-3 and tolerance 1e-6", exponential::bader_2015),
    ("bader-2019", "Table 2: the thresholds of the schemes with few products; Figure 2: errors", || [exponential::bader_2019(), accuracy::bader_2019()].concat()),
    ("bader-2022", "section 3 and Table 3: the thresholds for complex and for real H; Example 1: errors", || [trigonometric::bader_2022(), accuracy::bader_2022()].concat()),
    ("caliari-2018", "Table 5.10: the triw matrix", operators::caliari_2018),
    ("caliari-2019", "Table 5: divided differences at tolerance 2^-106", exponential::caliari_2019),
    ("deadman-2015", "Table 2: the condition of exp(2A)·b for gr_30_30", sensitivity::deadman_2015),
    ("deadman-2016", "Table III: identities at the Forsythe matrix", sensitivity::deadman_2016),
    ("defez-2019", "Table 1: the Bernoulli coefficients of degree 25; Tables 2 and 3: errors", || [trigonometric::defez_2019(), accuracy::defez_2019()].concat()),
    ("defez-2022", "Table 1: the Hermite series of cosh at the printed λ; Test 1: errors", || [trigonometric::defez_2022(), accuracy::defez_2022()].concat()),
    ("hargreaves-2005", "Table 3.1, and the involutory matrix of section 4; Figure 4.1: errors", || [trigonometric::hargreaves_2005(), accuracy::hargreaves_2005()].concat()),
    ("higham-2005", "Table 2.3: the thresholds of Padé's approximants; Figure 3.1: errors", || [exponential::higham_2005(), accuracy::higham_2005()].concat()),
    ("higham-2010", "Table A.1: the thresholds of Taylor's polynomials", exponential::higham_2010),
    ("kandolf-2017", "Experiments 1 and 2, on Grcar's matrix", operators::kandolf_2017),
    ("ruiz-2016", "Table 2: the thresholds from two terms of the error; triw: errors", || [exponential::ruiz_2016(), accuracy::ruiz_2016()].concat()),
    ("sastre-2011", "the thresholds of the Hermite series at the printed λ; Table 8: errors", || [exponential::sastre_2011(), accuracy::sastre_2011()].concat()),
    ("seydaoglu-2021", "Tables 1 and 2: the lesser threshold of cos and sin, and the products; Figure 2: errors", || [trigonometric::seydaoglu_2021(), accuracy::seydaoglu_2021()].concat()),
    ("tung-2020", "Table 2: the thresholds of the wave pair; Figure 4: errors", || [trigonometric::tung_2020(), accuracy::tung_2020()].concat()),
];
#[rustfmt::skip]
const SLOW: &[Paper] = &[
    ("beckermann-2018", "Example 2.4: the estimate of the error from three further steps", operators::beckermann_2018),
    ("kandolf-2021", "section 6.1: the sizes of the spaces that reach an error of 1e-8", operators::kandolf_2021),
];

/// Prints each figure, and returns the number that fail.
fn run(&(name, subject, figures): &Paper) -> usize {
    println!(
        "{name}: {subject}\n  {:<44}{:>24}{:>24}  verdict",
        "", "in print", "ours"
    );
    let figures = figures();
    figures.iter().for_each(|figure| println!("  {figure}"));
    println!();
    let fails = |figure: &&Figure| figure.verdict == Verdict::Fails;
    figures.iter().filter(fails).count() + usize::from(figures.is_empty())
}

fn main() -> ExitCode {
    let (wanted, all) = (
        Vec::from_iter(std::env::args().skip(1)),
        [QUICK, SLOW].concat(),
    );
    let is_known = |name: &&String| all.iter().any(|paper| paper.0 == *name);
    if let Some(unknown) = wanted.iter().find(|name| !is_known(name)) {
        let names = Vec::from_iter(all.iter().map(|paper| paper.0)).join("\n  ");
        let usage =
            format!("Usage: cargo xtask reproduce [AUTHOR-YEAR]...\n\nThe papers:\n  {names}");
        if ["--help", "-h"].contains(&unknown.as_str()) {
            println!("{usage}");
            return ExitCode::SUCCESS;
        }
        eprintln!("error: no paper is named `{unknown}`\n\n{usage}");
        return ExitCode::from(2);
    }
    let chosen =
        (all.iter()).filter(|paper| wanted.is_empty() || wanted.iter().any(|name| name == paper.0));
    let failures: usize = chosen.map(run).sum();
    println!("{failures} figures differ without a reason");
    ExitCode::from(u8::from(failures > 0))
}

#[test]
fn the_quick_papers_are_reproduced() {
    assert_eq!(QUICK.iter().map(run).sum::<usize>(), 0);
}

#[test]
fn the_manual_lists_every_paper() {
    let page = include_str!("../../../docs/reference/methods.md");
    let is_listed = |paper: &&Paper| page.contains(&format!("`{}`", paper.0));
    assert_eq!(QUICK.iter().chain(SLOW).filter(is_listed).count(), 22);
}
