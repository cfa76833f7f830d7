//! Leja extensions on [−1, 1] of a multiple point at 0, and their order of use.

use crate::math::number::power;

/// `count` points, each maximising the product of distances to the earlier ones and to 0, which
/// counts `zeros` times. If `mirrored`, each is followed by its negative.
pub fn extension(zeros: usize, count: usize, mirrored: bool) -> Vec<f64> {
    let mut points = vec![1.0, -1.0];
    while points.len() < count {
        let mut ends = [&points[..], &[0.0]].concat();
        ends.sort_by(f64::total_cmp);
        // In each gap the logarithmic derivative falls from +∞ to −∞.
        let peak = |gap: &[f64]| {
            let (mut low, mut high) = (gap[0], gap[1]);
            for _ in 0..56 {
                let x = low.midpoint(high);
                let slope = points.iter().map(|z| 1.0 / (x - z)).sum::<f64>() + zeros as f64 / x;
                if slope > 0.0 { low = x } else { high = x }
            }
            low
        };
        // While the set is symmetric the peaks tie in pairs, and the positive one is taken.
        let symmetric = mirrored || points.len() == 2;
        let height = |x: f64| power(x.abs(), zeros) * distances(x, &points);
        let gaps = ends.windows(2).filter(|gap| !symmetric || gap[0] >= 0.0);
        let best = gaps
            .map(peak)
            .max_by(|&a, &b| height(a).total_cmp(&height(b)));
        let best = best.expect("(0, 1) holds a gap");
        points.push(best);
        if mirrored {
            points.push(-best);
        }
    }
    points.truncate(count);
    points
}

fn distances(x: f64, points: &[f64]) -> f64 {
    points.iter().map(|z| (x - z).abs()).product()
}

/// The order that lets Newton's form stop early: 0, the other points each as far as possible
/// from those before, then the other copies of 0. Mirrored points stay together.
pub fn ordered(zeros: usize, points: &[f64], mirrored: bool) -> Vec<f64> {
    let mut groups: Vec<&[f64]> = points.chunks(1 + usize::from(mirrored)).rev().collect();
    let mut sequence = vec![0.0];
    while let Some(best) = (0..groups.len()).max_by(|&a, &b| {
        distances(groups[a][0], &sequence).total_cmp(&distances(groups[b][0], &sequence))
    }) {
        sequence.extend(groups.remove(best));
    }
    sequence.resize(zeros + points.len(), 0.0);
    sequence
}
