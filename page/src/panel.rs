use littoral_messages::{Message, say};

use crate::symbols::{BLUE, Colour, GREEN, INK, ORANGE, SKY, Symbol, VERMILION};

/// An x and a y.
pub type Point = (f64, f64);

/// Each year with its low, middle and high value.
pub type Spans = Vec<(i16, [f64; 3])>;

/// Where a [`Mark`] is.
#[derive(Clone, Debug)]
pub enum Shape {
    /// Each list of points is a line, or an outline if the symbol is a fill.
    Paths(Vec<Vec<Point>>),
    /// Separate points.
    Dots(Vec<Point>),
}

/// One series of a [`Panel`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Mark {
    /// How it is drawn.
    pub symbol: Symbol,
    /// Its entry in the legend, if it has one.
    pub label: Message,
    /// Where it is.
    pub shape: Shape,
    /// Each dot's area, in units of a usual one, if they differ.
    pub areas: Vec<f64>,
    /// What is written beside each dot, where there is room.
    pub names: Vec<Message>,
}

/// One set of axes.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Panel {
    /// Shown above it.
    pub title: Message,
    /// What x measures.
    pub x_label: Message,
    /// What y measures.
    pub y_label: Message,
    /// Names for rows at y = 0, 1, 2…, drawn from the top down.
    pub rows: Vec<Message>,
    /// Whether x is a year or a count, and so has only whole labels.
    pub whole_x: bool,
    /// The same of y.
    pub whole_y: bool,
    /// Whether y may start away from zero.
    pub close_up: bool,
    /// What is drawn, in order.
    pub marks: Vec<Mark>,
}

impl Panel {
    /// Empty axes.
    pub fn new(x_label: impl Into<Message>, y_label: impl Into<Message>) -> Self {
        Self { x_label: x_label.into(), y_label: y_label.into(), ..Self::default() }
    }

    /// With years along x.
    pub fn yearly(y_label: impl Into<Message>) -> Self {
        Self::new(say!(year), y_label).counting()
    }

    /// With years along x, and whole numbers such as ages along y.
    pub fn yearly_grid(y_label: impl Into<Message>) -> Self {
        Self { whole_y: true, close_up: true, ..Self::yearly(y_label) }
    }

    /// With named rows in place of a y axis.
    pub fn with_rows(x_label: Message, rows: impl IntoIterator<Item = Message>) -> Self {
        Self { rows: rows.into_iter().collect(), ..Self::new(x_label, "") }
    }

    /// With only whole labels along x.
    pub fn counting(self) -> Self {
        Self { whole_x: true, ..self }
    }

    /// With a y axis that need not reach zero.
    pub fn close_up(self) -> Self {
        Self { close_up: true, ..self }
    }

    /// With a title.
    pub fn titled(self, title: impl Into<Message>) -> Self {
        Self { title: title.into(), ..self }
    }

    fn mark(mut self, symbol: Symbol, label: Message, shape: Shape) -> Self {
        self.marks.push(Mark { symbol, label, shape, areas: Vec::new(), names: Vec::new() });
        self
    }

    /// One line.
    pub fn line(
        self,
        symbol: Symbol,
        label: impl Into<Message>,
        points: impl IntoIterator<Item = Point>,
    ) -> Self {
        self.mark(symbol, label.into(), Shape::Paths(vec![points.into_iter().collect()]))
    }

    /// The area between two lines, from each x with its low and high y.
    pub fn band(
        self,
        symbol: Symbol,
        label: impl Into<Message>,
        spans: impl IntoIterator<Item = (f64, f64, f64)>,
    ) -> Self {
        let (lows, highs): (Vec<_>, Vec<_>) =
            spans.into_iter().map(|(x, low, high)| ((x, low), (x, high))).unzip();
        self.line(symbol, label, lows.into_iter().chain(highs.into_iter().rev()))
    }

    /// Separate points.
    pub fn dots(
        self,
        symbol: Symbol,
        label: impl Into<Message>,
        points: impl IntoIterator<Item = Point>,
    ) -> Self {
        self.mark(symbol, label.into(), Shape::Dots(points.into_iter().collect()))
    }

