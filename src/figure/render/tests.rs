use super::scene::{Item, Rect};
use super::*;
use crate::figure::{Axis, Bar, Layer, Role};

impl Look {
    pub fn for_tests(width: f64, height: f64) -> Self {
        Self { width, height, font_size: 12.0, weight: 1.0, standalone: false, colours: (0..10).collect() }
    }
}

fn unit_plot(title: &str, layer: Layer) -> Figure {
    let mut figure = Figure::plot("test", title, Axis::new("x", 0.0, 1.0), Axis::new("y", 0.0, 1.0));
    figure.add(layer);
    figure
}

#[test]
fn a_line_that_leaves_the_plot_is_cut_and_not_bent() {
    let area = Rect { left: 0.0, top: 0.0, right: 10.0, bottom: 10.0 };
    let line = [(0.0, 5.0), (4.0, 15.0), (8.0, 5.0), (f64::NAN, 0.0), (1.0, 1.0), (2.0, 2.0)];
    let pieces = [vec![(0.0, 5.0), (2.0, 10.0)], vec![(6.0, 10.0), (8.0, 5.0)], vec![(1.0, 1.0), (2.0, 2.0)]];
    assert_eq!(clip::line(&area, &line), pieces);
}

#[test]
fn points_outside_are_counted_and_not_drawn() {
    let figure = unit_plot(
        "",
        Layer::points("darts", Role::Sample, vec![(0.5, 0.5), (2.0, 0.5), (0.5, f64::INFINITY)]),
    );
    let drawn = scene(&figure, None, &Look::for_tests(300.0, 200.0), 1.0);
    assert!(
        drawn.items.iter().any(|(item, _)| matches!(item, Item::Discs { centres, .. } if centres.len() == 1))
    );
    assert!(svg(&drawn).contains("2 outside") && figure.summary().contains("2 outside"));
}

#[test]
fn markup_in_a_title_stays_text_in_svg() {
    let figure = unit_plot("<script>&\u{1}", Layer::horizontal("<b>", Role::Exact, 0.5));
    let text = svg(&scene(&figure, None, &Look { standalone: true, ..Look::for_tests(300.0, 200.0) }, 1.0));
    assert!(text.contains("&lt;script&gt;&amp;") && text.contains("&lt;b&gt;") && !text.contains('\u{1}'));
    assert!(text.starts_with("<svg width=\"300\" height=\"200\""), "{text}");
}

#[test]
fn hovering_over_a_bar_reads_its_span_and_height() {
    let figure = unit_plot("", Layer::bars("draws", Role::Sample, vec![Bar::centred(0.5, 0.5, 0.8)]));
    let look = Look::for_tests(300.0, 200.0);
    assert_eq!(read(&figure, &look, (165.0, 120.0)).unwrap().lines, ["x: 0.25 to 0.75", "y: 0.8"]);
    assert!(read(&figure, &look, (2.0, 2.0)).is_none());
}

#[test]
fn a_moving_layer_waits_then_grows() {
    let layer = Layer::flight(vec![(0.0, 0.0), (1.0, 1.0)], 0.5, 1.0);
    assert_eq!([0.25, 0.75, 1.0].map(|phase| marks::progress(&layer, phase)), [None, Some(0.5), Some(1.0)]);
}
