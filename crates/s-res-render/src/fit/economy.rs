//! The ways of saving room, and the excerpt of a tree that each gives.

use super::interest::{Interest, Rank};
use super::wishes::{Licence, Wishes};
use crate::scene::{Emphasis, LINE, Link, NOTE_LINE, Node, Panel, Place, Role, Source, wrapped};
use crate::words::counted;

/// A longer stack goes on in another column.
const COLUMN: usize = 10;
/// A run of steps is skipped only if it has at least this many.
const RUN: usize = 3;

#[derive(Clone, Copy)]
pub struct Economy {
    /// Sibling variables stand under each other.
    stacks: bool,
    /// How many children of a node are shown; the others fold into a group.
    siblings: usize,
    /// An or-node does not repeat its parent and its children.
    is_brief: bool,
    is_tight: bool,
    line: usize,
    /// A step's remark stands on the line of its label.
    is_inline: bool,
    /// After so many steps with no alternatives, the rest of such a run is skipped.
    steps: usize,
}

const NATURAL: Economy = Economy {
    stacks: false,
    siblings: usize::MAX,
    is_brief: false,
    is_tight: false,
    line: LINE,
    is_inline: false,
    steps: usize::MAX,
};
const STACKED: Economy = Economy { stacks: true, ..NATURAL };
const GROUPED: Economy = Economy { siblings: 8, ..STACKED };
const BRIEF: Economy = Economy { is_brief: true, is_tight: true, siblings: 6, ..STACKED };
const INLINE: Economy = Economy { is_inline: true, line: 70, ..BRIEF };
const SKIPPING: Economy = Economy { steps: 0, siblings: 4, ..BRIEF };

/// From the least loss to the greatest.
pub const LADDER: [Economy; 19] = [
    NATURAL,
    Economy { line: 30, ..NATURAL },
    STACKED,
    GROUPED,
    Economy { is_tight: true, ..GROUPED },
    BRIEF,
    Economy { line: 70, ..BRIEF },
    INLINE,
    Economy { line: 30, ..BRIEF },
    Economy { line: 20, ..BRIEF },
    Economy { line: 20, siblings: 4, ..BRIEF },
    Economy { line: 14, ..BRIEF },
    Economy { steps: 8, ..INLINE },
    Economy { steps: 4, ..INLINE },
    Economy { steps: 2, ..SKIPPING },
    SKIPPING,
    Economy { line: 30, ..SKIPPING },
    Economy { line: 20, siblings: 3, ..SKIPPING },
    Economy { line: 14, siblings: 2, ..SKIPPING },
];
/// Those by which it is decided how much to fold. The very narrow one is hard to read, and comes last.
pub const FOLDING: [Economy; 3] = [LADDER[15], LADDER[16], LADDER[17]];

/// For what does not fit even so: little but the nodes that must be seen.
pub const LAST_RESORT: Economy = Economy { line: 20, siblings: 0, ..SKIPPING };

pub struct Excerpt<'a> {
    pub panel: &'a Panel,
    pub children: &'a [Vec<usize>],
    pub interest: &'a Interest,
    pub wishes: &'a Wishes,
    pub licence: Licence,
    pub economy: Economy,
    /// How many nodes show their children.
    pub unfolded: usize,
    /// The node at which it starts, if not at the top.
    pub top: Option<usize>,
}

/// What stands below a drawn node.
enum Item {
    Node(usize, Place),
    /// A mark for nodes that are left out, and the node with which the tree goes on below it.
    Mark {
        source: Source,
        label: String,
        place: Place,
        then: Option<usize>,
    },
}

