//! Answers cases.txt with the modules of the crate `kernels`, which calls.rs lists.

use std::array::from_fn;

/// Nested arrays, as the list of their numbers.
trait Numbers {
    fn read(numbers: &mut dyn Iterator<Item = f64>) -> Self;
    fn list(&self) -> Vec<f64>;
}

macro_rules! numbers {
    ($($real:ty),*) => {$(
        impl Numbers for $real {
            fn read(numbers: &mut dyn Iterator<Item = f64>) -> Self {
                numbers.next().unwrap() as Self
            }
            fn list(&self) -> Vec<f64> {
                vec![f64::from(*self)]
            }
        }
    )*};
}
numbers!(f32, f64);

impl<T: Numbers, const N: usize> Numbers for [T; N] {
    fn read(numbers: &mut dyn Iterator<Item = f64>) -> Self {
        from_fn(|_| T::read(numbers))
    }
    fn list(&self) -> Vec<f64> {
        self.iter().flat_map(T::list).collect()
    }
}

fn answer(name: &str, numbers: &mut dyn Iterator<Item = f64>) -> Result<Vec<f64>, String> {
    let mut answer = None;
    macro_rules! call {
        ($name:ident, $($argument:ident),*) => {
            if name == stringify!($name) {
                $(let $argument = Numbers::read(numbers);)*
                let results = kernels::$name::$name($(&$argument),*);
                answer = Some(results.map(|all| all.list()).map_err(|error| format!("{error:?}")));
            }
        };
    }
    include!("calls.rs");
    answer.unwrap()
}

fn main() {
    for line in std::fs::read_to_string("cases.txt").unwrap().lines() {
        let words = Vec::from_iter(line.split(' '));
        match answer(words[0], &mut words[3..].iter().map(|word| word.parse().unwrap())) {
            Ok(result) => println!("0{}", String::from_iter(result.iter().map(|x| format!(" {x:e}")))),
            Err(error) => {
                let causes = ["NotFinite", "Overflow", "PrecisionLost", "NegativeSize", "OutsideDomain"];
                println!("{}", 1 + causes.iter().position(|&cause| cause == error).unwrap());
            }
        }
    }
}
