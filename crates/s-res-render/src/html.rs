//! One self-contained page that steps through the panels of a picture.

use crate::scene::Picture;
use crate::svg::{escaped, panel_alone};

/// Pan, zoom and keyboard access for a drawn tree; the explorer's page uses it too.
pub const VIEWER_SCRIPT: &str = include_str!("../assets/viewer.js");
/// The colours of a drawn tree, in light and dark.
pub const VIEWER_STYLE: &str = include_str!("../assets/viewer.css");

pub fn html(picture: &Picture) -> String {
    let mut steps = String::new();
    for row in &picture.rows {
        for panel in &row.panels {
            let arrow = panel
                .arrow
                .split_first()
                .map(|(variable, resolvent)| format!("after {variable}: {}", resolvent.join(" ")));
            let caption: Vec<_> = [Some(panel.caption.clone()), arrow]
                .into_iter()
                .flatten()
                .filter(|part| !part.is_empty())
                .collect();
            let (title, caption) = (escaped(&row.title), escaped(&caption.join(", ")));
            steps += &format!(
                "<template data-title=\"{title}\" data-caption=\"{caption}\">{}</template>\n",
                panel_alone(panel)
            );
        }
    }
    let player =
        include_str!("../assets/player.js").lines().filter(|line| !line.starts_with("import "));
    let script = VIEWER_SCRIPT.to_owned() + &player.collect::<Vec<_>>().join("\n");
    // The steps go in last, so that nothing in a program's text is taken for a placeholder.
    include_str!("../assets/player.html")
        .replace("/*STYLE*/", VIEWER_STYLE)
        .replace("/*SCRIPT*/", &script)
        .replace(
            "<!--STEPS-->",
            &format!("<aside>{}</aside>\n{steps}", escaped(&picture.footer.join(" "))),
        )
}