impl Excerpt<'_> {
    pub fn draw(&self) -> Panel {
        let count = self.panel.nodes.len();
        let (mut nodes, mut numbers) = (Vec::new(), vec![None; count]);
        let roots = self.children[count].iter().rev();
        let mut stack: Vec<_> =
            roots.map(|&root| (None, Item::Node(root, Place::Beside))).collect();
        if let Some(top) = self.top {
            let label = "⋮ more above".to_owned();
            let source = Source::Group(0);
            stack =
                vec![(None, Item::Mark { source, label, place: Place::Beside, then: Some(top) })];
        }
        while let Some((parent, item)) = stack.pop() {
            let (node, below) = match item {
                Item::Node(id, place) => {
                    numbers[id] = Some(nodes.len());
                    (self.node(id, place), self.below(id))
                }
                Item::Mark { source, label, place, then } => (
                    Node { source: Some(source), place, ..Node::new(None, Role::Faint, &label) },
                    then.map(|id| Item::Node(id, Place::Beside)).into_iter().collect(),
                ),
            };
            stack.extend(below.into_iter().rev().map(|item| (Some(nodes.len()), item)));
            nodes.push(Node { parent, ..node });
        }
        let link = |link: &Link| {
            Some(Link { from: numbers[link.from]?, to: numbers[link.to]?, ..link.clone() })
        };
        Panel {
            nodes,
            links: self.panel.links.iter().filter_map(link).collect(),
            caption: self.panel.caption.clone(),
            arrow: self.panel.arrow.clone(),
            is_tight: self.economy.is_tight,
            ..Panel::default()
        }
    }

    fn node(&self, id: usize, place: Place) -> Node {
        let whole = &self.panel.nodes[id];
        let mut node = Node { place, source: Some(Source::Node(id)), ..whole.clone() };
        let Economy { line, is_brief, .. } = self.economy;
        if place != Place::Beside {
            let label = [&whole.label].into_iter().chain(&whole.remarks).cloned();
            node.lines = wrapped(&label.collect::<Vec<_>>().join(": "), line.max(NOTE_LINE));
            node.notes.clear();
        } else if let Some(brief) = whole.brief.as_ref().filter(|_| is_brief) {
            node.lines = vec![brief.clone()];
        } else if line != LINE {
            node.lines = wrapped(&whole.label, line);
            node.notes = whole.remarks.iter().flat_map(|remark| wrapped(remark, line)).collect();
        }
        let is_short = node.lines.len() == 1 && node.notes.len() == 1;
        Node { is_inline: self.economy.is_inline && self.panel.has_steps && is_short, ..node }
    }

    fn is_unfolded(&self, id: usize) -> bool {
        let is_bare_mark = |&child: &usize| self.panel.nodes[child].role == Role::Faint;
        // To fold a lone mark into a mark would save nothing.
        !self.wishes.folded.contains(&id)
            && (self.interest.turns[id] < self.unfolded
                || (self.interest.below[id] == 1 && self.children[id].iter().all(is_bare_mark)))
    }

    fn below(&self, id: usize) -> Vec<Item> {
        let mark =
            |source, label, then| vec![Item::Mark { source, label, place: Place::Beside, then }];
        if self.children[id].is_empty() {
            Vec::new()
        } else if !self.is_unfolded(id) {
            mark(Source::Fold(id), format!("+{}", self.interest.below[id]), None)
        } else if let Some((skipped, end)) = self.run_after(id) {
            mark(Source::Group(id), format!("⋮ {}", counted(skipped, "step")), Some(end))
        } else {
            self.stacked(self.grouped(id))
        }
    }

    /// How many steps without an alternative can be skipped below `id`, and the node after them.
    fn run_after(&self, id: usize) -> Option<(usize, usize)> {
        let may_skip = self.panel.has_steps && self.licence == Licence::Subtrees;
        let wishes = self.wishes;
        let is_wanted = |id: &usize| {
            [&wishes.shown, &wishes.opened, &wishes.spread].iter().any(|set| set.contains(id))
                || self.panel.links.iter().any(|link| link.to == *id)
                || self.panel.nodes[*id].emphasis == Emphasis::Taken
        };
        let only_child = |id: usize| match self.children[id][..] {
            [child] if self.is_unfolded(id) => Some(child),
            _ => None,
        };
        let above =
            |&id: &usize| self.panel.nodes[id].parent.filter(|&up| only_child(up).is_some());
        let is_spread =
            || std::iter::successors(Some(id), above).any(|up| wishes.spread.contains(&up));
        let is_long = || std::iter::successors(Some(id), above).nth(self.economy.steps).is_some();
        if !may_skip || self.economy.steps == usize::MAX || !is_long() || is_spread() {
            return None;
        }
        let next = |id: &usize| only_child(*id).filter(|_| !is_wanted(id));
        let run = std::iter::successors(only_child(id), next);
        run.enumerate().last().filter(|&(skipped, _)| skipped >= RUN)
    }

    /// The children that matter most, and a mark for each run of the others.
    fn grouped(&self, id: usize) -> Vec<Item> {
        let children = &self.children[id];
        let may_hide = |&child: &usize| match self.licence {
            _ if self.interest.ranks[child] == Rank::Required => false,
            Licence::Nothing => false,
            Licence::Variables => self.is_variable(child),
            Licence::Subtrees => true,
        };
        let mut hidden: Vec<_> = children.iter().copied().filter(may_hide).collect();
        hidden.sort_by_key(|&child| (self.interest.ranks[child], self.is_variable(child)));
        let is_few = hidden.len() <= self.economy.siblings.saturating_add(1);
        let kept = if is_few || self.wishes.spread.contains(&id) {
            hidden.len()
        } else {
            self.economy.siblings
        };
        let mut hidden = hidden.split_off(kept);
        hidden.sort_unstable();
        let is_hidden = |child: &usize| hidden.binary_search(child).is_ok();
        let item = |run: &[usize]| match run {
            [child] if !is_hidden(child) => Item::Node(*child, Place::Beside),
            _ => {
                let label = format!("{} more", run.len());
                Item::Mark { source: Source::Group(id), label, place: Place::Beside, then: None }
            }
        };
        children.chunk_by(|a, b| is_hidden(a) && is_hidden(b)).map(item).collect()
    }

    fn is_variable(&self, id: usize) -> bool {
        matches!(self.panel.nodes[id].role, Role::Variable | Role::Faint)
            && self.children[id].is_empty()
            && !self.panel.has_steps
    }

    fn stacked(&self, mut items: Vec<Item>) -> Vec<Item> {
        let stacks = |item: &Item| match *item {
            Item::Node(id, _) => self.economy.stacks && self.is_variable(id),
            Item::Mark { .. } => self.economy.stacks,
        };
        let runs = items.chunk_by_mut(|a, b| stacks(a) && stacks(b)).filter(|run| run.len() > 1);
        for run in runs {
            let height = run.len().div_ceil(run.len().div_ceil(COLUMN));
            for (i, Item::Node(_, place) | Item::Mark { place, .. }) in run.iter_mut().enumerate() {
                *place = if i % height == 0 { Place::Top } else { Place::Under };
            }
        }
        items
    }
}
