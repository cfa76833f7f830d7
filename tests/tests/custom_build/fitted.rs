//! A user's program on emitted schemes. Each line has the eigenvalues of one result.

mod root {
    include!("root/scheme.rs");
}
mod sign {
    include!("sign/scheme.rs");
}
mod inverse {
    include!("inverse/scheme.rs");
}
mod rational {
    include!("rational/scheme.rs");
}

fn main() -> Result<(), matfun::Error> {
    for (scheme, least) in [(&root::SCHEME, 0.25), (&sign::SCHEME, -0.25), (&inverse::SCHEME, 0.25), (&rational::SCHEME, 0.25)] {
        // Its eigenvalues are `least` and 1.
        let (mean, gap) = ((1.0 + least) / 2.0, (1.0 - least) / 2.0);
        let a: [[f64; 2]; 2] = [[mean, gap], [gap, mean]];
        let [[mean, gap], _] = matfun::evaluate(&a, matfun::Function::Scheme(scheme))?;
        for outside in [1.02, 1.1, 10.0, 0.2, 0.0, -1.5] {
            let a = [[0.5, 0.25], [0.0, outside]];
            assert_eq!(matfun::evaluate(&a, matfun::Function::Scheme(scheme)), Err(matfun::Error::Spectrum), "{outside}");
        }
        matfun::evaluate(&a.map(|row| row.map(|entry| entry as f32)), matfun::Function::Scheme(scheme))?;
        matfun::evaluate(&[[0.5, 100.0], [0.0, 0.5]], matfun::Function::Scheme(scheme))?;
        println!("{:e} {:e}", mean - gap, mean + gap);
    }
    Ok(())
}
