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
const INK: Colour = "#4a5568";
const RULE: Colour = "#e8ecf1";

/// Colours for series that have no meaning of their own, in order of use.
pub const PALETTE: [Colour; 10] = [
    BLUE, ORANGE, "#389a6e", RED, "#8062b8", "#e6c04a", "#62b6d0", "#8c6248", "#e38fb4", "#9cc462",
];

/// Sizes in CSS pixels of a chart that takes half of the page's width, and all of it.
pub const HALF: (u32, u32) = (520, 320);
pub const WIDE: (u32, u32) = (1100, 320);

/// The size of all text, and the usual width of a character at that size.
const FONT_SIZE: f64 = 12.0;
const CHARACTER: f64 = 7.0;

/// The height of a line of text, with the space around it.
const LINE: f64 = 20.0;

/// The length of a tick, and the space between it and its label.
const TICK: f64 = 3.0;

enum Mark {
    Line(Vec<Point>),
    Dashes(Point, Point),
    Dot(Point, u32),
    Area(Vec<Point>),
    Text(Point, String),
}

pub struct Chart {
    size: (u32, u32),
    x: Axis,
    y: Axis,
    marks: Vec<(Mark, Colour)>,
    legend: Vec<(String, Colour)>,
}

impl Chart {
    pub fn new(size: (u32, u32), x: Axis, y: Axis) -> Self {
        Self { size, x, y, marks: Vec::new(), legend: Vec::new() }
    }

    pub fn line(&mut self, points: Vec<Point>, colour: Colour) {
        self.marks.push((Mark::Line(thinned(points, self.size.0 as usize)), colour));
    }

    pub fn dashes(&mut self, from: Point, to: Point, colour: Colour) {
        self.marks.push((Mark::Dashes(from, to), colour));
    }

    /// A dashed line across the whole height.
    pub fn upright(&mut self, x: f64, colour: Colour) {
        self.dashes((x, self.y.low), (x, self.y.high), colour);
    }

    pub fn dot(&mut self, centre: Point, radius: u32, colour: Colour) {
        self.marks.push((Mark::Dot(centre, radius), colour));
    }

    /// A rectangle between two opposite corners.
    pub fn bar(&mut self, from: Point, to: Point, colour: Colour) {
        self.area(vec![from, (to.0, from.1), to, (from.0, to.1)], colour);
    }

    pub fn area(&mut self, outline: Vec<Point>, colour: Colour) {
        self.marks.push((Mark::Area(outline), colour));
    }

    /// Text above and to the right of a point.
    pub fn text(&mut self, at: Point, text: String, colour: Colour) {
        self.marks.push((Mark::Text(at, text), colour));
    }

    /// Names a colour in the legend.
    pub fn key(&mut self, name: impl Into<String>, colour: Colour) {
        self.legend.push((name.into(), colour));
    }

    /// The chart under its title and legend. The legend is HTML so that long names wrap.
    pub fn figure(self, title: &str) -> Markup {
        let plot = Plot::new(&self);
        html! {
            figure.wide[self.size.0 > HALF.0] {
                figcaption { (title) }
                ul.legend {
                    @for (name, colour) in &self.legend {
                        li { i style={ "background:" (colour) } {} (name) }
                    }
                }
                svg role="img" aria-label=(title) font-size=(FONT_SIZE)
                    viewBox={ "0 0 " (self.size.0) " " (self.size.1) } {
                    (plot.horizontal_axis())
                    (plot.vertical_axis())
                    @for (mark, colour) in &self.marks { (plot.draw(mark, colour)) }
                }
            }
        }
    }
}

/// The area between a chart's axes, in pixels from its top left corner.
struct Plot<'a> {
    x: &'a Axis,
    y: &'a Axis,
    left: f64,
    right: f64,
    top: f64,
    bottom: f64,
}

