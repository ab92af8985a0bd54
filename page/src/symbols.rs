//! Colours, and the ways in which a mark is drawn.

/// Red, green and blue.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Colour(pub u8, pub u8, pub u8);

/// The first of Okabe and Ito's palette, which readers with any colour vision can tell apart.
pub const BLUE: Colour = Colour(0, 114, 178);
/// Of the same palette.
pub const VERMILION: Colour = Colour(213, 94, 0);
/// Of the same palette.
pub const SKY: Colour = Colour(86, 180, 233);
/// Of the same palette.
pub const ORANGE: Colour = Colour(230, 159, 0);
/// Of the same palette.
pub const GREEN: Colour = Colour(0, 158, 115);
/// The colour of text.
pub const INK: Colour = Colour(34, 34, 34);
/// For backgrounds.
pub const PALE: Colour = Colour(205, 205, 205);
/// Viridis, light to dark, so that order survives in grey.
pub const SEQUENCE: [Colour; 5] = [
    Colour(214, 200, 20),
    Colour(94, 201, 98),
    Colour(33, 145, 140),
    Colour(59, 82, 139),
    Colour(68, 1, 84),
];

/// How something is drawn, on a figure and in its legend.
#[derive(Clone, Copy, Debug)]
pub enum Symbol {
    /// A line of this width.
    Line(Colour, u32),
    /// A broken line of this width.
    Dashes(Colour, u32),
    /// A filled circle.
    Dot(Colour),
    /// An open circle.
    Ring(Colour),
    /// An area of this opacity.
    Fill(Colour, f64),
}
