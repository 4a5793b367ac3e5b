//! A chart as a list of marks on two axes, drawn as inline SVG.

use maud::{Markup, html};

use super::axis::Axis;

pub type Point = (f64, f64);

/// As CSS spells it.
pub type Colour = &'static str;

pub const BLUE: Colour = "#2b6cb0";
pub const ORANGE: Colour = "#e07b26";
pub const RED: Colour = "#c53b3b";
pub const GREY: Colour = "#a0aab8";
pub const BLACK: Colour = "#000";
pub const INK: Colour = "#4a5568";
const RULE: Colour = "#e8ecf1";

/// Colours for series that have no meaning of their own, in order of use.
pub const PALETTE: [Colour; 10] = [
    BLUE, ORANGE, "#389a6e", RED, "#8062b8", "#e6c04a", "#62b6d0", "#8c6248", "#e38fb4", "#9cc462",
];

/// Sizes in CSS pixels of a chart that takes half of the page's width, and all of it. The width
/// follows the page's; the height and the text do not.
pub const HALF: (u32, u32) = (520, 320);
pub const WIDE: (u32, u32) = (1100, 320);

/// The width of every chart on a telephone.
const NARROW: f64 = 330.0;

/// The size of all text, and the usual width of a character at that size.
const FONT_SIZE: f64 = 12.0;
const CHARACTER: f64 = 7.0;

/// The height of a line of text, with the space around it.
const LINE: f64 = 20.0;

/// The length of a tick, and the space between it and its label.
const TICK: f64 = 3.0;

/// Lines and areas are drawn on a canvas of this width, which is then stretched.
const CANVAS: f64 = 1000.0;

enum Shape {
    Line(Vec<Point>),
    Dashes(Point, Point),
    Dot(Point, u32),
    Area(Vec<Point>),
    /// The whole height between two places, unseen until it is pointed at.
    Strip(f64, f64),
    Text(Point, String),
}

struct Mark {
    shape: Shape,
    colour: Colour,
    hint: Option<String>,
}

pub struct Chart {
    size: (u32, u32),
    x: Axis,
    y: Axis,
    marks: Vec<Mark>,
    legend: Vec<(String, Colour)>,
}

impl Chart {
    pub fn new(size: (u32, u32), x: Axis, y: Axis) -> Self {
        Self { size, x, y, marks: Vec::new(), legend: Vec::new() }
    }

    pub fn line(&mut self, points: Vec<Point>, colour: Colour) {
        self.add(Shape::Line(thinned(points, self.size.0 as usize)), colour);
    }

    pub fn dashes(&mut self, from: Point, to: Point, colour: Colour) {
        self.add(Shape::Dashes(from, to), colour);
    }

    /// A dashed line across the whole height.
    pub fn upright(&mut self, x: f64, colour: Colour) {
        self.dashes((x, self.y.low), (x, self.y.high), colour);
    }

    pub fn dot(&mut self, centre: Point, radius: u32, colour: Colour) {
        self.add(Shape::Dot(centre, radius), colour);
    }

    /// A rectangle between two opposite corners.
    pub fn bar(&mut self, from: Point, to: Point, colour: Colour) {
        self.area(vec![from, (to.0, from.1), to, (from.0, to.1)], colour);
    }

    pub fn area(&mut self, outline: Vec<Point>, colour: Colour) {
        self.add(Shape::Area(outline), colour);
    }

    /// Text above and to the right of a point.
    pub fn text(&mut self, at: Point, text: String, colour: Colour) {
        self.add(Shape::Text(at, text), colour);
    }

    /// What to show when the last mark is pointed at.
    pub fn hint(&mut self, hint: String) {
        if let Some(mark) = self.marks.last_mut() {
            mark.hint = Some(hint);
        }
    }

    /// What to show anywhere between two places on the horizontal axis.
    pub fn hint_between(&mut self, from: f64, to: f64, hint: String) {
        self.add(Shape::Strip(from, to), INK);
        self.hint(hint);
    }

    /// Names a colour in the legend.
    pub fn key(&mut self, name: impl Into<String>, colour: Colour) {
        self.legend.push((name.into(), colour));
    }

    fn add(&mut self, shape: Shape, colour: Colour) {
        self.marks.push(Mark { shape, colour, hint: None });
    }

