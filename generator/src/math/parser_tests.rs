//! Seeded property tests of the parsers.

use rug::Rational;

use crate::math::{Polynomial, Tolerance, random::Random};

fn pick<T: Copy>(choices: &[T], random: &mut Random) -> T {
    choices[random.below(choices.len())]
}

/// Coefficients in eighths, and a text that spells each in one of several ways.
fn spelled(random: &mut Random) -> (Vec<Rational>, String) {
    let end = pick(&["\n", "\r\n", "\r", "\n\n", ";\n", " # note\n"], random);
    let mut text = pick(&["", "\u{feff}", "Coefficients\n", "% p\n"], random).to_owned();
    let mut coefficients = Vec::new();
    for _ in 0..=random.below(6) {
        let eighths = 2 * random.below(200) as i32 - 199;
        let value = f64::from(eighths) / 8.0;
        let spellings = [
            format!("{value}"),
            format!("{eighths} / 8"),
            format!("\"{value:+E}\""),
            format!("  {}D-3", eighths * 125).replace("  -", "\u{2212}"),
        ];
        text = text + &spellings[random.below(spellings.len())] + end;
        coefficients.push(Rational::from((eighths, 8)));
    }
    (coefficients, text)
}

#[test]
fn every_spelling_gives_the_exact_coefficients() {
    let random = &mut Random::new(1);
    for _ in 0..2000 {
        let (coefficients, text) = spelled(random);
        let found: Polynomial = text.parse().expect(&text);
        assert_eq!(found.coefficients(), coefficients, "{text:?}");
    }
}

fn damaged(text: &str, random: &mut Random) -> String {
    let symbols: Vec<char> = "0159+-.,;/^eD#%\" \n\rx\u{2212}é".chars().collect();
    let mut text: Vec<char> = text.chars().collect();
    for _ in 0..=random.below(3) {
        let (place, symbol) = (random.below(text.len()), pick(&symbols, random));
        match random.below(2) {
            0 => text.insert(place, symbol),
            _ => text[place] = symbol,
        }
    }
    text.into_iter().collect()
}

#[test]
fn a_damaged_polynomial_is_read_or_refused_with_its_line() {
    let (random, mut refused) = (&mut Random::new(2), 0);
    for _ in 0..10_000 {
        let text = damaged(&spelled(random).1, random);
        if let Err(error) = text.parse::<Polynomial>() {
            let message = error.to_string();
            let is_placed = message.contains("line ") || message.contains("it is empty");
            assert!(is_placed, "{text:?}: {message}");
            refused += 1;
        }
    }
    assert!((1000..9000).contains(&refused), "{refused}");
}

#[test]
fn a_damaged_tolerance_is_refused_or_in_range() {
    let (random, mut accepted) = (&mut Random::new(3), 0);
    for _ in 0..10_000 {
        let text = damaged(pick(&["2^-30", "1.5e-8", "1/1000"], random), random);
        if let Ok(tolerance) = text.parse::<Tolerance>() {
            let range = 0.5_f64.powi(256)..=0.0625;
            assert!(range.contains(&tolerance.to_f64()), "{text:?}");
            accepted += 1;
        }
    }
    assert!((100..9000).contains(&accepted), "{accepted}");
}
