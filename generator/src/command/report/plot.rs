//! Line plots as inline SVG.

use std::ops::RangeInclusive;

const WIDTH: f64 = 520.0;
const HEIGHT: f64 = 320.0;
/// Left, right, top and bottom.
const MARGINS: [f64; 4] = [62.0, 18.0, 12.0, 44.0];
/// Colours that readers with colour blindness can tell apart.
const COLOURS: [&str; 6] = [
    "#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#555555",
];
const SAMPLES: i32 = 600;

/// An axis over whole numbers, which are exponents of ten if it is logarithmic.
pub struct Axis {
    pub label: &'static str,
    pub range: RangeInclusive<i32>,
    pub logarithmic: bool,
}

impl Axis {
    /// Where `position` lies, from 0 to 1.
    fn share(&self, position: f64) -> f64 {
        let (start, end) = (*self.range.start(), *self.range.end());
        (position - f64::from(start)) / f64::from(end - start)
    }

    fn ticks(&self) -> impl Iterator<Item = (f64, String)> {
        let step = self.range.clone().count().div_ceil(9);
        self.range.clone().step_by(step).map(|tick| {
            let text = if self.logarithmic {
                format!("1e{tick}")
            } else {
                tick.to_string()
            };
            (self.share(tick.into()), text)
        })
    }
}

/// A name and the function to draw.
pub type Curve<'a> = (String, Box<dyn Fn(f64) -> f64 + 'a>);

/// A figure with its caption and legend.
pub fn figure(caption: &str, x: &Axis, y: &Axis, curves: &[Curve<'_>]) -> String {
    let [left, right, top, bottom] = MARGINS;
    let (width, height) = (WIDTH - left - right, HEIGHT - top - bottom);
    let mut svg = String::new();
    for (share, text) in x.ticks() {
        let at = left + share * width;
        svg += &format!(
            "<path class='grid' d='M{at:.1} {top}v{height}'/><text x='{at:.1}' y='{}' text-anchor='middle'>{text}</text>",
            top + height + 16.0
        );
    }
    for (share, text) in y.ticks() {
        let at = top + (1.0 - share) * height;
        svg += &format!(
            "<path class='grid' d='M{left} {at:.1}h{width}'/><text x='{}' y='{:.1}' text-anchor='end'>{text}</text>",
            left - 6.0,
            at + 4.0
        );
    }
    let (mut lines, mut legend) = (String::new(), String::new());
    for ((name, function), colour) in curves.iter().zip(COLOURS.iter().cycle()) {
        let point = |sample: i32| {
            let share = f64::from(sample) / f64::from(SAMPLES);
            let position =
                f64::from(*x.range.start()) * (1.0 - share) + f64::from(*x.range.end()) * share;
            let value = function(if x.logarithmic {
                10f64.powf(position)
            } else {
                position
            });
            let level = y.share(if y.logarithmic { value.log10() } else { value });
            // Points far outside are pulled in, and the inner picture clips them.
            let level = if level.is_nan() {
                2.0
            } else {
                level.clamp(-1.0, 2.0)
            };
            format!("{:.1},{:.1} ", share * width, (1.0 - level) * height)
        };
        let points: String = (0..=SAMPLES).map(point).collect();
        lines += &format!("<polyline stroke='{colour}' points='{points}'/>");
        legend += &format!("<span><b style='background:{colour}'></b>{name}</span> ");
    }
    format!(
        "<figure><figcaption>{caption}</figcaption><svg viewBox='0 0 {WIDTH} {HEIGHT}' role='img' aria-label='{caption}'>{svg}\
         <svg x='{left}' y='{top}' width='{width}' height='{height}'>{lines}</svg>\
         <text x='{}' y='{}' text-anchor='middle'>{}</text>\
         <text transform='translate(13 {}) rotate(-90)' text-anchor='middle'>{}</text></svg><p>{legend}</p></figure>\n",
        left + width / 2.0,
        HEIGHT - 6.0,
        x.label,
        top + height / 2.0,
        y.label
    )
}
