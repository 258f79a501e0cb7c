//! How much of a report goes on a slide.

use crate::fit::{Licence, Room, Wishes, fitted};
use crate::layout::Layout;
use crate::scene::{Panel, Picture, Source};
use crate::sheet::{PANEL_GAP, WIDTH, arrow_room, height_for};

const FOLDED: &str = "Some of it is folded to fit a slide; --full draws all.";

/// What a picture of answers shows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum View {
    /// Every tree of the S-derivation.
    Derivation,
    Proof,
    /// The first answer's tree after so many transitions.
    Tree(usize),
}

#[derive(Clone, Copy, Default)]
pub struct Framing {
    /// `None` is the derivation where it fits a slide, and else the proof with its transitions.
    pub view: Option<View>,
    /// Nothing is left out.
    pub is_full: bool,
    /// The depth was chosen, so no subtree is folded.
    pub keeps_depth: bool,
    /// Panels are shown one at a time, in a viewer that pans and folds.
    pub is_played: bool,
}

impl Framing {
    pub(crate) fn for_player(self) -> Self {
        Self { is_played: true, view: self.view.or(Some(View::Derivation)), ..self }
    }

    fn licence(self) -> Licence {
        match self {
            Self { is_full: true, .. } | Self { is_played: true, .. } => Licence::Nothing,
            Self { keeps_depth: true, .. } => Licence::Variables,
            _ => Licence::Subtrees,
        }
    }

    /// Fits the panels of each row to a slide, two abreast if there are several.
    pub(crate) fn slide(self, mut picture: Picture) -> Picture {
        let footer = [&picture.footer[..], &[FOLDED.to_owned()]].concat();
        for row in &mut picture.rows {
            let height = height_for(row, &footer);
            let fit = |panel: &Panel, width| {
                fitted(panel, Room { width, height }, self.licence(), &Wishes::default())
            };
            let half = (WIDTH - PANEL_GAP) / 2.0;
            row.panels = match &row.panels[..] {
                panels if panels.len() == 1 || self.is_played => {
                    panels.iter().map(|panel| fit(panel, WIDTH)).collect()
                }
                [first, second] => {
                    // Each gets half, and what the other has no use for.
                    let both = 2.0 * half - arrow_room(second);
                    let second = fit(second, both - Layout::of(&fit(first, both / 2.0)).width);
                    vec![fit(first, both - Layout::of(&second).width), second]
                }
                panels => panels.iter().map(|panel| fit(panel, half - arrow_room(panel))).collect(),
            };
        }
        if picture.panels().any(has_folds) {
            picture.footer = footer;
        }
        picture
    }
}

pub fn has_folds(panel: &Panel) -> bool {
    panel.nodes.iter().any(|node| matches!(node.source, Some(Source::Fold(_) | Source::Group(_))))
}
