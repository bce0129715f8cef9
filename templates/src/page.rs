//! The web page of `oozly2rs show`: its files, put together as one.

macro_rules! files {
    ($($name:literal),*) => {
        [$(($name, include_str!(concat!("../files/page/", $name)))),*]
    };
}

const FRAME: &str = include_str!("../files/page/page.html");

/// The frame names each of these where it belongs.
const STYLES: [(&str, &str); 1] = files!["page.css"];
const SCRIPTS: [(&str, &str); 12] = files![
    "data.js",
    "dom.js",
    "panes.js",
    "automaton.js",
    "card.js",
    "pointing.js",
    "extents.js",
    "history.js",
    "state.js",
    "conditions.js",
    "timeline.js",
    "player.js"
];

/// The whole page, for `data` in JSON.
pub fn page(data: &str) -> String {
    let mut page = FRAME.to_string();
    for (name, style) in STYLES {
        page = page.replace(
            &format!(r#"<link rel="stylesheet" href="{name}">"#),
            &format!("<style>\n{style}</style>"),
        );
    }
    for (name, script) in SCRIPTS {
        page = page.replace(&format!(r#"<script src="{name}">"#), &format!("<script>\n{script}"));
    }
    // A `<` can only be within a string, and only it can end the element. The data goes in last, so
    // that nothing in it is replaced.
    page.replace("{{data}}", &data.replace('<', r"\u003c"))
}