    /// The chart under its title and legend. The legend is HTML so that long names wrap.
    pub fn figure(self, title: &str) -> Markup {
        let plot = Plot::new(&self);
        let is_stretched = |mark: &&Mark| !matches!(mark.shape, Shape::Dot(..) | Shape::Text(..));
        let (stretched, fixed): (Vec<&Mark>, _) = self.marks.iter().partition(is_stretched);
        html! {
            figure.wide[self.size.0 > HALF.0] {
                figcaption { (title) }
                ul.legend {
                    @for (name, colour) in &self.legend {
                        li { i style={ "background:" (colour) } {} (name) }
                    }
                }
                div style={ "padding:0 " (plot.right) "px 0 " (plot.left) "px" } {
                    svg role="img" aria-label=(title) font-size=(FONT_SIZE) width="100%" height=(self.size.1) {
                        (plot.horizontal_axis())
                        (plot.vertical_axis())
                        svg viewBox={ "0 0 " (CANVAS) " " (self.size.1) } preserveAspectRatio="none" {
                            @for mark in stretched { (plot.draw(mark)) }
                        }
                        @for mark in fixed { (plot.draw(mark)) }
                    }
                }
            }
        }
    }
}

/// The area between a chart's axes. It is as wide as its element, and the labels of the vertical
/// axis hang in the margin.
struct Plot<'a> {
    x: &'a Axis,
    y: &'a Axis,
    /// The margins, in pixels.
    left: f64,
    right: f64,
    /// In pixels from the top.
    top: f64,
    bottom: f64,
}

impl<'a> Plot<'a> {
    /// Leaves room for the labels and titles of both axes.
    fn new(chart: &'a Chart) -> Self {
        let title_room = |axis: &Axis| if axis.title.is_empty() { 0.0 } else { LINE };
        Self {
            x: &chart.x,
            y: &chart.y,
            left: label_room(&chart.y) + title_room(&chart.y),
            // The last label of the horizontal axis may be centred on its very end.
            right: label_room(&chart.x) / 2.0 - CHARACTER,
            top: LINE / 2.0,
            bottom: f64::from(chart.size.1) - TICK - LINE - title_room(&chart.x),
        }
    }

    /// On the canvas, and to a tenth, which keeps a long line short to write.
    fn place(&self, (x, y): Point) -> Point {
        let down = self.bottom - self.y.share(y) * (self.bottom - self.top);
        ((self.x.share(x) * CANVAS * 10.0).round() / 10.0, (down * 10.0).round() / 10.0)
    }

    /// The same outside the canvas, for what must not be stretched.
    fn anchor(&self, point: Point) -> (String, f64) {
        (format!("{:.2}%", 100.0 * self.x.share(point.0)), self.place(point).1)
    }

    fn points(&self, points: &[Point]) -> String {
        let placed = points.iter().map(|&point| self.place(point));
        placed.map(|(x, y)| format!("{x},{y}")).collect::<Vec<_>>().join(" ")
    }

    /// Labels that would touch on a narrow page are `spare`, and hidden there.
    fn horizontal_axis(&self) -> Markup {
        let Self { top, bottom, .. } = *self;
        let baseline = bottom + 2.0 * TICK + FONT_SIZE;
        let apart = match &self.x.ticks[..] {
            [(first, _), (second, _), ..] => self.x.share(*second) - self.x.share(*first),
            _ => 1.0,
        };
        let room = apart * (NARROW - self.left - self.right);
        let stride = ((label_room(self.x) / room).ceil() as usize).max(1);
        let zero = self.x.ticks.iter().position(|(value, _)| *value == 0.0).unwrap_or(0);
        html! {
            g fill=(INK) text-anchor="middle" {
                @for (index, (value, label)) in self.x.ticks.iter().enumerate() {
                    @let (x, _) = self.anchor((*value, 0.0));
                    @if self.x.ruled { (rule((&x, top), (&x, bottom), RULE)) }
                    (rule((&x, bottom), (&x, bottom + TICK), GREY))
                    text.spare[index % stride != zero % stride] x=(x) y=(baseline) { (label) }
                }
                (rule(("0", bottom), ("100%", bottom), GREY))
                text x="50%" y=(baseline + LINE) { (self.x.title) }
            }
        }
    }

