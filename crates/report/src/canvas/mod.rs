//! A picture as a list of shapes, from which its SVG and its PNG are both made.
//!
//! The figures are not drawn with a plotting library: kuva is some 95,000 lines to compile, and
//! the figures need labels cut to a measured width, a place for 0 on a log axis, and tens of
//! thousands of translucent edges in a fraction of a second.
//!
//! Lengths are in points (1/72 inch), from the top left corner.

mod font;
mod marker;
mod png;
mod raster;
mod svg;

pub(crate) use font::{Anchor, Font};
pub(crate) use marker::{Marker, Symbol};

pub(crate) type Point = [f32; 2];

/// Red, green and blue.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Colour(pub [u8; 3]);

impl Colour {
    pub(crate) const WHITE: Self = Self::hex(0xffffff);
    pub(crate) const INK: Self = Self::hex(0x1c2128);
    pub(crate) const MUTED: Self = Self::hex(0x59626c);
    pub(crate) const GREY: Self = Self::hex(0xc4c9cf);
    pub(crate) const FAINT: Self = Self::hex(0xe7e9ec);

    pub(crate) const fn hex(code: u32) -> Self {
        Self([(code >> 16) as u8, (code >> 8) as u8, code as u8])
    }

    /// The colour that lies `share` of the way to `other`.
    pub(crate) fn towards(self, other: Self, share: f32) -> Self {
        Self(std::array::from_fn(|channel| {
            let (from, to) = (f32::from(self.0[channel]), f32::from(other.0[channel]));
            (from + (to - from) * share + 0.5) as u8
        }))
    }

    /// A colour for text on this one.
    pub(crate) fn contrasting(self) -> Self {
        let [red, green, blue] = self.0.map(f32::from);
        let dark = 0.299 * red + 0.587 * green + 0.114 * blue < 128.0;
        if dark { Self::WHITE } else { Self::INK }
    }
}

#[derive(Debug, Clone, Copy)]
pub(crate) struct Area {
    pub left: f32,
    pub top: f32,
    pub width: f32,
    pub height: f32,
}

impl Area {
    pub(crate) fn new(left: f32, top: f32, width: f32, height: f32) -> Self {
        Self {
            left,
            top,
            width,
            height,
        }
    }

    pub(crate) fn right(self) -> f32 {
        self.left + self.width
    }

    pub(crate) fn bottom(self) -> f32 {
        self.top + self.height
    }

    /// The point at these shares of the width and, from the bottom, of the height.
    pub(crate) fn at(self, across: f32, up: f32) -> Point {
        [
            self.left + across * self.width,
            self.bottom() - up * self.height,
        ]
    }
}

#[derive(Debug, Clone, Copy)]
pub(crate) struct Pen {
    pub colour: Colour,
    pub width: f32,
    /// The lengths of a dash and of a gap.
    pub dash: Option<[f32; 2]>,
}

impl Pen {
    pub(crate) const fn new(colour: Colour, width: f32) -> Self {
        Self {
            colour,
            width,
            dash: None,
        }
    }

    pub(crate) const fn dashed(self, dash: f32, gap: f32) -> Self {
        Self {
            dash: Some([dash, gap]),
            ..self
        }
    }
}

/// Many thin translucent lines, darker where they cross.
#[derive(Debug, Clone)]
pub(crate) struct Edges {
    pub ends: Vec<[Point; 2]>,
    pub colour: Colour,
    pub width: f32,
    pub opacity: f32,
}

#[derive(Debug, Clone)]
enum Shape {
    Fill(Area, Colour),
    Line(Vec<Point>, Pen),
    Edges(Edges),
    Mark(Point, Marker),
    Text(Point, String, Font),
}

/// Shapes on white, the later over the earlier.
#[derive(Debug, Clone)]
pub(crate) struct Canvas {
    pub width: f32,
    /// Figures are laid out from the top, so this is also where the next part goes.
    pub height: f32,
    shapes: Vec<Shape>,
}

impl Canvas {
    pub(crate) fn new(width: f32) -> Self {
        Self {
            width,
            height: 6.0,
            shapes: Vec::new(),
        }
    }

    pub(crate) fn fill(&mut self, area: Area, colour: Colour) {
        self.shapes.push(Shape::Fill(area, colour));
    }

    pub(crate) fn line(&mut self, points: impl Into<Vec<Point>>, pen: Pen) {
        self.shapes.push(Shape::Line(points.into(), pen));
    }

    pub(crate) fn outline(&mut self, area: Area, pen: Pen) {
        let corners = [
            (0.5, 0.0),
            (1.0, 0.0),
            (1.0, 1.0),
            (0.0, 1.0),
            (0.0, 0.0),
            (0.5, 0.0),
        ];
        self.line(corners.map(|(across, up)| area.at(across, up)), pen);
    }

    pub(crate) fn edges(&mut self, edges: Edges) {
        self.shapes.push(Shape::Edges(edges));
    }

    pub(crate) fn mark(&mut self, centre: Point, marker: Marker) {
        self.shapes.push(Shape::Mark(centre, marker));
    }

    /// Writes `text`, cut to `room`, with the middle of its height at `at`.
    pub(crate) fn text(&mut self, at: Point, text: &str, font: Font, room: f32) {
        let [x, y] = at;
        let drop = 0.36 * font.size;
        let baseline = if font.upwards {
            [x + drop, y]
        } else {
            [x, y + drop]
        };
        self.shapes
            .push(Shape::Text(baseline, font.fitted(text, room), font));
    }

    /// Adds small print below all else, for what a reader of the figure alone has to know.
    pub(crate) fn footnote(&mut self, text: &str) {
        let (font, room) = (Font::NOTE, self.width - 12.0);
        let mut lines: Vec<String> = Vec::new();
        for word in text.split_whitespace() {
            match lines.last_mut() {
                Some(line) if font.width(&format!("{line} {word}")) <= room => {
                    line.extend([" ", word]);
                }
                _ => lines.push(word.to_owned()),
            }
        }
        for line in lines {
            self.text([6.0, self.height + 3.0], &line, font, room);
            self.height += 10.0;
        }
    }
}