impl<'a> Plot<'a> {
    /// Leaves room for the labels and titles of both axes.
    fn new(chart: &'a Chart) -> Self {
        let title_room = |axis: &Axis| if axis.title.is_empty() { 0.0 } else { LINE };
        let label_room = |axis: &Axis| CHARACTER * (axis.label_width().max(5) + 2) as f64;
        Self {
            x: &chart.x,
            y: &chart.y,
            left: label_room(&chart.y) + title_room(&chart.y),
            // The last label of the horizontal axis may be centred on its very end.
            right: f64::from(chart.size.0) - label_room(&chart.x) / 2.0,
            top: LINE / 2.0,
            bottom: f64::from(chart.size.1) - TICK - LINE - title_room(&chart.x),
        }
    }

    /// To a tenth of a pixel, which keeps a long line short to write.
    fn place(&self, (x, y): Point) -> Point {
        let across = self.left + self.x.share(x) * (self.right - self.left);
        let down = self.bottom - self.y.share(y) * (self.bottom - self.top);
        ((across * 10.0).round() / 10.0, (down * 10.0).round() / 10.0)
    }

    fn points(&self, points: &[Point]) -> String {
        let placed = points.iter().map(|&point| self.place(point));
        placed.map(|(x, y)| format!("{x},{y}")).collect::<Vec<_>>().join(" ")
    }

    fn horizontal_axis(&self) -> Markup {
        let Self { left, right, top, bottom, .. } = *self;
        let baseline = bottom + 2.0 * TICK + FONT_SIZE;
        html! {
            g fill=(INK) text-anchor="middle" {
                @for (value, label) in &self.x.ticks {
                    @let (x, _) = self.place((*value, 0.0));
                    @if self.x.ruled { (rule((x, top), (x, bottom), RULE)) }
                    (rule((x, bottom), (x, bottom + TICK), GREY))
                    text x=(x) y=(baseline) { (label) }
                }
                (rule((left, bottom), (right, bottom), GREY))
                text x=((left + right) / 2.0) y=(baseline + LINE) { (self.x.title) }
            }
        }
    }

    fn vertical_axis(&self) -> Markup {
        let Self { left, right, top, bottom, .. } = *self;
        html! {
            g fill=(INK) text-anchor="end" {
                @for (value, label) in &self.y.ticks {
                    @let (_, y) = self.place((0.0, *value));
                    @if self.y.ruled && y < bottom { (rule((left, y), (right, y), RULE)) }
                    (rule((left - TICK, y), (left, y), GREY))
                    text x=(left - 2.0 * TICK) y=(y) dominant-baseline="central" { (label) }
                }
                (rule((left, top), (left, bottom), GREY))
                text transform="rotate(-90)" x=(-(top + bottom) / 2.0) y=(FONT_SIZE) text-anchor="middle" {
                    (self.y.title)
                }
            }
        }
    }

    fn draw(&self, mark: &Mark, colour: Colour) -> Markup {
        html! {
            @match mark {
                Mark::Line(points) => {
                    polyline points=(self.points(points)) fill="none" stroke=(colour) stroke-width="1.7" {}
                }
                Mark::Dashes(from, to) => {
                    polyline points=(self.points(&[*from, *to])) fill="none" stroke=(colour)
                        stroke-width="1.3" stroke-dasharray="5 3" {}
                }
                Mark::Dot(centre, radius) => {
                    @let (x, y) = self.place(*centre);
                    circle cx=(x) cy=(y) r=(radius) fill=(colour) {}
                }
                Mark::Area(outline) => { polygon points=(self.points(outline)) fill=(colour) {} }
                Mark::Text(at, words) => {
                    @let (x, y) = self.place(*at);
                    text x=(x) y=(y) dx=(TICK) dy=(-TICK) fill=(colour) { (words) }
                }
            }
        }
    }
}

/// A thin line between two pixels.
fn rule(from: Point, to: Point, colour: Colour) -> Markup {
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
        let chart = Chart::new(HALF, Axis::between("", 0.0, 4.0), Axis::between("", -1.0, 1.0));
        let plot = Plot::new(&chart);
        assert_eq!(plot.place((0.0, -1.0)), (plot.left, plot.bottom));
        assert_eq!(plot.place((f64::INFINITY, 7.0)), (plot.right, plot.top));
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
