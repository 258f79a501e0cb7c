//! `rewrite` and `expand`.

use s_res_report::{
    Bindings, Body, Expand, ExpandNode, Failure, Message, NodeKind, Report, Rewrite, Taken, Tree,
    TreeNode,
};
use s_res_rewriting::{
    Address, Analysis, Calculus, Kind, Node, Origin, TooLarge, TreeId, Untakeable, View,
};
use s_res_syntax::{Scope, Source, Syntax};
use s_res_term::{Budget, Substitution, Term, Var, sym};

use crate::place::message;
use crate::printer::{Detail, Printer};
use crate::session::Session;
use crate::stop::stop;

const MAX_NODES: usize = 100_000;

#[derive(Clone, Debug, Default)]
pub struct RewriteOptions {
    /// Names or addresses of or-node variables, taken in order.
    pub via: Vec<String>,
    /// Equations such as `X=0,Z1=b`.
    pub subst: Option<String>,
    pub depth: Option<usize>,
    pub full: bool,
    pub detail: Detail,
    /// Or-nodes whose bodies are shown whatever the depth, and nodes whose children are not.
    pub opened: Vec<Vec<u32>>,
    pub folded: Vec<Vec<u32>>,
}

pub(crate) fn dotted(path: &[u32]) -> String {
    path.iter().map(u32::to_string).collect::<Vec<_>>().join(".")
}

fn too_large(reason: TooLarge) -> Failure {
    match reason {
        TooLarge::Limit(limit) => stop(limit).into(),
        TooLarge::Nodes => Failure::limit(
            Message::error(format!("this part of the tree has more than {MAX_NODES} nodes"))
                .hint("give a smaller --depth, or leave out --full"),
        ),
    }
}

/// Words the trees of one calculus.
pub(crate) struct Wording<'c, 'a> {
    pub calculus: &'c mut Calculus<'a>,
    pub printer: Printer<'a>,
}

impl<'c, 'a> Wording<'c, 'a> {
    pub fn new(calculus: &'c mut Calculus<'a>, detail: Detail) -> Self {
        Self { printer: Printer::new(calculus.context().dialect, detail), calculus }
    }

    /// Makes the printer know the variables of `terms` by their names in `tree`.
    fn name(&mut self, tree: TreeId, terms: &[Term]) {
        for var in self.calculus.store.variables(terms) {
            self.printer.names.insert(var, self.calculus.variable_name(tree, var));
        }
    }

    fn goal(&mut self, tree: TreeId) -> String {
        let root = self.calculus.root(tree);
        self.name(tree, &root);
        self.printer.literals(self.calculus.store, &root)
    }

    fn resolvent(&mut self, tree: TreeId) -> Bindings {
        let resolvent = self.calculus.resolvent(tree).clone();
        self.name(
            tree,
            &resolvent.iter().flat_map(|(var, term)| [Term::var(var), term]).collect::<Vec<_>>(),
        );
        self.printer.bindings(self.calculus.store, resolvent.iter())
    }

    pub fn or_node_name(&mut self, tree: TreeId, address: Address) -> String {
        self.calculus
            .or_node_name(tree, address)
            .unwrap_or_else(|| dotted(&self.calculus.path(address)))
    }

    pub fn tree(
        &mut self,
        tree: TreeId,
        view: &View,
        analysis: &Analysis,
    ) -> Result<Tree, Failure> {
        let mut nodes = Vec::new();
        for node in self.calculus.unfold(tree, view, analysis).map_err(too_large)? {
            nodes.push(self.node(tree, nodes.len(), node));
            self.printer.check()?;
            self.calculus.budget.spend(1, || 0).map_err(stop)?;
        }
        Ok(Tree { nodes, success: analysis.success, finite: analysis.finite })
    }

