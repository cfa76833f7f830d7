//! What the runtime assumes of every rung.

use crate::expansion::number;
use matfun_gen::Rung;
use serde_json::Value;

/// The first step is X·X, no factor holds I, each constant is 1, and a lone output takes the last
/// product as it is.
pub fn assert_contract(rung: &Rung, products: usize) {
    let json: Value = serde_json::from_str(&rung.to_json()).unwrap();
    let [steps, outputs] = ["steps", "outputs"].map(|key| json[key].as_array().unwrap());
    assert_eq!(steps.len(), products, "{rung}");
    for side in ["left", "right"] {
        assert!(number(&steps[0][side][1]) == 1, "{rung}");
        assert!(
            steps.iter().all(|step| number(&step[side][0]) == 0),
            "{rung}"
        );
    }
    assert!(
        outputs.iter().all(|output| number(&output[0]) == 1),
        "{rung}"
    );
    assert!(
        products == 1 || outputs.len() > 1 || number(&outputs[0][products + 1]) == 1,
        "{rung}"
    );
}
