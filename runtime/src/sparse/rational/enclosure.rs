//! Where the eigenvalues of a stored matrix lie.
//!
//! The field of values of a chain with a drift, or of a network of decays, is far larger than its
//! spectrum, and every part of the difference would have to be ruled out by solves. Two changes that
//! keep the eigenvalues shrink it: dropping the entries that lie on no cycle, and a diagonal
//! similarity that balances opposite entries.
//!
//! Far from normality A also acts as if it had eigenvalues where it has none. That matters most to the
//! right of a spectrum on which exp has decayed, and to the left of one that is near a root's edge. So the
//! region keeps its reach to zero.

use super::lu::Wide;
use crate::base::Error;
use crate::base::memory::{collected, zeroed};
use crate::linalg::components::components;
use crate::sparse::Operator;
use crate::sparse::krylov::probes::Region;
use crate::sparse::operator::Stored;
use faer::c64;

pub fn region<W: Wide>(a: &Stored<W>) -> Result<Region, Error> {
    let mut region = Region::new(a.properties, 0.0);
    if a.properties.is_hermitian() {
        return Ok(region);
    }
    let (n, transpose) = (a.size(), a.transposed()?);
    let felt = [region.real[0].max(0.0), region.real[1].min(0.0)];
    let (along, down) = (
        |i| a.row(i).map(|entry| entry.0),
        |j| transpose.row(j).map(|entry| entry.0),
    );
    let components = components(n, along, down)?.labels;
    let cyclic = Stored::new(n, &|visit| {
        a.visit_entries(&mut |i, j, value| {
            if components[i] == components[j] {
                visit(i, j, value);
            }
        });
    })?;
    let logarithms = balancing(&cyclic)?;
    let balanced = Stored::new(n, &|visit| {
        cyclic.visit_entries(&mut |i, j, value| {
            visit(
                i,
                j,
                value.times_real((logarithms[j] - logarithms[i]).exp()),
            );
        });
    })?;
    // The balanced entries may have overflowed.
    for known in [cyclic.survey(), balanced.survey()].into_iter().flatten() {
        narrow(&mut region, [known.real, known.imaginary]);
    }
    for lines in [&cyclic, &cyclic.transposed()?] {
        by_discs(&mut region, lines);
    }
    for (end, is_short) in [(0, region.real[0] > felt[0]), (1, region.real[1] < felt[1])] {
        if is_short {
            (region.real[end], region.radius) = (
                felt[end],
                region.radius.max((region.centre - felt[end]).norm()),
            );
        }
    }
    Ok(region)
}

fn narrow(region: &mut Region, others: [Option<[f64; 2]>; 2]) {
    for ([low, high], other) in [&mut region.real, &mut region.imaginary]
        .into_iter()
        .zip(others)
    {
        if let Some([least, most]) = other {
            // Rounding may leave two bounds of a point in the wrong order.
            *low = low.max(least).min(*high);
            *high = high.min(most).max(*low);
        }
    }
}

/// Gershgorin's discs of the rows. Those of a Markov generator lie in the one that is leftmost.
fn by_discs<W: Wide>(region: &mut Region, a: &Stored<W>) {
    let disc = |row: usize| {
        let others = a.row(row).filter(|entry| entry.0 != row);
        (
            a.entry(row, row).to_wide(),
            others.map(|entry| entry.1.to_wide().norm()).sum::<f64>(),
        )
    };
    let discs = || (0..a.size()).map(disc);
    let span = |part: fn(c64) -> f64| {
        let ends = discs().map(|(centre, radius)| [part(centre) - radius, part(centre) + radius]);
        ends.reduce(|a, b| [a[0].min(b[0]), a[1].max(b[1])])
    };
    narrow(region, [span(|z| z.re), span(|z| z.im)]);
    let centre = c64::from(discs().fold(f64::INFINITY, |least, disc| least.min(disc.0.re)));
    let radius = discs().fold(0.0_f64, |most, disc| {
        most.max((disc.0 - centre).norm() + disc.1)
    });
    if centre.re + radius < region.centre.re + region.radius {
        (region.centre, region.radius) = (centre, radius);
    }
}

/// log D, such that opposite entries of D⁻¹AD have equal moduli along a spanning forest. For a
/// reversible chain they then have everywhere.
fn balancing<W: Wide>(a: &Stored<W>) -> Result<Vec<f64>, Error> {
    let (mut logarithms, mut seen) = (
        zeroed::<f64>(a.size())?,
        collected(core::iter::repeat_n(false, a.size()))?,
    );
    let mut queue = std::collections::VecDeque::new();
    for root in 0..a.size() {
        if !core::mem::replace(&mut seen[root], true) {
            queue.push_back(root);
        }
        while let Some(i) = queue.pop_front() {
            for (j, value) in a.row(i) {
                let ratio = a.entry(j, i).to_wide().norm() / value.to_wide().norm();
                if ratio.is_normal() && !core::mem::replace(&mut seen[j], true) {
                    logarithms[j] = logarithms[i] + ratio.ln() / 2.0;
                    queue.push_back(j);
                }
            }
        }
    }
    Ok(logarithms)
}
