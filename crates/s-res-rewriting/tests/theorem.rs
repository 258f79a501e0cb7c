//! Theorem 4.1: substituting into a rewriting tree gives the tree for the composed substitution.
//! The crate builds trees by Definition 4.1; Definition 4.2 is written out here, on explicit trees.

use std::collections::BTreeMap;

use s_res_builtin::{Image, new_store};
use s_res_rewriting::{Calculus, Kind, TreeId, View};
use s_res_syntax::{Dialect, Syntax};
use s_res_term::{Budget, Clause, Program, Substitution, Term, Var, matcher};
use s_res_testing::{Random, cases};

const DEPTH: usize = 3;

#[derive(Clone, Debug, PartialEq)]
enum Label {
    Goal(Vec<Term>),
    Atom(Term),
    Clause(Term, Vec<Term>),
    Variable,
}

type Tree = BTreeMap<Vec<u32>, Label>;

fn by_definition_4_1(calculus: &mut Calculus, tree: TreeId) -> Tree {
    let analysis = calculus.analyse(tree, 0.0).unwrap();
    let view = View { depth: DEPTH, full: true, max_nodes: usize::MAX, ..View::default() };
    let label = |kind| match kind {
        Kind::Goal(body) => Some(Label::Goal(body)),
        Kind::Atom(atom) => Some(Label::Atom(atom)),
        Kind::Clause { head, body, .. } => Some(Label::Clause(head, body)),
        Kind::Variable { .. } => Some(Label::Variable),
        Kind::More => None,
    };
    let nodes = calculus.unfold(tree, &view, &analysis).unwrap().into_iter();
    nodes.filter_map(|node| Some((calculus.path(node.address), label(node.kind)?))).collect()
}

/// `θ(tree)`, where `both` is `θ` after the tree's own substitution.
fn by_definition_4_2(
    calculus: &mut Calculus,
    tree: &Tree,
    theta: &Substitution,
    both: &Substitution,
) -> Tree {
    let mut result = Tree::new();
    for (path, label) in tree {
        let mut apply = |term: &Term| theta.apply(calculus.store, *term);
        let changed = match label {
            Label::Goal(body) => Label::Goal(body.iter().map(apply).collect()),
            Label::Atom(atom) => Label::Atom(apply(atom)),
            Label::Clause(head, body) => {
                Label::Clause(apply(head), body.iter().map(apply).collect())
            }
            Label::Variable => {
                grow(calculus, &mut result, path, both);
                continue;
            }
        };
        result.insert(path.clone(), changed);
    }
    result
}

/// Puts the or-node at `path` into `tree`, with all below it.
fn grow(calculus: &mut Calculus, tree: &mut Tree, path: &[u32], sigma: &Substitution) {
    let (&number, parent) = path.split_last().unwrap();
    let Label::Atom(atom) = tree[parent] else { panic!("an or-node stands below an atom") };
    let program = calculus.context().program;
    let Some(body) = matched_body(calculus, program.clause(number), atom, path, sigma) else {
        tree.insert(path.to_vec(), Label::Variable);
        return;
    };
    tree.insert(path.to_vec(), Label::Clause(atom, body.clone()));
    for (i, literal) in (0..).zip(body).filter(|_| path.len() < 2 * DEPTH) {
        tree.insert([path, &[i]].concat(), Label::Atom(literal));
        for number in 0..program.clauses().len() as u32 {
            grow(calculus, tree, &[path, &[i, number]].concat(), sigma);
        }
    }
}

fn matched_body(
    calculus: &mut Calculus,
    clause: &Clause,
    atom: Term,
    path: &[u32],
    sigma: &Substitution,
) -> Option<Vec<Term>> {
    let mgm = matcher(calculus.store, clause.head, atom).ok()?;
    let (universal, address) = (calculus.store.variables(&[clause.head]), calculus.address(path));
    let image = |number| match universal.contains(&Var(number)) {
        true => mgm.get(Var(number)),
        false => sigma.get(calculus.variable_at(address, number, clause)),
    };
    let images: Vec<_> = (0..clause.width()).map(image).collect();
    let instance = |&literal| calculus.store.map_variables(literal, |var| images[var.index()]);
    Some(clause.body.iter().map(instance).collect())
}

/// An idempotent substitution over the variables of `tree`, existential ones included.
fn random_substitution(calculus: &mut Calculus, tree: &Tree, random: &mut Random) -> Substitution {
    let atom = |label: &Label| if let Label::Atom(atom) = label { Some(*atom) } else { None };
    let variables = calculus.store.variables(&tree.values().filter_map(atom).collect::<Vec<_>>());
    let (bound, free): (Vec<_>, Vec<_>) = variables.into_iter().partition(|_| random.one_in(2));
    let mut leaves = vec![calculus.store.atom("a"), calculus.store.atom("b")];
    leaves.extend(free.into_iter().take(2).map(Term::var));
    let mut image = || match (random.pick(&leaves), random.one_in(2)) {
        (leaf, true) => calculus.store.apply("f", &[leaf]),
        (leaf, false) => leaf,
    };
    bound.into_iter().map(|var| (var, image())).collect()
}

#[test]
fn substitution_into_a_tree_agrees_with_building_the_tree_anew() {
    let mut grown = 0;
    for mut random in cases(600) {
        let (text, query) = (random.pure_program(), random.pure_goal());
        let (mut store, mut program) = (new_store(), Program::default());
        let mut dialect = Dialect::new(&mut store, Syntax::Prolog);
        dialect.load(&mut store, &mut program, &text, 0);
        let (goal, mut budget) =
            (dialect.read_goal(&mut store, &query).unwrap(), Budget::of_steps(u64::MAX));
        let image = Image::new(&mut store, program, dialect);
        let context = image.context();
        let mut calculus = Calculus::new(&mut store, context, &goal, &mut budget);
        let (mut id, mut sigma) = (TreeId::FIRST, Substitution::default());
        for _ in 0..3 {
            let before = by_definition_4_1(&mut calculus, id);
            let theta = random_substitution(&mut calculus, &before, &mut random);
            sigma = theta.after(calculus.store, &sigma);
            let expected = by_definition_4_2(&mut calculus, &before, &theta, &sigma);
            id = calculus.substitute(id, theta);
            assert!(by_definition_4_1(&mut calculus, id) == expected, "{text}?- {query}");
            grown += usize::from(expected.len() > before.len());
        }
    }
    assert!(grown > 30, "only {grown} substitutions made a tree grow");
}
