//! How each published method chooses its degree and its scaling.

use matfun_tables::methods::Row;

/// Bader, Blanes and Casas look at a higher power once the low ones have fallen by this factor.
const LARGE_DECAY: f64 = 16.0;
/// Roots of successive norms have settled once they differ by this fraction.
const SETTLED: f64 = 0.01;

/// A row, and the number of squarings or doublings.
pub type Choice = (&'static Row, u32);
pub type Rule = fn(&mut Problem) -> Choice;

/// What a rule may know of X.
pub struct Problem<'a> {
    pub rows: &'static [Row],
    /// ‖X‖.
    pub norm: f64,
    /// The norm of the argument, of which X may be the square. A bound on the spectrum that the caller
    /// gave takes the place of the argument's norm here, and above if that is X.
    pub argument_norm: f64,
    /// k ↦ ‖X^k‖^(1/k).
    pub root: &'a mut dyn FnMut(u32) -> f64,
    /// A doubling undoes a division of X by this.
    pub base: f64,
    /// The products of a doubling.
    pub doubling: u32,
}

impl Problem<'_> {
    fn top(&self) -> &'static Row {
        &self.rows[self.rows.len() - 1]
    }

    /// The fewest doublings that bring α within the row's θ.
    fn doublings(&self, alpha: f64, row: &Row) -> u32 {
        ((alpha / row.theta).log2() / self.base.log2())
            .ceil()
            .max(0.0) as u32
    }

    fn scaled(&self, alpha: f64, doublings: u32) -> f64 {
        alpha / self.base.powi(doublings as i32)
    }

    /// Scales for the highest degree, then takes the lowest that covers the scaled α.
    fn lowest_after_scaling(&self, alpha: f64) -> Choice {
        let doublings = self.doublings(alpha, self.top());
        let covers = |row: &&Row| self.scaled(alpha, doublings) <= row.theta;
        (
            self.rows.iter().find(covers).unwrap_or(self.top()),
            doublings,
        )
    }

    /// The fewest products, and among those the fewest doublings.
    fn cheapest(&mut self, alpha: impl Fn(&mut Self, &Row) -> f64) -> Choice {
        let (rows, doubling, top) = (self.rows, self.doubling, self.top());
        let choices = rows.iter().map(|row| {
            let alpha = alpha(self, row);
            (row, self.doublings(alpha, row))
        });
        let cost = |&(row, s): &Choice| (row.scheme.steps.len() as u32 + s * doubling, s);
        choices.min_by_key(cost).unwrap_or((top, 0))
    }

    /// The larger root of the powers k and k + 1.
    fn pair(&mut self, k: u32) -> f64 {
        (self.root)(k).max((self.root)(k + 1))
    }

    /// The doublings that a row needs, by the root of the power of its own degree.
    fn own_doublings(&mut self, row: &Row) -> u32 {
        let alpha = (self.root)(row.degree);
        self.doublings(alpha, row)
    }
}

/// Higham 2005; Sastre and others 2011; Bader and others 2019, Algorithm 1, and 2022.
pub fn by_norm(x: &mut Problem) -> Choice {
    x.lowest_after_scaling(x.norm)
}

/// Bader and others 2022, for a real symmetric matrix.
pub fn by_argument(x: &mut Problem) -> Choice {
    x.lowest_after_scaling(x.argument_norm * x.argument_norm)
}

/// Tung and others 2020, section 5.3: the lowest degree that needs no scaling, or else the cheaper of
/// the two highest.
pub fn by_first_two_powers(x: &mut Problem) -> Choice {
    let (rows, alpha) = (x.rows, |x: &mut Problem, row: &Row| {
        x.pair(row.figures[0] as u32)
    });
    if let Some(row) = rows.iter().find(|row| alpha(x, row) <= row.theta) {
        return (row, 0);
    }
    x.rows = &rows[rows.len() - 2..];
    x.cheapest(alpha)
}

/// Bader, Blanes and Casas 2019, Algorithm 2.
pub fn by_low_powers(x: &mut Problem) -> Choice {
    if x.norm <= x.top().theta {
        return by_norm(x);
    }
    let [second, third, sixth] = [2, 3, 6].map(&mut *x.root);
    let mut alpha = second.max(third);
    if second.min(third).min(sixth) * LARGE_DECAY <= x.norm {
        alpha = alpha.min(second.max((x.root)(9)));
    }
    (x.top(), x.doublings(alpha, x.top()))
}

