//! Words the trees of one calculus.

use s_res_report::{
    Bindings, ExpandNode, Failure, Ignored, Message, NodeKind, Severity, Taken, Tree, TreeNode,
};
use s_res_rewriting::{
    Address, Analysis, Calculus, Caveat, Kind, Node, Origin, State, TooLarge, TreeId, View,
};
use s_res_term::{Map, Term, Var};

use crate::loaded::Loaded;
use crate::printer::{Detail, Printer};
use crate::stop::stop;

pub(crate) const MAX_NODES: usize = 100_000;
/// The variables that stand for cyclic terms are numbered from here, above all others.
const FIRST_CYCLE: u32 = 1 << 29;
const CYCLE: &str = "cycle";

fn dotted(path: &[u32]) -> String {
    path.iter().map(u32::to_string).collect::<Vec<_>>().join(".")
}

pub(crate) fn too_large(reason: TooLarge) -> Failure {
    match reason {
        TooLarge::Limit(limit) => stop(limit).into(),
        TooLarge::Nodes => Failure::limit(
            Message::error(format!("this part of the tree has more than {MAX_NODES} nodes"))
                .hint("give a smaller --depth, or leave out --full"),
        ),
    }
}

pub(crate) struct Wording<'c, 'a> {
    pub calculus: &'c mut Calculus<'a>,
    pub printer: Printer<'a>,
    /// The name of each cyclic term, and the equations that have been used and not yet reported.
    cycles: Map<Term, String>,
    equations: Bindings,
}

impl<'c, 'a> Wording<'c, 'a> {
    pub fn new(calculus: &'c mut Calculus<'a>, detail: Detail) -> Self {
        let (cycles, equations) = Default::default();
        Self {
            printer: Printer::new(calculus.context().dialect, detail),
            calculus,
            cycles,
            equations,
        }
    }

    /// `terms` as the printer can write them, with their variables named as in `tree`.
    fn named(&mut self, tree: TreeId, terms: &[Term]) -> Vec<Term> {
        for var in self.calculus.store.variables(terms) {
            self.printer.names.insert(var, self.calculus.variable_name(tree, var));
        }
        let Some(unfolded) = self.calculus.unfolded(terms, FIRST_CYCLE) else {
            return terms.to_vec();
        };
        for (&(var, _), &(cycle, position)) in unfolded.equations.iter().zip(&unfolded.owners) {
            let name = self.cycle_name(tree, cycle);
            self.printer.names.insert(
                var,
                position.map_or(name.clone(), |position| format!("{name}_{position}")),
            );
        }
        self.equations.extend(self.printer.bindings(self.calculus.store, unfolded.equations));
        unfolded.terms
    }

    /// A cycle is called after the first variable that was bound to it.
    fn cycle_name(&mut self, tree: TreeId, cycle: Term) -> String {
        if let Some(name) = self.cycles.get(&cycle) {
            return name.clone();
        }
        let owner: Option<Var> =
            self.calculus.sigma(tree).iter().find(|pair| pair.1 == cycle).map(|pair| pair.0);
        let name = owner.map(|var| self.calculus.variable_name(tree, var));
        let name = name.filter(|name| self.cycles.values().all(|other| other != name));
        let name = name.unwrap_or_else(|| format!("_S{}", self.cycles.len() + 1));
        self.cycles.entry(cycle).or_insert(name).clone()
    }

    pub fn goal(&mut self, tree: TreeId) -> String {
        let root = self.calculus.root(tree);
        let root = self.named(tree, &root);
        self.printer.literals(self.calculus.store, &root)
    }

    /// A cyclic value is written as its own equation, as in `X ↦ [1|X]`, so it needs no other.
    pub fn resolvent(&mut self, tree: TreeId) -> Bindings {
        let resolvent = self.calculus.resolvent(tree).clone();
        let known = (std::mem::take(&mut self.cycles), std::mem::take(&mut self.equations));
        let terms: Vec<_> =
            resolvent.iter().flat_map(|(var, term)| [Term::var(var), term]).collect();
        let values = self.named(tree, &terms).into_iter().skip(1).step_by(2);
        let mut worded = self
            .printer
            .bindings(self.calculus.store, resolvent.iter().map(|pair| pair.0).zip(values));
        worded.extend(std::mem::take(&mut self.equations));
        (self.cycles, self.equations) = known;
        worded
    }

    pub fn or_node_name(&mut self, tree: TreeId, address: Address) -> String {
        let name = self.calculus.or_node_name(tree, address);
        name.unwrap_or_else(|| dotted(&self.calculus.path(address)))
    }

    /// The step from `tree` to `next` by the variable at `path`.
    pub fn taken(&mut self, tree: TreeId, path: Vec<u32>, next: Option<TreeId>) -> Taken {
        let clauses = self.calculus.context().program.clauses().len();
        let position =
            path.last().copied().filter(|_| self.calculus.stands_for_clause(tree, &path));
        let (clause, address) =
            (position.filter(|&id| (id as usize) < clauses), self.calculus.address(&path));
        let via =
            if clause == position { self.or_node_name(tree, address) } else { CYCLE.to_owned() };
        Taken {
            via: Some(via),
            address: Some(path),
            clause,
            resolvent: next.map(|next| self.resolvent(next)),
        }
    }

