//! Times `exp` and `enclose` in turns on one thread, for `enclosures.py`.
//!
//! Each line of the input is a real matrix, entry by entry. The answer is the least seconds of each call, and the
//! largest radius over the largest entry.

use std::hint::black_box;
use std::time::Instant;

use matfun::{Function, Matrix, Options, Order};
use matfun_bench::Outcome;

const ROUNDS: usize = 25;
/// The sum of n³ over the calls of a round.
const WORK: usize = 1 << 20;

fn main() -> Outcome<()> {
    for line in std::io::stdin().lines() {
        let entries: Vec<f64> = (line?.split(' ').map(str::parse)).collect::<Result<_, _>>()?;
        let (n, options) = (entries.len().isqrt(), Options::new().threads(1));
        let a = Matrix::new(n, n, Order::RowMajor, entries)?;
        let found = options.enclose(&a, Function::Exp)?;
        let calls: [&dyn Fn(); 2] = [&|| drop(black_box(options.exp(black_box(&a)))), &|| {
            drop(black_box(options.enclose(black_box(&a), Function::Exp)))
        }];
        let (repeats, mut least) = ((WORK / n.max(16).pow(3)).max(1), [f64::INFINITY; 2]);
        for turn in 0..2 * ROUNDS {
            let start = Instant::now();
            (0..repeats).for_each(|_| calls[turn % 2]());
            least[turn % 2] = least[turn % 2].min(start.elapsed().as_secs_f64() / repeats as f64);
        }
        let largest = |m: &Matrix<f64>| m.as_slice().iter().fold(0.0, |most, x| x.abs().max(most));
        println!(
            "{:e} {:e} {:e}",
            least[0],
            least[1],
            largest(&found.radius) / largest(&found.midpoint)
        );
    }
    Ok(())
}
