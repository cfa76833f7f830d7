use super::*;
use crate::math::number::dot;

/// The products of the scheme in `text`, and its value at 1/2.
fn read(text: &str) -> (usize, f64) {
    let scheme = any_format(text).unwrap().scheme.map(Float::to_f64);
    let (_, outputs) = scheme.run([1.0, 0.5], dot, |left, right| left * right);
    (scheme.steps.len(), outputs[0])
}

#[test]
fn triples_read_the_same_however_they_are_listed() {
    let quintic = |[a, b, c]: [f64; 3], x: f64| a * x + b * x.powi(3) + c * x.powi(5);
    let value = quintic([2.0, -1.5, 0.5], quintic([3.5, -4.75, 2.0], 0.5));
    for text in [
        "3.5 -4.75 2\n2 -1.5 0.5",
        "a,b,c\r\n3.5,-4.75,2\r\n\r\n2,-1.5,.5\r\n",
        "Schedule 2\ra;b;c\r3,5;\u{2212}4,75;2\r2;-1,5;0,5\r",
        "COEFFS = [\n  (3.5, -4.75, 2), # first\n  (2, -3/2, 5e-1),\n]",
        "c\tb\ta\n2\t-4.75\t3.5\n0.5\t-1.5\t2\n",
        "[[3.5,-4.75,2],[2,-1.5,0.5]]",
        "[\n [\n  3.5,\n  -4.75,\n  2\n ],\n [\n  2,\n  -1.5,\n  0.5\n ]\n]",
        "{{3.5, -4.75, 2}, {2, -1.5, 0.5}};",
    ] {
        let (products, found) = read(text);
        assert!(products == 6 && (found - value).abs() < 1e-15, "{text}");
    }
}

#[test]
fn a_graph_is_read_with_its_combinations_merged() {
    let text = "%# (1 + 2A)·A − I/4\n\ngraph_coeff_type=\"Complex{BigFloat}\";\n\
        coeff1=1.0 + 0.0i;\ncoeff2=2.0e+00 - 0.0e-3i;\nL=coeff1*I+coeff2*A;\nB=L*A;\noutput0=L\n\
        coeff1=-0.5;\ncoeff2=1.0;\ncoeff3=0.25;\nY=coeff1*I+coeff2*B+coeff3*I;\noutput1=Y\n";
    assert_eq!(read(text), (1, 0.75));
    assert_eq!(read("1\n2\n4"), (1, 3.0));
}

#[test]
fn refusals_name_the_line_and_the_cause() {
    let many = "1 2 3\n".repeat(22);
    let steps = r#""steps": [{"left": [0, 1], "right": [0, 1]}]"#;
    for (text, cause) in [
        ("1 2 3\n1 2\n", "line 2: expected the three"),
        ("1 2 3\n1 x 3\n", "line 2: \"x\""),
        ("l 2 3\n1 2 3\n", "line 1: \"l\""),
        ("#DIV/0!,2,3\n1,2,3\n", "line 1: \"#DIV/0!\""),
        ("1 2 3 4\n", "found 4"),
        (&many, "line 22: more than 21"),
        ("B=A\\A;\noutput0=B", "line 1: it solves"),
        ("coeff1=0.0 + 1.0i;\n", "complex"),
        ("B=A*C;\noutput0=B", "\"C\" is not defined"),
        ("coeff1=1;\nB=A*A;", "no output"),
        ("coeff1=NaN;\n", "\"NaN\""),
        ("1\n1e4000\n", "in size"),
        (r#"{"steps": ["#, "not JSON"),
        (r#"{"version": 2}"#, "version is \"2\""),
        (&format!(r#"{{{steps}, "output": [0, 1]}}"#), "must list 3"),
        (
            &format!(r#"{{{steps}, "output": [0, 1, "inf"]}}"#),
            "\"inf\"",
        ),
        (
            &format!(r#"{{{steps}, "products": 2, "output": [0, 1, 1]}}"#),
            "`products`",
        ),
        (
            &format!(
                r#"{{{steps}, "output": [0, 1, 1],
                    "composition": {{"kind": "sign", "stages": [{{"steps": [], "output": [1, 1]}}]}}}}"#
            ),
            "not the same scheme",
        ),
    ] {
        let message = any_format(text).unwrap_err().to_string();
        assert!(message.contains(cause), "{text}: {message}");
    }
}
