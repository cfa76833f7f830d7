//! The known shapes. P stands for any combination of X, ..., X^s, with s the block size.

use super::shape::{Pattern, Shape};

/// A pattern, with the number of coefficients that it can usually match.
#[derive(Clone, Debug)]
pub struct Form {
    pub name: &'static str,
    pattern: Pattern,
    pub order: usize,
}

fn up_to(last: usize) -> Vec<usize> {
    (1..=last).collect()
}

impl Form {
    fn then(
        mut self,
        name: &'static str,
        order: usize,
        left: Vec<usize>,
        right: Vec<usize>,
    ) -> Self {
        self.pattern.push([left, right]);
        Self {
            name,
            order,
            ..self
        }
    }

    /// X², ..., X^s for s ≥ 2, which Horner's rule extends to Paterson and Stockmeyer's method.
    pub fn powers(s: usize) -> Self {
        let pattern = (2..s).map(|power| [vec![power], vec![1]]).collect();
        Self {
            name: "paterson-stockmeyer",
            pattern,
            order: s,
        }
    }

    /// Degree 4s (Sastre 2018): y0 = X^s·P and y1 = (y0 + P)(y0 + P).
    /// For s = 2 and 3 these are the degrees 8 and 12 of Bader, Blanes and Casas (2019).
    pub fn sastre_4s(s: usize) -> Self {
        Self::powers(s)
            .horner(s, s)
            .then("sastre-4s", 4 * s, (2..=s + 1).collect(), up_to(s + 1))
    }

    /// Degree 6s (Sastre 2018): y2 = (y1 + y0 + P)(y0 + P).
    pub fn sastre_6s(s: usize) -> Self {
        Self::sastre_4s(s).then("sastre-6s", 6 * s, up_to(s + 2), up_to(s + 1))
    }

    /// Degree 8s and order 6s + 3, so 15 and 21 (Sastre, Ibáñez and Defez 2019):
    /// y2 = (y1 + y0 + P)(y1 + y0 + P).
    pub fn sastre_nested(s: usize) -> Self {
        Self::sastre_4s(s).then("sastre-nested", 6 * s + 3, up_to(s + 2), up_to(s + 2))
    }

    /// Degree 18 in five products (Bader, Blanes and Casas 2019).
    pub fn bader_18() -> Self {
        Self::powers(3)
            .then("bader", 6, vec![3], vec![3])
            .then("bader", 9, up_to(3), vec![2, 3, 4])
            .then("bader", 18, up_to(5), up_to(5))
    }

    /// The general form: k products have k² − 1 degrees of freedom from k = 3 on.
    /// The second and third steps leave out one redundant coefficient each.
    pub fn general(products: usize) -> Self {
        let step = |last: usize| match last {
            2 => [vec![2], up_to(2)],
            3 => [vec![2, 3], up_to(3)],
            _ => [up_to(last), up_to(last)],
        };
        Self {
            name: "general",
            pattern: (2..=products).map(step).collect(),
            order: (products * products - 1).max(2 * products),
        }
    }

    /// Raises the degree by `extra`, with steps of Horner's rule in X^s.
    pub fn horner(mut self, s: usize, mut extra: usize) -> Self {
        let mut inner = up_to(self.products() + 1);
        while extra > 0 {
            let power = (extra - 1) % s + 1;
            let (name, order) = (self.name, self.order + power);
            self = self.then(name, order, vec![power], inner);
            inner = up_to(s);
            inner.push(self.products() + 1);
            extra -= power;
        }
        self
    }

    /// The forms whose outputs have exactly this degree, the cheapest first.
    pub fn of_degree(degree: usize) -> Vec<Self> {
        let mut forms = Vec::new();
        for s in 2..=degree.min(6) {
            let mut cores = vec![Self::powers(s), Self::sastre_4s(s), Self::sastre_6s(s)];
            cores.extend((s == 3).then(Self::bader_18));
            for core in cores.into_iter().filter(|core| core.order <= degree) {
                let extra = degree - core.order;
                forms.push(core.horner(s, extra));
            }
        }
        forms.sort_by_key(Self::products);
        forms
    }

    /// The forms that reach exactly this degree in this many products, with a factor taking every
    /// element up to some degree (Jarlebring and Lorentzon 2025). Their degrees are an addition chain.
    /// Only those with a degree of freedom for each coefficient are kept.
    pub fn of_chains(degree: usize, products: usize) -> Vec<Self> {
        let mut chains = vec![(vec![1, 2], Pattern::new())];
        for _ in 1..products {
            let mut longer = Vec::new();
            for (degrees, pattern) in &chains {
                let pairs = (0..degrees.len()).flat_map(|i| (0..=i).map(move |j| (i, j)));
                for (i, j) in pairs {
                    let sum = degrees[i] + degrees[j];
                    if degrees.last() < Some(&sum) && sum <= degree {
                        let step = [up_to(i + 1), up_to(j + 1)];
                        longer.push((
                            [&degrees[..], &[sum]].concat(),
                            [&pattern[..], &[step]].concat(),
                        ));
                    }
                }
            }
            chains = longer;
        }
        // Each factor loses one coefficient to its scale, and the first steps lose four more.
        let freedom = |pattern: &Pattern| {
            let factors = pattern.iter().flatten().map(|factor| factor.len() - 1);
            (factors.sum::<usize>() + products + 1).saturating_sub(4)
        };
        chains.retain(|(degrees, pattern)| {
            degrees.last() == Some(&degree) && freedom(pattern) >= degree
        });
        let form = |(_, pattern)| Self {
            name: "jarlebring-lorentzon",
            pattern,
            order: degree,
        };
        chains.into_iter().rev().map(form).collect()
    }

    /// The forms of highest order with this many products, from which a search sets out.
    /// Each is the general form with some coefficients fixed.
    pub fn of_products(products: usize) -> Vec<Self> {
        let mut forms = vec![Self::general(products)];
        if products >= 4 {
            forms.extend([
                Self::sastre_4s(products - 1),
                Self::sastre_nested(products - 2),
            ]);
        }
        forms.extend((products == 5).then(Self::bader_18));
        forms
    }

    pub fn products(&self) -> usize {
        self.pattern.len() + 1
    }

    /// The shape in which this many outputs share the products.
    pub fn shape(&self, outputs: usize) -> Shape {
        Shape::new(&self.pattern, outputs)
    }
}