    fn node(
        &mut self,
        tree: TreeId,
        id: usize,
        Node { parent, address, kind, success }: Node,
    ) -> TreeNode {
        let path = self.calculus.path(address);
        self.printer.spend(8 * path.len());
        let clause_of = |origin| path.last().copied().filter(|_| origin == Origin::Clause);
        let (mut name, mut clause, mut resolvent) = (None, None, None);
        let (kind, text) = match kind {
            Kind::More => (NodeKind::More, "…".to_owned()),
            Kind::Goal(_) => (NodeKind::Clause, format!("?- {}", self.goal(tree))),
            Kind::Atom(atom) => {
                self.name(tree, &[atom]);
                (NodeKind::Atom, self.printer.term(self.calculus.store, atom))
            }
            Kind::Clause { origin, head, body } => {
                self.name(tree, &body);
                clause = clause_of(origin);
                let store = &*self.calculus.store;
                let text = match origin {
                    Origin::Clause => self.printer.clause(store, head, &body),
                    Origin::Branch => self.printer.literals(store, &body),
                    Origin::Evaluation => "holds".to_owned(),
                    Origin::Scope => "calls".to_owned(),
                };
                (NodeKind::Clause, text)
            }
            Kind::Variable { origin, next } => {
                (name, clause) = (Some(self.or_node_name(tree, address)), clause_of(origin));
                resolvent = next.map(|next| self.resolvent(next));
                (NodeKind::Variable, name.clone().unwrap_or_default())
            }
        };
        TreeNode { id, parent, kind, address: path, text, name, clause, resolvent, success }
    }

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
        let address = self.calculus.address(&path);
        let clause = path.last().copied().filter(|_| self.calculus.stands_for_clause(tree, &path));
        let (via, resolvent) =
            (Some(self.or_node_name(tree, address)), next.map(|next| self.resolvent(next)));
        Ok((next, Taken { via, address: Some(path), clause, resolvent }))
    }

    /// The substitution that `text` spells. The inner error is a variable that the tree does not have.
    fn substitution(
        &mut self,
        tree: TreeId,
        text: &str,
    ) -> Result<Result<Substitution, Failure>, Failure> {
        let (dialect, calculus, mut scope) =
            (self.printer.dialect, &mut *self.calculus, Scope::default());
        let is_sicp = dialect.syntax == Syntax::Sicp;
        let source = Source::new(
            "--subst",
            if is_sicp { format!("({})", text.replace(['=', ','], " ")) } else { text.to_owned() },
        );
        let term = dialect
            .read_term(calculus.store, source.text(), &mut scope)
            .map_err(|error| message(&source, error))?;
        let store = &*calculus.store;
        let equations = store
            .operands(term, sym::AND)
            .into_iter()
            .map(|equation| store.args_of::<2>(equation, sym::EQUAL));
        let pairs: Vec<_> = if is_sicp {
            store.items(term).0.chunks(2).map(|pair| pair.try_into().ok()).collect()
        } else {
            equations.collect()
        };
        let pairs: Option<Vec<_>> = pairs
            .into_iter()
            .map(|pair| pair.and_then(|[var, value]| Some((var.as_var()?, value))))
            .collect();
        let malformed = |text: &str| {
            Failure::from(
                Message::error(text)
                    .hint("write it as in \"X=0,Z1=b\", with no variable on both sides"),
            )
        };
        let pairs = pairs
            .ok_or_else(|| malformed("--subst takes equations with a variable on the left"))?;
        let on_the_right = store.variables(&pairs.iter().map(|pair| pair.1).collect::<Vec<_>>());
        if pairs.iter().enumerate().any(|(i, (var, _))| {
            on_the_right.contains(var) || pairs[..i].iter().any(|earlier| earlier.0 == *var)
        }) {
            return Err(malformed("--subst must be idempotent, and bind each variable once"));
        }
        let (sigma, mut own) = (calculus.sigma(tree), Vec::new());
        for (i, &name) in scope.names().iter().enumerate() {
            let spelled = calculus.store.name(name).to_owned();
            own.push(
                match calculus
                    .variable_named(tree, &spelled)
                    .filter(|&var| sigma.get(var) == Term::var(var))
                {
                    Some(var) => var,
                    None if on_the_right.contains(&Var(i as u32)) => calculus.variable_called(name),
                    None => {
                        return Ok(Err(Message::error(format!(
                            "the tree has no variable {spelled}"
                        ))
                        .hint("`rewrite` without --subst shows its variables")
                        .into()));
                    }
                },
            );
        }
        let renamed = |(var, value): (Var, Term)| {
            (
                own[var.index()],
                calculus.store.map_variables(value, |var| Term::var(own[var.index()])),
            )
        };
        Ok(Ok(pairs.into_iter().map(renamed).collect()))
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
        let mut calculus = Calculus::new(&mut self.store, self.text.context(), &goal, budget);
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
        let analysis = wording.calculus.analyse(tree, 1.0).map_err(stop)?;
        let [opened, folded] = [&options.opened, &options.folded]
            .map(|paths| paths.iter().map(|path| wording.calculus.address(path)).collect());
        let mut view =
            View { depth: 0, full: options.full, max_nodes: MAX_NODES, ..View::default() };
        view.depth = options.depth.map_or_else(
            || wording.calculus.default_depth(tree, &view, &analysis).map_err(stop),
            Ok,
        )?;
        let shown = wording.tree(tree, &View { opened, folded, ..view }, &analysis)?;
        Ok(Body::Rewrite(Rewrite { goal: wording.goal(tree), transitions, tree: shown }).into())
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
        let mut calculus = Calculus::new(&mut self.store, self.text.context(), &goal, budget);
        let derived =
            s_res_derivation::expand(&mut calculus, depth, full, MAX_NODES).map_err(too_large)?;
        let (mut wording, mut nodes) = (Wording::new(&mut calculus, detail), Vec::new());
        for (id, node) in derived.iter().enumerate() {
            let from = node.parent.and_then(|parent| derived[parent].tree).zip(node.via);
            nodes.push(ExpandNode {
                id,
                parent: node.parent,
                via: from.map(|(tree, address)| wording.or_node_name(tree, address)),
                address: node.via.map(|address| wording.calculus.path(address)),
                resolvent: node.via.and(node.tree).map(|tree| wording.resolvent(tree)),
                goal: node.tree.map(|tree| wording.goal(tree)),
                empty: node.tree.is_none(),
                success: node.success,
                more: node.more,
            });
            wording.printer.check()?;
            wording.calculus.budget.spend(1, || 0).map_err(stop)?;
        }
        Ok(Body::Expand(Expand { nodes }).into())
    }
}
