//! The stored starting points, `generator/starts.txt`.
//!
//! An entry is the command that finds it, the order of contact, and one line for each factor and
//! output. Coefficients are in the optimiser's variable and leave out I.

use crate::error::Error;
use crate::fit::optimiser::Candidate;
use crate::math::Tolerance;
use crate::scheme::forms::Form;
use std::fmt;

/// The file as it was when the generator was built.
const BUILT_IN: &str = include_str!("../../starts.txt");
const HEADER: &str = "# Written by `cargo xtask search`. Each entry opens with the command that finds it from nothing.";

/// One starting point.
#[derive(Clone, Debug)]
pub struct Start {
    pub function: String,
    pub tolerance: Tolerance,
    pub seed: u64,
    pub candidate: Candidate,
}

impl Start {
    pub fn products(&self) -> usize {
        self.candidate.scheme.steps.len()
    }

    /// The command that finds this start again.
    pub fn command(&self) -> String {
        format!(
            "cargo xtask search {} --products {} --tolerance {} --seed {} --attempts 1",
            self.function,
            self.products(),
            self.tolerance,
            self.seed
        )
    }

    fn parse(entry: &str) -> Option<Self> {
        let mut lines = entry.lines();
        let words: Vec<_> = lines
            .next()?
            .strip_prefix("cargo xtask search ")?
            .split(' ')
            .collect();
        let [
            function,
            "--products",
            products,
            "--tolerance",
            tolerance,
            "--seed",
            seed,
            "--attempts",
            "1",
        ] = words[..]
        else {
            return None;
        };
        let products: usize = products.parse().ok()?;
        let order: usize = lines.next()?.strip_prefix("order ")?.parse().ok()?;
        let lists: Vec<_> = lines.collect();
        let outputs = lists
            .len()
            .checked_sub(products.checked_mul(2)?)
            .filter(|&count| count > 0 && products > 0)?;
        let numbers = lists
            .iter()
            .flat_map(|list| ["0"].into_iter().chain(list.split(' ')));
        let numbers: Vec<f64> = numbers
            .map(|word| word.parse().ok())
            .collect::<Option<_>>()?;
        let (form, mut next) = (Form::general(products), numbers.iter());
        let shape = form.shape(outputs);
        let complete = numbers.len() == shape.coefficients().count() && order <= form.order;
        let scheme = shape.map(|_| next.next().copied().unwrap_or_default());
        complete.then_some(Self {
            function: function.to_owned(),
            tolerance: tolerance.parse().ok()?,
            seed: seed.parse().ok()?,
            candidate: Candidate { scheme, order },
        })
    }
}

impl fmt::Display for Start {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Candidate { scheme, order } = &self.candidate;
        writeln!(formatter, "{}\norder {order}", self.command())?;
        for list in scheme.lists() {
            let words: Vec<_> = list[1..].iter().map(|c| format!("{c:?}")).collect();
            writeln!(formatter, "{}", words.join(" "))?;
        }
        Ok(())
    }
}

/// The entries of a file.
pub fn parse(text: &str) -> Result<Vec<Start>, Error> {
    let text = text.replace('\r', "");
    let entries = text.split("\n\n").map(str::trim);
    let parse_entry = |entry: &str| {
        Start::parse(entry).ok_or_else(|| Error::Malformed {
            what: "generator/starts.txt",
            reason: format!(
                "delete the entry `{}` and search again",
                entry.lines().next().unwrap_or_default()
            ),
        })
    };
    entries
        .filter(|entry| !entry.is_empty() && *entry != HEADER)
        .map(parse_entry)
        .collect()
}

/// The built-in starts of one function and number of products, the tightest tolerance first.
pub fn built_in(function: &str, products: usize) -> Result<Vec<Start>, Error> {
    let mut stored = parse(BUILT_IN)?;
    stored.retain(|start| start.function == function && start.products() == products);
    Ok(stored)
}

/// The file of these entries, in a fixed order.
pub fn print(mut starts: Vec<Start>) -> String {
    starts.sort_by_key(|start| {
        (
            start.function.clone(),
            start.products(),
            start.tolerance.value().clone(),
        )
    });
    starts.iter().fold(format!("{HEADER}\n"), |text, start| {
        format!("{text}\n{start}")
    })
}
