//! SVG as a tree, which an editor draws without parsing markup, and which can be written as a file.

use std::collections::BTreeMap;
use std::fmt::Write;

use actlang_lang::wording::printable;
use serde::{Deserialize, Serialize};
use unicode_width::UnicodeWidthStr;

/// All text is in one of these, so that its width is known without the font.
const FONTS: &str = "'DejaVu Sans Mono', Menlo, Consolas, monospace";
/// Of a letter, as a part of the font's size.
const LETTER_WIDTH: f64 = 0.602;
/// Of text and lines on a white page, and of text on a piece.
pub const INK: &str = "#1f2328";

#[derive(Clone, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(optional_fields))]
pub struct Element {
    pub tag: String,
    #[cfg_attr(test, ts(type = "Record<string, string>"))]
    pub attributes: BTreeMap<String, String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub text: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub children: Option<Vec<Element>>,
}

impl Element {
    fn new(tag: &str) -> Self {
        Self { tag: tag.to_owned(), attributes: BTreeMap::new(), text: None, children: None }
    }

    pub fn group(children: impl IntoIterator<Item = Self>) -> Self {
        Self { children: Some(children.into_iter().collect()), ..Self::new("g") }
    }

    pub fn rect(x: f64, y: f64, width: f64, height: f64) -> Self {
        Self::new("rect").number("x", x).number("y", y).number("width", width).number("height", height)
    }

    pub fn centred_rect(width: f64, height: f64) -> Self {
        Self::rect(-width / 2.0, -height / 2.0, width, height)
    }

    pub fn path(data: String) -> Self {
        Self::new("path").with("d", data)
    }

    /// It starts at `x`, and `y` is its middle.
    pub fn text(text: &str, x: f64, y: f64, size: f64) -> Self {
        let element = Self { text: Some(printable(text)), ..Self::new("text") };
        // Programs for slides ignore `dominant-baseline`.
        element.number("x", x).number("y", y + size * 0.35).number("font-size", size).with("font-family", FONTS)
    }

    pub fn centred_text(text: &str, x: f64, y: f64, size: f64) -> Self {
        Self::text(text, x, y, size).with("text-anchor", "middle")
    }

    /// The tooltip of its parent.
    pub fn title(lines: &[String]) -> Self {
        let lines: Vec<_> = lines.iter().map(|line| printable(line)).collect();
        Self { text: Some(lines.join("\n")), ..Self::new("title") }
    }

    pub fn with(mut self, attribute: &str, value: impl Into<String>) -> Self {
        self.attributes.insert(attribute.to_owned(), value.into());
        self
    }

    pub fn number(self, attribute: &str, value: f64) -> Self {
        self.with(attribute, rounded(value).to_string())
    }

    pub fn placed(self, x: f64, y: f64, scale: f64) -> Self {
        let scale = if scale == 1.0 { String::new() } else { format!(" scale({})", rounded(scale)) };
        self.with("transform", format!("translate({} {}){scale}", rounded(x), rounded(y)))
    }

    fn write(&self, output: &mut String) {
        *output += &format!("<{}", self.tag);
        for (attribute, value) in &self.attributes {
            let _ = write!(output, " {attribute}=\"{}\"", escaped(value));
        }
        if self.text.is_none() && self.children.is_none() {
            return *output += "/>\n";
        }
        *output += ">";
        *output += &self.text.as_deref().map_or("\n".to_owned(), escaped);
        self.children.iter().flatten().for_each(|child| child.write(output));
        let _ = writeln!(output, "</{}>", self.tag);
    }
}

/// A file that shows `elements` on a white page.
pub fn document(width: f64, height: f64, elements: impl IntoIterator<Item = Element>) -> String {
    let page = Element::rect(0.0, 0.0, width, height).with("fill", "white");
    let root = Element { tag: "svg".to_owned(), ..Element::group(std::iter::once(page).chain(elements)) }
        .with("xmlns", "http://www.w3.org/2000/svg")
        .with("viewBox", format!("0 0 {} {}", rounded(width), rounded(height)))
        .number("width", width)
        .number("height", height)
        .with("color", INK);
    let mut output = String::new();
    root.write(&mut output);
    output
}

pub fn text_width(text: &str, size: f64) -> f64 {
    text.width() as f64 * LETTER_WIDTH * size
}

pub fn rounded(number: f64) -> f64 {
    // Adding 0 turns -0 into 0.
    (number * 100.0).round() / 100.0 + 0.0
}

fn escaped(text: &str) -> String {
    // XML has no way to write the last two.
    let text = text.replace(['\u{fffe}', '\u{ffff}'], "\u{fffd}");
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}
