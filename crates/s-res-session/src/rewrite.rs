//! `rewrite` and `expand`.

use s_res_report::{Body, Expand, Failure, Message, Report, Rewrite, Taken, Tree};
use s_res_rewriting::{Calculus, TreeId, Untakeable, View};
use s_res_term::{Budget, Substitution};

use crate::printer::Detail;
use crate::session::Session;
use crate::stop::stop;
use crate::tree_words::{MAX_NODES, Wording, too_large};

/// How many times the usual work goes into a thorough look.
const THOROUGH: f64 = 30.0;

#[derive(Clone, Debug, Default)]
pub struct RewriteOptions {
    /// Names or addresses of or-node variables, taken in order.
    pub via: Vec<String>,
    /// Equations such as `X=0,Z1=b`.
    pub subst: Option<String>,
    pub depth: Option<usize>,
    pub full: bool,
    /// Takes its time over what lies below the part that is shown.
    pub thorough: bool,
    pub detail: Detail,
    /// Or-nodes whose bodies are shown whatever the depth.
    pub opened: Vec<Vec<u32>>,
    /// A coinductive atom has a variable for each ancestor at which it could close a cycle.
    pub closes_cycles: bool,
}

impl Wording<'_, '_> {
    /// The tree after taking the variable with this name or address.
    fn take(&mut self, tree: TreeId, via: &str) -> Result<(Option<TreeId>, Taken), Failure> {
        let hint = "`rewrite` without this --via shows the variables; each has a name like X6 and an address like 0.1.0.2";
        let refusal = |text: String| Failure::from(Message::error(text).hint(hint));
        let named = || {
            self.calculus
                .or_node_named(tree, &via.replacen('x', "X", 1))
                .map(|address| self.calculus.path(address))
        };
        let path = via
            .split('.')
            .map(|step| step.trim().parse().ok())
            .collect::<Option<Vec<u32>>>()
            .or_else(named);
        let path =
            path.ok_or_else(|| refusal(format!("the tree has no or-node variable {via}")))?;
        let next = self.calculus.transition(tree, &path).map_err(|reason| match reason {
            Untakeable::NoSuchNode => refusal(format!("the tree has no node at {via}")),
            Untakeable::NotAVariable => {
                refusal(format!("{via} is not an or-node variable of the tree, or no longer one"))
            }
        })?;
        Ok((next, self.taken(tree, path, next)))
    }

    fn substitute(&mut self, tree: TreeId, theta: Substitution, taken: &mut Vec<Taken>) -> TreeId {
        let next = self.calculus.substitute(tree, theta);
        taken.push(Taken {
            via: None,
            address: None,
            clause: None,
            resolvent: Some(self.resolvent(next)),
        });
        next
    }

    /// The substitution comes first, unless it names a variable that only the transitions bring.
    fn follow(
        &mut self,
        options: &RewriteOptions,
        taken: &mut Vec<Taken>,
    ) -> Result<Option<TreeId>, Failure> {
        let (mut tree, mut late) = (TreeId::FIRST, None);
        if let Some(text) = &options.subst {
            match self.substitution(tree, text)? {
                Ok(theta) => tree = self.substitute(tree, theta, taken),
                Err(_) => late = Some(text),
            }
        }
        for via in &options.via {
            let (next, step) = self.take(tree, via)?;
            taken.push(step);
            let Some(next) = next else { return Ok(None) };
            tree = next;
        }
        let late = late.map(|text| self.substitution(tree, text)?).transpose()?;
        Ok(Some(late.map_or(tree, |theta| self.substitute(tree, theta, taken))))
    }
}

impl Session {
    pub fn rewrite(
        &mut self,
        goal: &str,
        options: &RewriteOptions,
        budget: &mut Budget,
    ) -> Result<Report, Failure> {
        let goal = self.goal(goal)?;
        self.warn_of_changes();
        let mut calculus = Calculus::new(&mut self.store, self.text.context(), &goal, budget);
        calculus.closes_cycles = options.closes_cycles;
        let (mut wording, mut transitions) =
            (Wording::new(&mut calculus, options.detail), Vec::new());
        let Some(tree) = wording.follow(options, &mut transitions)? else {
            let tree = Tree { finite: Some(true), ..Tree::default() };
            return Ok(Body::Rewrite(Rewrite {
                goal: wording.goal(TreeId::FIRST),
                transitions,
                tree,
            })
            .into());
        };
        let thoroughness = if options.thorough { THOROUGH } else { 1.0 };
        let analysis = wording.calculus.analyse(tree, thoroughness).map_err(stop)?;
        let opened = options.opened.iter().map(|path| wording.calculus.address(path)).collect();
        let mut view =
            View { depth: 0, full: options.full, max_nodes: MAX_NODES, ..View::default() };
        view.depth = options.depth.map_or_else(
            || wording.calculus.default_depth(tree, &view, &analysis).map_err(stop),
            Ok,
        )?;
        let goal = wording.goal(tree);
        let mut shown = wording.tree(tree, &View { opened, ..view }, &analysis)?;
        shown.notes = wording.caveats(&self.text, shown.excluded);
        shown.notes.extend(crate::domains::of_tree(&mut self.store, &self.text, &shown));
        Ok(Body::Rewrite(Rewrite { goal, transitions, tree: shown }).into())
    }

    pub fn expand(
        &mut self,
        goal: &str,
        depth: usize,
        full: bool,
        detail: Detail,
        budget: &mut Budget,
    ) -> Result<Report, Failure> {
        let goal = self.goal(goal)?;
        self.warn_of_changes();
        let mut calculus = Calculus::new(&mut self.store, self.text.context(), &goal, budget);
        let derived =
            s_res_derivation::expand(&mut calculus, depth, full, MAX_NODES).map_err(too_large)?;
        let (mut wording, mut nodes) = (Wording::new(&mut calculus, detail), Vec::new());
        for (id, node) in derived.iter().enumerate() {
            let from = node.parent.and_then(|parent| derived[parent].tree).zip(node.via);
            let mut worded = wording.step(from, node.tree, node.success);
            (worded.id, worded.parent, worded.more) = (id, node.parent, node.more);
            nodes.push(worded);
            wording.printer.check()?;
            wording.calculus.budget.spend(1, || 0).map_err(stop)?;
        }
        let notes = wording.caveats(&self.text, nodes.iter().any(|node| node.excluded));
        Ok(Body::Expand(Expand { nodes, notes }).into())
    }
}
