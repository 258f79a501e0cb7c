//! The Tier 1 commands, which need no program.

use s_res_report::{Body, Failure, Generalization, Report, TermNode, TermTree, Unifier};
use s_res_syntax::{Dialect, Scope, Source, Syntax};
use s_res_term::{Clash, Node, Store, Substitution, Term, Var, matcher, mgu};

use crate::place::message;
use crate::printer::{Detail, Printer};

/// Addresses make a tree's listing quadratic in its depth.
const MAX_DEPTH: usize = 200;
const MAX_NODES: usize = 20_000;

struct Read<const N: usize> {
    store: Store,
    dialect: Dialect,
    scope: Scope,
    terms: [Term; N],
}

fn read<const N: usize>(texts: [&str; N], syntax: Syntax) -> Result<Read<N>, Failure> {
    let (mut store, mut scope, mut terms) = (Store::default(), Scope::default(), [Term::NIL; N]);
    let dialect = Dialect::new(&mut store, syntax);
    for (i, text) in texts.into_iter().enumerate() {
        let source =
            Source::new(if N == 1 { "term" } else { ["first term", "second term"][i] }, text);
        terms[i] = dialect
            .read_term(&mut store, source.text(), &mut scope)
            .map_err(|error| message(&source, error))?;
    }
    Ok(Read { store, dialect, scope, terms })
}

pub fn term(text: &str, syntax: Syntax) -> Result<Report, Failure> {
    let Read { store, dialect, scope, terms: [term] } = read([text], syntax)?;
    let printer = Printer::naming(&dialect, Detail::Whole, &store, scope.names());
    let (mut nodes, mut stack, mut cut_off) = (Vec::new(), vec![(term, None, Vec::new())], false);
    while let Some((part, parent, address)) = stack.pop() {
        let args = store.args(part);
        if address.len() < MAX_DEPTH && nodes.len() + stack.len() + args.len() < MAX_NODES {
            stack.extend(
                args.iter().enumerate().rev().map(|(i, &arg)| {
                    (arg, Some(nodes.len()), [&address[..], &[i as u32]].concat())
                }),
            );
        } else {
            cut_off |= !args.is_empty();
        }
        let root = match store.node(part) {
            Node::Compound(s_res_term::sym::CONS, _) if syntax == Syntax::Sicp => "cons".to_owned(),
            Node::Compound(symbol, _) => printer.brief(&store, Term::atom(symbol)),
            _ => printer.brief(&store, part),
        };
        let (id, variable) = (nodes.len(), part.as_var().is_some());
        nodes.push(TermNode {
            id,
            parent,
            address,
            symbol: root,
            arity: args.len(),
            variable,
            subtree: printer.brief(&store, part),
        });
    }
    let variables =
        store.variables(&[term]).into_iter().map(|var| printer.name(var).into_owned()).collect();
    let tree = TermTree {
        term: printer.whole(&store, term),
        depth: store.depth(term),
        size: store.sizes(&[term])[&term],
        variables,
        nodes,
        cut_off,
    };
    printer.check().map(|()| Body::Term(tree).into())
}

pub fn unify(a: &str, b: &str, syntax: Syntax) -> Result<Report, Failure> {
    solve([a, b], syntax, mgu).map(|unifier| Body::Unify(unifier).into())
}

pub fn matching(pattern: &str, term: &str, syntax: Syntax) -> Result<Report, Failure> {
    solve([pattern, term], syntax, |store, pattern, term| matcher(store, pattern, term))
        .map(|unifier| Body::Match(unifier).into())
}

fn solve(
    texts: [&str; 2],
    syntax: Syntax,
    method: fn(&mut Store, Term, Term) -> Result<Substitution, Clash<Term>>,
) -> Result<Unifier, Failure> {
    let Read { mut store, dialect, scope, terms: [a, b] } = read(texts, syntax)?;
    let mut printer = Printer::naming(&dialect, Detail::Whole, &store, scope.names());
    let (left, right) = (printer.whole(&store, a), printer.whole(&store, b));
    let mut unifier = Unifier {
        left,
        right,
        substitution: None,
        instance: None,
        clash: None,
        equations: Default::default(),
    };
    match method(&mut store, a, b) {
        Ok(sigma) => {
            let mut terms: Vec<_> =
                sigma.iter().map(|(_, term)| term).chain([sigma.apply(&mut store, a)]).collect();
            let equations =
                printer.abbreviate(&mut store, &mut terms, &mut (scope.names().len() as u32));
            unifier.instance = terms.pop().map(|instance| printer.whole(&store, instance));
            unifier.substitution =
                Some(printer.bindings(&store, sigma.iter().map(|(var, _)| var).zip(terms)));
            unifier.equations = printer.bindings(&store, equations);
        }
        Err(clash) => unifier.clash = Some(describe(&printer, &store, clash)),
    }
    printer.check().map(|()| unifier)
}

pub(crate) fn describe(printer: &Printer, store: &Store, clash: Clash<Term>) -> String {
    match clash.map(|term| printer.brief(store, term)) {
        Clash::Symbols(a, b) => format!("{a} clashes with {b}"),
        Clash::Occurs(variable, term) => {
            format!("{variable} would have to equal {term}, which contains it (the occurs check)")
        }
        Clash::Rigid(part, variable) => format!(
            "{part} does not match the variable {variable}: matching binds only the pattern's variables"
        ),
        Clash::Twice(variable, a, b) => format!("{variable} would have to be both {a} and {b}"),
    }
}

pub fn generalize(a: &str, b: &str, syntax: Syntax) -> Result<Report, Failure> {
    let Read { mut store, dialect, scope, terms: [a, b] } = read([a, b], syntax)?;
    let found = s_res_term::generalize(&mut store, a, b, Var(scope.names().len() as u32));
    let mut printer = Printer::naming(&dialect, Detail::Whole, &store, scope.names());
    let taken: s_res_term::Set<_> = printer.names.values().cloned().collect();
    let names = (1..)
        .map(|i| format!("{}{i}", if syntax == Syntax::Sicp { "?g" } else { "G" }))
        .filter(|name| !taken.contains(name));
    printer.names.extend(found.differences.iter().map(|difference| difference.0).zip(names));
    let left =
        printer.bindings(&store, found.differences.iter().map(|&(var, left, _)| (var, left)));
    let right =
        printer.bindings(&store, found.differences.iter().map(|&(var, _, right)| (var, right)));
    let result = Generalization { generalization: printer.whole(&store, found.term), left, right };
    printer.check().map(|()| Body::Generalize(result).into())
}
