//! A drawing, in the classes of the page's style sheet.

use super::document::Escaped;

pub(super) type Point = [f64; 2];

#[derive(Clone, Copy)]
pub(super) enum Anchor {
    Start,
    Middle,
    End,
}

#[derive(Default)]
pub(super) struct Drawing(String);

impl Drawing {
    pub(super) fn line(&mut self, class: &str, [x1, y1]: Point, [x2, y2]: Point) {
        self.0 += &format!(
            r#"<line class="{class}" x1="{x1:.1}" y1="{y1:.1}" x2="{x2:.1}" y2="{y2:.1}"/>"#
        );
    }

    /// `hint` shows under the pointer.
    pub(super) fn rectangle(
        &mut self,
        class: &str,
        [x, y]: Point,
        [width, height]: Point,
        hint: &str,
    ) {
        let place = format!(r#"x="{x:.1}" y="{y:.1}" width="{width:.1}" height="{height:.1}""#);
        self.0 +=
            &format!(r#"<rect class="{class}" {place}><title>{}</title></rect>"#, Escaped(hint));
    }

    /// The point is on its base line.
    pub(super) fn text(&mut self, class: &str, [x, y]: Point, anchor: Anchor, text: &str) {
        let anchor = match anchor {
            Anchor::Start => "start",
            Anchor::Middle => "middle",
            Anchor::End => "end",
        };
        let place = format!(r#"x="{x:.1}" y="{y:.1}" text-anchor="{anchor}""#);
        self.0 += &format!(r#"<text class="{class}" {place}>{}</text>"#, Escaped(text));
    }

    /// It ends at `[x, y]`, and slopes up to there.
    pub(super) fn sloping_text(&mut self, [x, y]: Point, text: &str) {
        let turn = format!("translate({x:.1} {y:.1}) rotate(-50)");
        self.0 +=
            &format!(r#"<text transform="{turn}" text-anchor="end">{}</text>"#, Escaped(text));
    }

    pub(super) fn finish(self, [width, height]: Point, label: &str) -> String {
        let size = format!(r#"width="{width:.0}" height="{height:.0}""#);
        format!(r#"<svg role="img" aria-label="{}" {size}>{}</svg>"#, Escaped(label), self.0)
    }
}