    fn vertical_axis(&self) -> Markup {
        let Self { left, top, bottom, .. } = *self;
        html! {
            g fill=(INK) text-anchor="end" {
                @for (value, label) in &self.y.ticks {
                    @let (_, y) = self.place((0.0, *value));
                    @if self.y.ruled && y < bottom { (rule(("0", y), ("100%", y), RULE)) }
                    (rule((&(-TICK).to_string(), y), ("0", y), GREY))
                    text x=(-2.0 * TICK) y=(y) dominant-baseline="central" { (label) }
                }
                (rule(("0", top), ("0", bottom), GREY))
                text transform="rotate(-90)" x=(-(top + bottom) / 2.0) y=(FONT_SIZE - left) text-anchor="middle" {
                    (self.y.title)
                }
            }
        }
    }

    fn draw(&self, Mark { shape, colour, hint }: &Mark) -> Markup {
        let hint = html! { @if let Some(hint) = hint { title { (hint) } } };
        html! {
            @match shape {
                Shape::Line(points) => {
                    polyline points=(self.points(points)) fill="none" stroke=(colour) stroke-width="1.7" { (hint) }
                }
                Shape::Dashes(from, to) => {
                    polyline points=(self.points(&[*from, *to])) fill="none" stroke=(colour)
                        stroke-width="1.3" stroke-dasharray="5 3" { (hint) }
                }
                Shape::Area(outline) => { polygon points=(self.points(outline)) fill=(colour) { (hint) } }
                Shape::Strip(from, to) => {
                    @let [from, to] = [from, to].map(|&x| self.place((x, 0.0)).0);
                    rect x=(from) y=(self.top) width=(format!("{:.1}", to - from)) height=(self.bottom - self.top) { (hint) }
                }
                Shape::Dot(centre, radius) => {
                    @let (x, y) = self.anchor(*centre);
                    circle cx=(x) cy=(y) r=(radius) fill=(colour) { (hint) }
                }
                Shape::Text(at, words) => {
                    @let (x, y) = self.anchor(*at);
                    // Near the right edge there is room only to the left.
                    @let (side, shift) = if self.x.share(at.0) > 0.8 { ("end", -TICK) } else { ("start", TICK) };
                    text x=(x) y=(y) dx=(shift) dy=(-2.0 * TICK) text-anchor=(side) fill=(colour) { (words) }
                }
            }
        }
    }
}

/// The width of an axis's longest label, with the space around it.
fn label_room(axis: &Axis) -> f64 {
    CHARACTER * (axis.label_width().max(3) + 2) as f64
}

/// A thin line between two places.
fn rule(from: (&str, f64), to: (&str, f64), colour: Colour) -> Markup {
    html! { line x1=(from.0) y1=(from.1) x2=(to.0) y2=(to.1) stroke=(colour) {} }
}

/// Keeps the lowest and highest point for each of `columns`, so that a long line keeps its look
/// (a one-day crash included) and the page stays small.
fn thinned(points: Vec<Point>, columns: usize) -> Vec<Point> {
    if points.len() <= 2 * columns {
        return points;
    }
    let mut kept = vec![points[0]];
    for run in points.chunks(points.len().div_ceil(columns)) {
        let by_height = |&a: &usize, &b: &usize| run[a].1.total_cmp(&run[b].1);
        let mut ends = [(0..run.len()).min_by(by_height), (0..run.len()).max_by(by_height)];
        ends.sort();
        kept.extend(ends.into_iter().flatten().map(|index| run[index]));
    }
    kept.extend(points.last());
    kept
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_point_is_placed_by_its_share_of_each_axis() {
        let axis = |low, high| Axis { low, high, ..Axis::numbers("", []) };
        let chart = Chart::new(HALF, axis(0.0, 4.0), axis(-1.0, 1.0));
        let plot = Plot::new(&chart);
        assert_eq!(plot.place((0.0, -1.0)), (0.0, plot.bottom));
        assert_eq!(plot.place((f64::INFINITY, 7.0)), (CANVAS, plot.top));
        assert_eq!(plot.place((2.0, 0.0)).1, (plot.top + plot.bottom) / 2.0);
    }

    #[test]
    fn thinning_keeps_the_ends_and_a_lone_spike() {
        let points: Vec<Point> =
            (0..10_000).map(|x| (f64::from(x), if x == 4321 { -5.0 } else { 1.0 })).collect();
        let kept = thinned(points, 100);
        assert!(kept.len() <= 202 && kept.is_sorted_by_key(|point| point.0));
        assert!(
            [(0.0, 1.0), (4321.0, -5.0), (9999.0, 1.0)].iter().all(|point| kept.contains(point))
        );
    }
}
