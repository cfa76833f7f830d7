//! One exp of a 2×2 array, with std.

fn main() {
    let a = std::hint::black_box([[0.0, 1.0], [-4.0, -0.2]]);
    println!("{:?}", matfun::exp(&a));
}