/// Ruiz and others 2016, Algorithm 2: the first two terms of the backward error decide.
pub fn by_leading_errors(x: &mut Problem) -> Choice {
    let holds = |x: &mut Problem, row: &Row, s: u32| {
        let [first, second] = [1, 2].map(|k| row.degree + k).map(|k| {
            let root = (x.root)(k);
            x.scaled(root, s).powi(k as i32)
        });
        row.figures[0].abs() * first + second <= x.scaled(x.norm, s).max(1.0) * row.figures[1]
    };
    let (rows, top) = (x.rows, x.top());
    if x.norm < rows[0].theta {
        return (&rows[0], 0);
    }
    if let Some(row) = rows[1..].iter().find(|row| holds(x, row, 0)) {
        return (row, 0);
    }
    let alpha = x.pair(top.degree + 1);
    let mut s = x.doublings(alpha, top);
    if s > 0 && holds(x, top, s - 1) {
        s -= 1;
    }
    let below = &rows[rows.len() - 2];
    (if holds(x, below, s) { below } else { top }, s)
}

/// Hargreaves and Higham 2005, Algorithm 3.1; Seydaoğlu and others 2021, for the wave pair.
pub fn cheapest_by_norm(x: &mut Problem) -> Choice {
    x.cheapest(|x, _| x.norm)
}

/// Hargreaves and Higham 2005, Algorithm 5.1; Seydaoğlu and others 2021.
pub fn cheapest_by_argument(x: &mut Problem) -> Choice {
    x.cheapest(|x, _| x.argument_norm * x.argument_norm)
}

/// Alonso and others 2017, Algorithm 1.
pub fn by_top_powers(x: &mut Problem) -> Choice {
    if x.norm <= x.top().theta {
        return by_norm(x);
    }
    let alpha = x.pair(x.top().degree);
    (x.top(), x.doublings(alpha, x.top()))
}

/// Defez and others, Bernoulli series, Algorithm 3.
pub fn by_each_degree(x: &mut Problem) -> Choice {
    let (rows, top) = (x.rows, x.top());
    let choices = rows.iter().map(|row| (row, x.own_doublings(row)));
    choices.min_by_key(|&(_, s)| s).unwrap_or((top, 0))
}

/// The same, Algorithm 4: up to two doublings go if the last term stays below rounding.
pub fn by_last_term(x: &mut Problem) -> Choice {
    let (rows, top) = (x.rows, x.top());
    if let Some(row) = rows.iter().find(|row| x.own_doublings(row) == 0) {
        return (row, 0);
    }
    let (alpha, most) = ((x.root)(top.degree), x.own_doublings(top));
    let term = |s| top.figures[0].abs() * x.scaled(alpha, s).powi(top.degree as i32);
    let fewer = (most.saturating_sub(2)..most)
        .rev()
        .take_while(|&s| term(s) < f64::EPSILON / 2.0);
    (top, fewer.last().unwrap_or(most))
}

/// The same, Algorithm 5: one α serves every degree.
pub fn by_settled_root(x: &mut Problem) -> Choice {
    let mut alpha = (x.root)(x.rows[0].degree);
    for row in &x.rows[1..] {
        let previous = core::mem::replace(&mut alpha, (x.root)(row.degree));
        if (alpha - previous).abs() <= SETTLED * alpha {
            break;
        }
    }
    x.lowest_after_scaling(alpha)
}

/// Defez and others, Hermite series of cosh: products of the norms of the powers that the scheme
/// forms bound those of the first two powers whose error counts.
pub fn cheapest_by_formed_powers(x: &mut Problem) -> Choice {
    x.cheapest(|x, row| {
        let (formed, first) = (
            f64::from(row.degree).sqrt().ceil() as usize,
            row.figures[0] as usize,
        );
        let mut logs = vec![0.0];
        for k in 1..=first + 1 {
            let factors = (1..k.min(formed + 1)).map(|j| logs[j] + logs[k - j]);
            let own = (k <= formed).then(|| (x.root)(k as u32).ln() * k as f64);
            logs.push(factors.chain(own).fold(f64::INFINITY, f64::min));
        }
        (logs[first] / first as f64)
            .max(logs[first + 1] / (first + 1) as f64)
            .exp()
    })
}

/// Al-Mohy and Liu 2025: the least α_r that the order of the error allows.
pub fn cheapest_for_phi(x: &mut Problem) -> Choice {
    x.cheapest(|x, row| {
        let order = 2 * row.degree + if row.theta < 1.0 { 1 } else { x.doubling };
        let allowed = (2..).take_while(|r| r * (r - 1) <= order);
        allowed.map(|r| x.pair(r)).fold(f64::INFINITY, f64::min)
    })
}
