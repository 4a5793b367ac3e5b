//! A chart as a list of marks on two axes, drawn to inline SVG by `plotters`.

use anyhow::Result;
use maud::{Markup, PreEscaped, html};
use plotters::element::DashedPathElement;
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

use super::axis::Axis;

pub type Point = (f64, f64);

pub const BLUE: RGBColor = RGBColor(0x2b, 0x6c, 0xb0);
pub const ORANGE: RGBColor = RGBColor(0xe0, 0x7b, 0x26);
pub const RED: RGBColor = RGBColor(0xc5, 0x3b, 0x3b);
pub const GREY: RGBColor = RGBColor(0xa0, 0xaa, 0xb8);
const INK: RGBColor = RGBColor(0x4a, 0x55, 0x68);
const RULE: RGBColor = RGBColor(0xe8, 0xec, 0xf1);

/// Colours for series that have no meaning of their own, in order of use.
pub const PALETTE: [RGBColor; 10] = [
    BLUE,
    ORANGE,
    RGBColor(0x38, 0x9a, 0x6e),
    RED,
    RGBColor(0x80, 0x62, 0xb8),
    RGBColor(0xe6, 0xc0, 0x4a),
    RGBColor(0x62, 0xb6, 0xd0),
    RGBColor(0x8c, 0x62, 0x48),
    RGBColor(0xe3, 0x8f, 0xb4),
    RGBColor(0x9c, 0xc4, 0x62),
];

/// Sizes in CSS pixels of a chart that takes half of the page's width, and all of it.
pub const HALF: (u32, u32) = (520, 320);
pub const WIDE: (u32, u32) = (1100, 320);

/// `plotters` rounds to whole units, so a chart is drawn this much larger than it is shown.
const ZOOM: u32 = 3;

enum Mark {
    Line(Vec<Point>),
    Dashes(Point, Point),
    Dot(Point, u32),
    Bar(Point, Point),
    Area(Vec<Point>),
    Text(Point, String),
}

pub struct Chart {
    size: (u32, u32),
    x: Axis,
    y: Axis,
    marks: Vec<(Mark, RGBColor)>,
    legend: Vec<(String, RGBColor)>,
}

impl Chart {
    pub fn new(size: (u32, u32), x: Axis, y: Axis) -> Self {
        Self { size, x, y, marks: Vec::new(), legend: Vec::new() }
    }

    pub fn line(&mut self, points: Vec<Point>, colour: RGBColor) {
        self.marks.push((Mark::Line(thinned(points, self.size.0 as usize)), colour));
    }

    pub fn dashes(&mut self, from: Point, to: Point, colour: RGBColor) {
        self.marks.push((Mark::Dashes(from, to), colour));
    }

    /// A dashed line across the whole height.
    pub fn upright(&mut self, x: f64, colour: RGBColor) {
        self.dashes((x, self.y.low), (x, self.y.high), colour);
    }

    pub fn dot(&mut self, centre: Point, radius: u32, colour: RGBColor) {
        self.marks.push((Mark::Dot(centre, radius), colour));
    }

    /// A rectangle between two opposite corners.
    pub fn bar(&mut self, from: Point, to: Point, colour: RGBColor) {
        self.marks.push((Mark::Bar(from, to), colour));
    }

    pub fn area(&mut self, outline: Vec<Point>, colour: RGBColor) {
        self.marks.push((Mark::Area(outline), colour));
    }

    /// Text above and to the right of a point.
    pub fn text(&mut self, at: Point, text: String, colour: RGBColor) {
        self.marks.push((Mark::Text(at, text), colour));
    }

    /// Names a colour in the legend.
    pub fn key(&mut self, name: impl Into<String>, colour: RGBColor) {
        self.legend.push((name.into(), colour));
    }

    /// The chart under its title and legend. The legend is HTML so that long names wrap.
    pub fn figure(self, title: &str) -> Result<Markup> {
        Ok(html! {
            figure.wide[self.size.0 > HALF.0] {
                figcaption { (title) }
                ul.legend {
                    @for (name, RGBColor(red, green, blue)) in &self.legend {
                        li { i style={ "background:rgb(" (red) "," (green) "," (blue) ")" } {} (name) }
                    }
                }
                div role="img" aria-label=(title) { (PreEscaped(self.svg()?)) }
            }
        })
    }

    fn svg(&self) -> Result<String> {
        let mut svg = String::new();
        self.draw(
            &SVGBackend::with_string(&mut svg, (self.size.0 * ZOOM, self.size.1 * ZOOM))
                .into_drawing_area(),
        )?;
        // HTML needs no namespace, and without it the page holds no address at all.
        Ok(svg.replacen(r#" xmlns="http://www.w3.org/2000/svg""#, "", 1))
    }

    fn draw(&self, canvas: &DrawingArea<SVGBackend, plotters::coord::Shift>) -> Result<()> {
        let font = |colour| ("sans-serif", 15 * ZOOM).into_font().color(colour);
        let title_room = |axis: &Axis| if axis.title.is_empty() { 0 } else { 20 };
        let mut plot = ChartBuilder::on(canvas)
            .margin_top(10 * ZOOM)
            .margin_right(4 * self.x.label_width().max(6) as u32 * ZOOM)
            .x_label_area_size((24 + title_room(&self.x)) * ZOOM)
            .y_label_area_size(
                (7 * self.y.label_width().max(5) as u32 + 14 + title_room(&self.y)) * ZOOM,
            )
            .build_cartesian_2d(self.x.clone(), self.y.clone())?;

        let mut mesh = plot.configure_mesh();
        mesh.bold_line_style(RULE.stroke_width(ZOOM)).axis_style(GREY.stroke_width(ZOOM));
        mesh.set_all_tick_mark_size(3 * ZOOM)
            .label_style(font(&INK))
            .x_desc(&self.x.title)
            .y_desc(&self.y.title);
        if !self.x.ruled {
            mesh.disable_x_mesh();
        }
        if !self.y.ruled {
            mesh.disable_y_mesh();
        }
        mesh.draw()?;

        let area = plot.plotting_area();
        for (mark, colour) in &self.marks {
            match mark {
                Mark::Line(points) => {
                    area.draw(&PathElement::new(points.as_slice(), colour.stroke_width(5)))
                }
                Mark::Dashes(from, to) => area.draw(&DashedPathElement::new(
                    [*from, *to],
                    5 * ZOOM,
                    3 * ZOOM,
                    colour.stroke_width(4),
                )),
                Mark::Dot(centre, radius) => {
                    area.draw(&Circle::new(*centre, radius * ZOOM, colour.filled()))
                }
                Mark::Bar(from, to) => area.draw(&Rectangle::new([*from, *to], colour.filled())),
                Mark::Area(outline) => {
                    area.draw(&Polygon::new(outline.as_slice(), colour.filled()))
                }
                Mark::Text(at, text) => {
                    let style = font(colour).pos(Pos::new(HPos::Left, VPos::Bottom));
                    area.draw(
                        &(EmptyElement::at(*at)
                            + Text::new(text.clone(), (4 * ZOOM as i32, 0), style)),
                    )
                }
            }?;
        }
        Ok(canvas.present()?)
    }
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
