//! A drawing of a minimal DFA, as the shapes that layout-rs has placed.

use std::collections::BTreeMap;
use std::fmt::Write;

use layout::core::base::Orientation;
use layout::core::format::{ClipHandle, RenderBackend};
use layout::core::geometry::{Point, Position};
use layout::core::style::StyleAttr;
use layout::std_shapes::shapes::{Arrow, Element, ShapeKind};
use layout::topo::layout::VisualGraph;
use serde_json::{Value, json};

use crate::front_end::names::Dfa;

/// Nobody could follow a larger drawing, so there are only the counts.
const DRAWN_STATES: usize = 26;
const DRAWN_ARROWS: usize = 48;

/// The page's script draws states of this size.
const DIAMETER: f64 = 28.0;

/// The room around a state. That above it is for its loop.
const HALO: Point = Point { x: 14.0, y: 56.0 };

pub(super) fn describe(dfa: &Dfa) -> Value {
    let mut arrows: BTreeMap<(u32, u32), Vec<u8>> = BTreeMap::new();
    for state in dfa.states() {
        dfa.edges(state)
            .iter()
            .for_each(|edge| arrows.entry((state, edge.target)).or_default().push(edge.symbol));
    }
    json!({
        "stateCount": dfa.len(),
        "acceptingCount": dfa.states().filter(|&state| dfa.is_accepting(state)).count(),
        "edgeCount": arrows.values().map(Vec::len).sum::<usize>(),
        "drawing": (dfa.len() <= DRAWN_STATES && arrows.len() <= DRAWN_ARROWS).then(|| drawing(dfa, &arrows)),
    })
}

/// Loops are left to the page, which puts them above their states.
fn drawing(dfa: &Dfa, arrows: &BTreeMap<(u32, u32), Vec<u8>>) -> Value {
    let mut graph = VisualGraph::new(Orientation::LeftToRight);
    let nodes: Vec<_> = dfa.states().map(|_| graph.add_node(circle())).collect();
    for (&(from, to), symbols) in arrows.iter().filter(|((from, to), _)| from != to) {
        graph.add_edge(Arrow::simple(&label(symbols)), nodes[from as usize], nodes[to as usize]);
    }
    let mut shapes = Shapes::default();
    graph.do_it(false, false, false, &mut shapes);

    let states = dfa.states().zip(nodes).map(|(state, node)| {
        let (x, y) = rounded(graph.pos(node).center());
        let around = arrows.get(&(state, state)).map(|symbols| label(symbols));
        json!({ "x": x, "y": y, "accepts": dfa.is_accepting(state), "loop": around })
    });
    json!({ "states": Value::from_iter(states), "arrows": shapes.arrows, "labels": shapes.labels })
}

fn circle() -> Element {
    let (shape, size) = (ShapeKind::new_circle(""), Point::splat(DIAMETER));
    let element = Element::create(shape, StyleAttr::simple(), Orientation::LeftToRight, size);
    Element { pos: Position::new(Point::zero(), size, Point::zero(), HALO), ..element }
}

/// The rising `symbols`, with a long run of them as its two ends.
fn label(symbols: &[u8]) -> String {
    let shown =
        |&symbol: &u8| if symbol == b' ' { "␣".into() } else { char::from(symbol).to_string() };
    let runs = symbols.chunk_by(|one, next| one + 1 == *next).map(|run| match run {
        [first, _, _, .., last] => format!("{}–{}", shown(first), shown(last)),
        _ => Vec::from_iter(run.iter().map(shown)).join(","),
    });
    Vec::from_iter(runs).join(",")
}

fn rounded(point: Point) -> (i32, i32) {
    (point.x.round() as i32, point.y.round() as i32)
}

#[derive(Default)]
struct Shapes {
    arrows: Vec<Value>,
    labels: Vec<Value>,
}

impl RenderBackend for Shapes {
    fn draw_text(&mut self, middle: Point, text: &str, _: &StyleAttr) {
        let (x, y) = rounded(middle);
        self.labels.extend((!text.is_empty()).then(|| json!({ "x": x, "y": y, "text": text })));
    }

    /// The first pair is a point and the control after it; each other pair is a control and its point.
    fn draw_arrow(
        &mut self,
        path: &[(Point, Point)],
        _: bool,
        (is_backwards, _): (bool, bool),
        _: &StyleAttr,
        _: Option<String>,
        _: &str,
    ) {
        let mut commands = String::new();
        for (index, &(first, second)) in path.iter().enumerate() {
            let ((x1, y1), (x2, y2)) = (rounded(first), rounded(second));
            let _ = match index {
                0 => write!(commands, "M{x1} {y1}C{x2} {y2}"),
                1 => write!(commands, " {x1} {y1} {x2} {y2}"),
                _ => write!(commands, "S{x1} {y1} {x2} {y2}"),
            };
        }
        self.arrows.push(json!({ "path": commands, "isBackwards": is_backwards }));
    }

    // The states are read from the graph itself, and it has no other shapes.
    fn draw_circle(&mut self, _: Point, _: Point, _: &StyleAttr, _: Option<String>) {}
    fn draw_line(&mut self, _: Point, _: Point, _: &StyleAttr, _: Option<String>) {}
    fn draw_rect(
        &mut self,
        _: Point,
        _: Point,
        _: &StyleAttr,
        _: Option<String>,
        _: Option<ClipHandle>,
    ) {
    }

    fn create_clip(&mut self, _: Point, _: Point, _: usize) -> ClipHandle {
        0
    }
}