    /// A node of the derivation tree, but for its place there.
    pub fn step(
        &mut self,
        from: Option<(TreeId, Address)>,
        tree: Option<TreeId>,
        success: bool,
    ) -> ExpandNode {
        let taken =
            from.map(|(before, address)| self.taken(before, self.calculus.path(address), tree));
        let (via, address, resolvent) =
            taken.map_or((None, None, None), |step| (step.via, step.address, step.resolvent));
        self.cycles.clear();
        ExpandNode {
            id: 0,
            parent: None,
            via,
            address,
            resolvent,
            goal: tree.map(|tree| self.goal(tree)),
            empty: tree.is_none(),
            success,
            more: false,
            excluded: tree.is_some_and(|tree| success && self.calculus.is_excluded(tree)),
            equations: std::mem::take(&mut self.equations),
        }
    }

    pub fn tree(
        &mut self,
        tree: TreeId,
        view: &View,
        analysis: &Analysis,
    ) -> Result<Tree, Failure> {
        self.calculus.caveats.clear();
        let unfolded = self.calculus.unfold(tree, view, analysis).map_err(too_large)?;
        let (success, is_marked) = (unfolded[0].state == State::Proved, unfolded[0].success);
        let mut nodes = Vec::new();
        for node in unfolded {
            nodes.push(self.node(tree, nodes.len(), node));
            self.printer.check()?;
            self.calculus.budget.spend(1, || 0).map_err(stop)?;
        }
        Ok(Tree {
            nodes,
            success,
            finite: analysis.finite,
            excluded: success && self.calculus.is_excluded(tree),
            coinductive: is_marked && !success,
            notes: Vec::new(),
            equations: std::mem::take(&mut self.equations),
        })
    }

    /// The first cut and the first order that the trees have ignored.
    pub fn caveats(&self, loaded: &Loaded, is_excluded: bool) -> Vec<Message> {
        let met = || self.calculus.caveats.iter();
        let cut = met().find(|caveat| matches!(caveat, Caveat::Cut(_)));
        let order = met().find(|caveat| matches!(caveat, Caveat::Order(_)));
        let note = |caveat: &Caveat| {
            let (text, clause) = match *caveat {
                Caveat::Cut(clause) => (
                    "a tree ignores the cut or the condition here, and keeps what Prolog would prune",
                    clause,
                ),
                Caveat::Order(clause) => (
                    "a tree ignores the order of goals, on which a negation or a test here depends",
                    clause,
                ),
            };
            let text = if clause.is_some() {
                text.to_owned()
            } else {
                text.replace("here", "in the goal")
            };
            Message::new(Severity::Note, text).at(clause.map(|clause| loaded.place_of(clause)))
        };
        let mut notes: Vec<_> = cut.into_iter().chain(order).map(note).collect();
        let unseen = "a tree ignores cuts and the order of goals, and here that matters";
        notes.extend(
            (is_excluded && notes.is_empty()).then(|| Message::new(Severity::Note, unseen)),
        );
        notes.into_iter().map(|note| note.hint("`s-res trace` shows what Prolog does")).collect()
    }

    fn node(&mut self, tree: TreeId, id: usize, node: Node) -> TreeNode {
        let Node { parent, address, success, cycle, .. } = node;
        let path = self.calculus.path(address);
        self.printer.spend(8 * path.len());
        let clause_of = |origin| path.last().copied().filter(|_| origin == Origin::Clause);
        let (mut name, mut clause, mut resolvent, mut state) = (None, None, None, None);
        let (kind, text) = match node.kind {
            Kind::More => (NodeKind::More, "…".to_owned()),
            Kind::Goal(_) => (NodeKind::Clause, format!("?- {}", self.goal(tree))),
            Kind::Atom(atom) => {
                state = Some(match node.state {
                    State::Proved => s_res_report::State::Proved,
                    State::Dead => s_res_report::State::Dead,
                    State::Open => s_res_report::State::Open,
                });
                let atom = self.named(tree, &[atom])[0];
                (NodeKind::Atom, self.printer.term(self.calculus.store, atom))
            }
            Kind::Clause { origin, head, body } => {
                clause = clause_of(origin);
                (NodeKind::Clause, self.or_node(tree, origin, [vec![head], body].concat()))
            }
            Kind::Variable { origin, next } => {
                let own = if origin == Origin::Cycle {
                    CYCLE.to_owned()
                } else {
                    self.or_node_name(tree, address)
                };
                (name, clause, resolvent) =
                    (Some(own.clone()), clause_of(origin), next.map(|next| self.resolvent(next)));
                (NodeKind::Variable, own)
            }
        };
        let ignores = node
            .caveat
            .map(|caveat| if let Caveat::Cut(_) = caveat { Ignored::Cut } else { Ignored::Order });
        TreeNode {
            id,
            parent,
            kind,
            address: path,
            text,
            name,
            clause,
            resolvent,
            success,
            state,
            ignores,
            cycle,
        }
    }

    /// `terms` are its head and then its body.
    fn or_node(&mut self, tree: TreeId, origin: Origin, terms: Vec<Term>) -> String {
        let terms = self.named(tree, &terms);
        let (store, head, body) = (&*self.calculus.store, terms[0], &terms[1..]);
        match origin {
            Origin::Clause => self.printer.clause(store, head, body),
            Origin::Branch => self.printer.literals(store, body),
            Origin::Evaluation => "holds".to_owned(),
            Origin::Scope => "calls".to_owned(),
            Origin::Cycle => CYCLE.to_owned(),
        }
    }
}
