//! Draws a figure: the title on top, the panels in a grid, the legend to their right and the notes below.

use plotters::coord::Shift;
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

use super::{Curve, Figure, Mark, Panel, points_of};
use crate::text::distinct;

type Area<'a> = DrawingArea<SVGBackend<'a>, Shift>;
type Drawn<T = ()> = Result<T, DrawingAreaErrorKind<std::io::Error>>;
type Pixel = (i32, i32);

const INK: RGBColor = RGBColor(34, 34, 34);
const FAINT_INK: RGBColor = RGBColor(95, 95, 95);
const GRID: RGBColor = RGBColor(228, 228, 228);

const MARGIN: i32 = 18;
const TIME_OUT_OFFSET: i32 = 8;
const TITLE_HEIGHT: u32 = 46;
const LEGEND_WIDTH: u32 = 200;
const LEGEND_LINE: u32 = 24;
const NOTE_LINE: u32 = 19;
/// A generous width of one character of a note, in pixels.
const NOTE_CHARACTER: u32 = 7;

pub(super) fn svg(figure: &Figure) -> Drawn<String> {
    let (columns, (panel_width, panel_height)) = match figure.panels.len() {
        1 => (1, (760, 470)),
        2 | 4 => (2, (430, 360)),
        _ => (3, (380, 340)),
    };
    let rows = figure.panels.len().div_ceil(columns);
    let legend = legend_entries(figure);
    let width = columns as u32 * panel_width + LEGEND_WIDTH;
    let body_height = (rows as u32 * panel_height).max((legend.len() as u32 + 1) * LEGEND_LINE);
    let note_length = ((width - 2 * MARGIN as u32) / NOTE_CHARACTER) as usize;
    let notes: Vec<_> = figure.notes.iter().flat_map(|note| textwrap::wrap(note, note_length)).collect();
    let height = TITLE_HEIGHT + body_height + (notes.len() as u32 + 1) * NOTE_LINE;

    let mut svg = String::new();
    {
        let page = SVGBackend::with_string(&mut svg, (width, height)).into_drawing_area();
        page.fill(&WHITE)?;
        page.draw_text(&figure.title, &lettering(22, &INK), (MARGIN, TITLE_HEIGHT as i32 / 2))?;
        let (body, footer) = page.margin(TITLE_HEIGHT, 0, 0, 0).split_vertically(body_height);
        let (grid, side) = body.split_horizontally(width - LEGEND_WIDTH);
        for (panel, area) in figure.panels.iter().zip(grid.split_evenly((rows, columns))) {
            draw_panel(&area, panel)?;
        }
        draw_legend(&side, &legend)?;
        for (note, line) in notes.iter().zip(0..) {
            footer.draw_text(note, &lettering(15, &FAINT_INK), (MARGIN, 12 + line * NOTE_LINE as i32))?;
        }
        page.present()?;
    }
    Ok(svg)
}

fn lettering(size: u32, colour: &'static RGBColor) -> TextStyle<'static> {
    ("sans-serif", size).into_font().color(colour).pos(Pos::new(HPos::Left, VPos::Center))
}

fn draw_panel(area: &Area, panel: &Panel) -> Drawn {
    let mut builder = ChartBuilder::on(area);
    builder.margin(10).x_label_area_size(48).y_label_area_size(88);
    if let Some(title) = &panel.title {
        builder.caption(title, ("sans-serif", 17, &INK));
    }
    let mut chart = builder.build_cartesian_2d(panel.x.clone(), panel.y.clone())?;
    let mut mesh = chart.configure_mesh();
    mesh.bold_line_style(GRID).axis_style(FAINT_INK).label_style(("sans-serif", 15, &INK));
    mesh.axis_desc_style(("sans-serif", 16, &INK)).x_desc(&panel.x.title).y_desc(&panel.y.title).draw()?;

    let origin = area.get_base_pixel();
    let mut time_outs = Vec::new();
    for curve in &panel.curves {
        let pixels = curve.points.iter().map(|point| chart.backend_coord(&(point.x, point.y)));
        let points: Vec<(Pixel, Mark)> =
            pixels.zip(&curve.points).map(|((x, y), point)| ((x - origin.0, y - origin.1), point.mark)).collect();
        // No line leads to a point that is not a measurement.
        for stretch in points.split(|(_, mark)| matches!(mark, Mark::TimedOut | Mark::NoSolution)) {
            draw_line(area, stretch.iter().map(|(pixel, _)| *pixel).collect(), curve)?;
        }
        for ((mut x, y), mark) in points {
            // Solvers that share a time limit would hide each other's marks.
            if mark == Mark::TimedOut {
                let earlier = time_outs.iter().filter(|&&taken| taken == (x, y)).count();
                time_outs.push((x, y));
                x += TIME_OUT_OFFSET * earlier as i32;
            }
            draw_mark(area, (x, y), mark, curve.colour)?;
        }
    }
    Ok(())
}

fn draw_line(area: &Area, pixels: Vec<Pixel>, curve: &Curve) -> Drawn {
    let style = curve.colour.stroke_width(2);
    match (pixels.len(), curve.dashed) {
        (0 | 1, _) => Ok(()),
        (_, true) => DashedLineSeries::new(pixels, 6, 4, style).into_iter().try_for_each(|dashes| area.draw(&dashes)),
        (_, false) => area.draw(&PathElement::new(pixels, style)),
    }
}

fn draw_mark(area: &Area, (x, y): Pixel, mark: Mark, colour: RGBColor) -> Drawn {
    match mark {
        Mark::Corner => Ok(()),
        Mark::Measured => area.draw(&Circle::new((x, y), 4, colour.filled())),
        Mark::NoSolution => area.draw(&Cross::new((x, y), 5, colour.stroke_width(2))),
        Mark::TimedOut => {
            let outline = [(x, y + 4), (x - 6, y + 4), (x, y - 7), (x + 6, y + 4), (x, y + 4)];
            area.draw(&PathElement::new(outline, colour.stroke_width(2)))
        }
    }
}

enum Entry<'a> {
    Curve(&'a Curve),
    Mark(Mark, &'static str),
}

fn legend_entries(figure: &Figure) -> Vec<Entry<'_>> {
    let curves = || figure.panels.iter().flat_map(|panel| &panel.curves).filter(|curve| !curve.points.is_empty());
    let names = distinct(curves().map(|curve| &curve.name));
    let named = names.into_iter().filter_map(|name| curves().find(|curve| curve.name == *name)).map(Entry::Curve);
    let is_used =
        |mark| figure.panels.iter().flat_map(|panel| points_of(&panel.curves)).any(|point| point.mark == mark);
    let marks = [(Mark::TimedOut, "timed out"), (Mark::NoSolution, "no solution found")];
    named
        .chain(marks.into_iter().filter(|(mark, _)| is_used(*mark)).map(|(mark, name)| Entry::Mark(mark, name)))
        .collect()
}

fn draw_legend(area: &Area, entries: &[Entry]) -> Drawn {
    for (entry, line) in entries.iter().zip(1..) {
        let y = line * LEGEND_LINE as i32;
        let name = match entry {
            Entry::Curve(curve) => draw_line(area, vec![(8, y), (34, y)], curve).map(|()| curve.name.as_str())?,
            Entry::Mark(mark, name) => draw_mark(area, (21, y), *mark, FAINT_INK).map(|()| *name)?,
        };
        area.draw_text(name, &lettering(16, &INK), (42, y))?;
    }
    Ok(())
}
