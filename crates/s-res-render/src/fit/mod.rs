//! Makes a tree fit a room. One that fits keeps the paper's look. Otherwise it gives up as little
//! as it must: first its looks, by a ladder of economies, and only then the nodes that matter least.

mod economy;
mod interest;
mod wishes;

use economy::{Economy, Excerpt, FOLDING, LADDER, LAST_RESORT};
use interest::Interest;
pub use wishes::{Licence, Wishes};

use crate::layout::Layout;
use crate::scene::Panel;

/// No room holds more nodes than this.
const CROWD: usize = 400;

#[derive(Clone, Copy)]
pub struct Room {
    pub width: f64,
    pub height: f64,
}

impl Room {
    /// Above 1 where something of this size does not fit.
    pub fn strain(self, width: f64, height: f64) -> f64 {
        f64::max(width / self.width.max(1.0), height / self.height.max(1.0))
    }

    fn strain_of(self, panel: &Panel) -> f64 {
        let layout = Layout::of(panel);
        self.strain(layout.width, layout.height)
    }
}

pub fn fitted(panel: &Panel, room: Room, licence: Licence, wishes: &Wishes) -> Panel {
    if panel.is_graph || panel.nodes.is_empty() {
        return panel.clone();
    }
    let children = panel.children();
    let interest = Interest::of(panel, &children, wishes);
    let excerpt = |economy, unfolded, top| {
        let (children, interest) = (&children[..], &interest);
        Excerpt { panel, children, interest, wishes, licence, economy, unfolded, top }.draw()
    };
    let is_hopeless = licence == Licence::Subtrees && interest.inner() > CROWD;
    let whole = (!is_hopeless).then(|| best(room, |economy| excerpt(economy, usize::MAX, None)));
    if let Some((_, drawn)) = whole.filter(|whole| whole.0 <= 1.0 || licence != Licence::Subtrees) {
        return drawn;
    }
    let (least, fits) = (interest.required(), |drawn: Panel| room.strain_of(&drawn) <= 1.0);
    let fits_from = |top| FOLDING.into_iter().any(|economy| fits(excerpt(economy, least, top)));
    // Where even the way down to what must be seen is too much, its upper part goes.
    let way = if wishes.spread.contains(&0) || fits_from(None) {
        Vec::new()
    } else {
        interest.trunk(&children)
    };
    let top = way.get(way.partition_point(|&top| !fits_from(Some(top)))).or(way.last()).copied();
    let counts: Vec<_> = (least..=interest.inner().min(least + CROWD)).collect();
    let most = |economy| counts.partition_point(|&count| fits(excerpt(economy, count, top)));
    let fitting = FOLDING.into_iter().map(most).max().unwrap_or(0);
    let (strain, drawn) =
        best(room, |economy| excerpt(economy, least + fitting.saturating_sub(1), top));
    let bare = (strain > 1.0 && least > 0).then(|| excerpt(LAST_RESORT, least, top));
    bare.filter(|bare| room.strain_of(bare) <= 1.0).unwrap_or(drawn)
}

/// The first economy that fits, or else the one that comes closest, with its strain.
fn best(room: Room, draw: impl Fn(Economy) -> Panel) -> (f64, Panel) {
    let mut best = (f64::MAX, Panel::default());
    for economy in LADDER {
        let drawn = draw(economy);
        let strain = room.strain_of(&drawn);
        if strain < best.0 {
            best = (strain, drawn);
        }
        if strain <= 1.0 {
            break;
        }
    }
    best
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::scene::{Emphasis, Node, Role, Source};

    const SLIDE: Room = Room { width: 1240.0, height: 640.0 };

    fn random_tree(random: &mut fastrand::Rng) -> Panel {
        let (count, reach) = (random.usize(1..700), random.usize(1..40));
        let node = |id: usize| {
            let parent = (id > 0).then(|| random.usize(id.saturating_sub(reach)..id));
            Node::new(parent, Role::Atom, &"f(x), ".repeat(random.usize(1..12)))
        };
        Panel { has_steps: count % 2 == 0, ..Panel::tree((0..count).map(node).collect()) }
    }

    fn shows(panel: &Panel, id: usize) -> bool {
        panel.nodes.iter().any(|node| node.source == Some(Source::Node(id)))
    }

    #[test]
    fn any_tree_folds_into_a_slide_and_says_how_much_is_hidden() {
        for seed in 0..40 {
            let tree = random_tree(&mut fastrand::Rng::with_seed(seed));
            let drawn = fitted(&tree, SLIDE, Licence::Subtrees, &Wishes::default());
            assert!(SLIDE.strain_of(&drawn) <= 1.0, "seed {seed}");
            let shown = (0..tree.nodes.len()).filter(|&id| shows(&drawn, id)).count();
            assert_eq!(shown < tree.nodes.len(), shown < drawn.nodes.len(), "seed {seed}");
        }
    }

    #[test]
    fn the_variable_taken_is_never_folded_away() {
        for seed in 0..20 {
            let mut random = fastrand::Rng::with_seed(seed);
            let mut tree = random_tree(&mut random);
            let taken = random.usize(..tree.nodes.len());
            tree.nodes[taken].emphasis = Emphasis::Taken;
            assert!(shows(&fitted(&tree, SLIDE, Licence::Subtrees, &Wishes::default()), taken));
        }
    }

    #[test]
    fn without_a_licence_every_node_stays() {
        let tree = random_tree(&mut fastrand::Rng::with_seed(1));
        let drawn = fitted(&tree, SLIDE, Licence::Nothing, &Wishes::default());
        assert_eq!(drawn.nodes.len(), tree.nodes.len());
    }
}
