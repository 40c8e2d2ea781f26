//! The leading settings, one under the other, with their spread.

use super::factors::{draw_spread, scored, spread_ends};
use super::{Figure, Subject};
use crate::Setting;
use crate::canvas::{Anchor, Area, Canvas, Colour, Font, Marker, Pen, Symbol};
use crate::chart::{Axis, FULL_WIDTH, Frame, Key, legend, palette};
use crate::text::grouped;

const MOST_ROWS: usize = 15;
const ROW_HEIGHT: f32 = 11.5;

pub(super) fn figure(subject: Subject<'_>) -> Option<Figure> {
    let all = scored(&subject.graph.settings);
    let shown = &all[..all.len().min(MOST_ROWS)];
    let best = shown.first()?;
    let mut values: Vec<f64> = shown
        .iter()
        .flat_map(|setting| spread_ends(setting))
        .collect();
    // A distant baseline would squeeze the differences that this figure is for.
    let last = shown[shown.len() - 1].mean;
    let baseline = subject
        .baseline()
        .filter(|&base| base < 2.0 * last || shown.len() == 1);
    values.extend(baseline);
    let axis = Axis::covering(&values);

    let mut canvas = Canvas::new(FULL_WIDTH);
    let room = Font::SMALL.widest(shown.iter().map(|setting| &setting.label), 230.0);
    let left = (room + 14.0).max(30.0);
    let area = Area::new(
        left,
        6.0,
        FULL_WIDTH - left - 16.0,
        shown.len() as f32 * ROW_HEIGHT + 4.0,
    );
    let vertical = |share: f32| [area.at(share, 0.0), area.at(share, 1.0)];
    for tick in axis.ticks.iter().filter(|tick| !tick.label.is_empty()) {
        canvas.line(vertical(tick.share), Pen::new(Colour::FAINT, 0.5));
    }
    let standings = [
        (
            "best",
            Marker::new(Symbol::Star, palette::VERMILION).sized(3.0),
        ),
        (
            "cannot be told from the best",
            Marker::new(Symbol::Circle, palette::BLUE),
        ),
        ("other", Marker::hollow(Symbol::Circle)),
    ];
    let standing = |setting: &Setting| match setting.tied_with_best {
        _ if std::ptr::eq(setting, *best) => 0,
        true => 1,
        false => 2,
    };
    for (row, setting) in shown.iter().enumerate() {
        let y = area.top + (row as f32 + 0.5) * ROW_HEIGHT;
        let place = |value: f64| [area.at(axis.share(value), 0.0)[0], y];
        let marker = standings[standing(setting)].1;
        canvas.line([[left, y], [area.right(), y]], Pen::new(Colour::FAINT, 0.4));
        canvas.text(
            [left - 6.0, y],
            &setting.label,
            Font::SMALL.anchored(Anchor::End),
            room,
        );
        draw_spread(&mut canvas, setting, place, Colour::MUTED);
        canvas.mark(place(setting.mean), marker);
    }
    let mut keys: Vec<Key> = (0..standings.len())
        .filter(|&kind| shown.iter().any(|setting| standing(setting) == kind))
        .map(|kind| Key::marker(standings[kind].0, standings[kind].1))
        .collect();
    if let Some(baseline) = baseline {
        canvas.line(vertical(axis.share(baseline)), Frame::REFERENCE);
        keys.push(Key::line("baseline", Frame::REFERENCE));
    }
    let has_spread = shown.iter().any(|setting| setting.std.is_some());
    let statistic = if has_spread {
        ", mean ± standard deviation"
    } else {
        ""
    };
    axis.draw_below(&mut canvas, area, &format!("{}{statistic}", subject.score));
    let corner = [left.min(170.0), area.bottom() + Frame::FOOT];
    canvas.height = legend(&mut canvas, &keys, corner, FULL_WIDTH - corner[0] - 6.0);

    let which = match (shown.len(), all.len()) {
        (1, _) => "The only setting".to_owned(),
        (shown, all) if shown == all => format!("All {all} settings"),
        (shown, all) => format!("The best {shown} of {} settings", grouped(all)),
    };
    let bars = if has_spread {
        " Bars reach one standard deviation over the seeds to either side."
    } else {
        ""
    };
    let caption = format!("{which}; lower is better.{bars}");
    Some(Figure {
        kind: "ranking",
        title: "The leading settings",
        caption,
        canvas,
    })
}