    /// Circles, each with its area in units of a usual one.
    pub fn bubbles(
        mut self,
        symbol: Symbol,
        label: impl Into<Message>,
        bubbles: impl IntoIterator<Item = (Point, f64)>,
    ) -> Self {
        let (points, areas) = bubbles.into_iter().unzip();
        let shape = Shape::Dots(points);
        self.marks.push(Mark { symbol, label: label.into(), shape, areas, names: Vec::new() });
        self
    }

    /// Separate points, each with its name. Where names would overlap, the earlier is written.
    pub fn named_dots(
        mut self,
        symbol: Symbol,
        label: impl Into<Message>,
        dots: impl IntoIterator<Item = (Point, Message)>,
    ) -> Self {
        let (points, names) = dots.into_iter().unzip();
        let shape = Shape::Dots(points);
        self.marks.push(Mark { symbol, label: label.into(), shape, areas: Vec::new(), names });
        self
    }

    /// Separate straight lines.
    pub fn segments(
        self,
        symbol: Symbol,
        label: impl Into<Message>,
        ends: impl IntoIterator<Item = [Point; 2]>,
    ) -> Self {
        self.mark(symbol, label.into(), Shape::Paths(ends.into_iter().map(Vec::from).collect()))
    }

    /// Rectangles, each from two opposite corners.
    pub fn boxes(
        self,
        symbol: Symbol,
        label: impl Into<Message>,
        corners: impl IntoIterator<Item = [Point; 2]>,
    ) -> Self {
        let outline = |[a, b]: [Point; 2]| vec![a, (a.0, b.1), b, (b.0, a.1)];
        self.mark(symbol, label.into(), Shape::Paths(corners.into_iter().map(outline).collect()))
    }

    /// The line of equality, as far as the marks so far reach.
    pub fn one_to_one(self, symbol: Symbol) -> Self {
        let end = self.points().map(|(x, y)| x.max(*y)).fold(0.0, f64::max);
        self.segments(symbol, say!(equal), [[(0.0, 0.0), (end, end)]])
    }

    /// An estimate in each year, within its 95% interval.
    pub fn ribbon(self, spans: &Spans) -> Self {
        let ends = spans.iter().map(|(year, [low, _, high])| (f64::from(*year), *low, *high));
        self.band(Symbol::Fill(SKY, 0.4), say!(interval), ends).middle(BLUE, say!(estimate), spans)
    }

    /// The estimates alone.
    pub fn middle(self, colour: Colour, label: impl Into<Message>, spans: &Spans) -> Self {
        let points = spans.iter().map(|(year, [_, middle, _])| (f64::from(*year), *middle));
        self.line(Symbol::Line(colour, 6), label, points)
    }

    /// The intervals alone, each as an upright line.
    pub fn whiskers(self, symbol: Symbol, label: impl Into<Message>, spans: &Spans) -> Self {
        let ends = spans
            .iter()
            .map(|(year, [low, _, high])| [*low, *high].map(|end| (f64::from(*year), end)));
        self.segments(symbol, label, ends)
    }

    /// Named reference levels, across the years of `spans`.
    pub fn levels(self, levels: &[(Message, f64)], spans: &Spans) -> Self {
        let ends = || spans.first().into_iter().chain(spans.last()).map(|span| f64::from(span.0));
        let lines = levels.iter().zip([GREEN, ORANGE, VERMILION, INK].into_iter().cycle());
        lines.fold(self, |panel, ((name, level), colour)| {
            panel.line(Symbol::Dashes(colour, 4), name, ends().map(|year| (year, *level)))
        })
    }

    /// Every point that can be drawn.
    pub fn points(&self) -> impl Iterator<Item = &Point> {
        let lists = self.marks.iter().flat_map(|mark| match &mark.shape {
            Shape::Paths(paths) => paths.as_slice(),
            Shape::Dots(points) => std::slice::from_ref(points),
        });
        lists.flatten().filter(|(x, y)| x.is_finite() && y.is_finite())
    }
}
