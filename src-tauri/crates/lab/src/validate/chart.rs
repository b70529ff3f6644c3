//! An experiment's charts, side by side in one SVG.

use std::io::{self, Write};
use std::ops::Range;

use ecotone_world::World;
use plotters::coord::Shift;
use plotters::prelude::*;

const CHART_PX: (u32, u32) = (480, 360);
const CHARTS_PER_ROW: usize = 3;
/// For a sheet that would otherwise have more rows than this.
const CHARTS_PER_WIDE_ROW: usize = 4;
/// Shares of a chart's height: for one line of its legend, and for all but the margin above the data.
const LEGEND_LINE: f64 = 0.058;
const DATA_HEIGHT: f64 = 0.97;
/// A share of the data's extent, left free on each other side.
const MARGIN: f64 = 0.02;
const PALETTE: [(u8, u8, u8); 10] = [
    (31, 119, 180),
    (230, 120, 20),
    (44, 150, 60),
    (205, 45, 45),
    (140, 100, 185),
    (135, 85, 70),
    (220, 110, 185),
    (110, 110, 110),
    (170, 170, 30),
    (20, 175, 195),
];

pub struct Chart {
    title: String,
    axes: [&'static str; 2],
    series: Vec<Series>,
    /// To be rendered into a picture beside the charts.
    pub worlds: Vec<World>,
}

/// A label, a style and the points.
type Series = (String, Style, Vec<(f64, f64)>);

#[derive(Clone, Copy, PartialEq)]
pub enum Style {
    Line,
    Dots,
    /// A thin black line: a fit or a limit.
    Reference,
}

impl Chart {
    pub fn new(title: impl Into<String>, x_axis: &'static str, y_axis: &'static str) -> Self {
        Self { title: title.into(), axes: [x_axis, y_axis], series: Vec::new(), worlds: Vec::new() }
    }

    /// A series with an empty label stays out of the legend.
    pub fn add(&mut self, label: &str, style: Style, points: impl IntoIterator<Item = (f64, f64)>) {
        self.series.push((label.to_owned(), style, points.into_iter().filter(|(x, y)| (x + y).is_finite()).collect()));
    }

    pub fn with(mut self, label: &str, style: Style, points: impl IntoIterator<Item = (f64, f64)>) -> Self {
        self.add(label, style, points);
        self
    }

    pub fn pictured(mut self, world: &World) -> Self {
        self.worlds.push(world.clone());
        self
    }

    /// The extent of one coordinate, with a share of it to spare above.
    fn extent(&self, coordinate: fn(&(f64, f64)) -> f64, spare: f64) -> Range<f64> {
        let values = self.series.iter().flat_map(|(.., points)| points).map(coordinate);
        let (low, high) = values.fold((f64::MAX, f64::MIN), |(low, high), value| (low.min(value), high.max(value)));
        if low < high { low - MARGIN * (high - low)..high + spare * (high - low) } else { 0.0..1.0 }
    }

    fn draw(&self, area: &DrawingArea<SVGBackend, Shift>) -> Result<(), DrawingAreaErrorKind<io::Error>> {
        let labels = self.series.iter().filter(|(label, ..)| !label.is_empty()).count();
        let mut chart = ChartBuilder::on(area)
            .caption(&self.title, ("sans-serif", 17))
            .margin(12)
            .x_label_area_size(38)
            .y_label_area_size(62)
            .build_cartesian_2d(
                self.extent(|point| point.0, MARGIN),
                self.extent(
                    |point| point.1,
                    1.0 / (DATA_HEIGHT - LEGEND_LINE * labels.min(PALETTE.len()) as f64) - 1.0,
                ),
            )?;
        let mut mesh = chart.configure_mesh();
        mesh.max_light_lines(0)
            .x_labels(7)
            .y_labels(7)
            .bold_line_style(BLACK.mix(0.08))
            .label_style(("sans-serif", 13));
        let tick = |value: &f64| format!("{}", (value * 1000.0).round() / 1000.0);
        mesh.x_label_formatter(&tick).y_label_formatter(&tick).x_desc(self.axes[0]).y_desc(self.axes[1]).draw()?;
        let mut colours = PALETTE.iter().cycle().map(|&(red, green, blue)| RGBColor(red, green, blue));
        for (label, style, points) in &self.series {
            let colour = if *style == Style::Reference { BLACK } else { colours.next().unwrap_or(BLACK) };
            let drawn = match style {
                Style::Dots => {
                    chart.draw_series(points.iter().map(|&point| Circle::new(point, 2, colour.mix(0.7).filled())))?
                }
                Style::Line => chart.draw_series(LineSeries::new(points.iter().copied(), colour.stroke_width(2)))?,
                Style::Reference => chart.draw_series(LineSeries::new(points.iter().copied(), colour))?,
            };
            if !label.is_empty() {
                drawn
                    .label(label)
                    .legend(move |(x, y)| PathElement::new([(x, y), (x + 14, y)], colour.stroke_width(2)));
            }
        }
        let mut legend = chart.configure_series_labels();
        legend
            .position(SeriesLabelPosition::UpperLeft)
            .label_font(("sans-serif", 13))
            .legend_area_size(20)
            .margin(6)
            .draw()
    }
}

pub fn write_svg(charts: &[Chart], out: &mut impl Write) -> io::Result<()> {
    let is_wide = charts.len() > CHARTS_PER_ROW * CHARTS_PER_WIDE_ROW;
    let per_row = if is_wide { CHARTS_PER_WIDE_ROW } else { CHARTS_PER_ROW };
    let (rows, columns) = (charts.len().div_ceil(per_row), charts.len().min(per_row));
    let mut svg = String::new();
    {
        let sheet = SVGBackend::with_string(&mut svg, (CHART_PX.0 * columns as u32, CHART_PX.1 * rows as u32))
            .into_drawing_area();
        let areas = sheet.split_evenly((rows, columns));
        let drawn =
            sheet.fill(&WHITE).and_then(|()| charts.iter().zip(&areas).try_for_each(|(chart, area)| chart.draw(area)));
        drawn.and_then(|()| sheet.present()).map_err(io::Error::other)?;
    }
    out.write_all(svg.as_bytes())
}
