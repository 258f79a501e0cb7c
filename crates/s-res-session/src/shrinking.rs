//! Says in words, for each recursive predicate, what its certificate shows to shrink.

use s_res_productivity::Certificate;
use s_res_rules::{Measure, Method, Norm, Rule};
use s_res_syntax::Syntax;
use s_res_term::{Map, OrderedSet, Store, Symbol, Term, graph};

use crate::loaded::{Loaded, relation_name};
use crate::printer::{Detail, Printer};

/// Each recursive predicate, and its line.
pub(crate) fn explain(
    store: &mut Store,
    loaded: &Loaded,
    rules: &[Rule],
    certificates: &[Certificate],
) -> Vec<(String, String)> {
    let mut reasons = Map::<Option<Symbol>, OrderedSet<String>>::default();
    for certificate in certificates {
        for step in &certificate.steps {
            for (position, &number) in step.rules.iter().enumerate() {
                let (rule, shrinks) =
                    (&certificate.rules[number], step.removed.binary_search(&number).is_ok());
                let reason = reason(store, loaded, rule, &step.method, position, shrinks);
                let reason = reason.map(|reason| {
                    if number < certificate.own {
                        reason
                    } else {
                        format!("over several steps, {reason}")
                    }
                });
                reasons.entry(store.relation(rule.lhs)).or_default().extend(reason);
            }
        }
    }
    let line = |atom: Term| {
        let text = match reasons.get(&store.relation(atom)) {
            None => "rewriting cannot go round its recursion: the calls do not match the heads that would close the cycle".to_owned(),
            Some(own) => summary(own),
        };
        (relation_name(store, loaded, atom), text)
    };
    recursive(store, rules).into_iter().map(line).collect()
}

fn summary(reasons: &OrderedSet<String>) -> String {
    const SHOWN: usize = 3;
    let shrinking: Vec<_> = reasons
        .iter()
        .filter(|reason| !reason.ends_with("never grows"))
        .map(String::as_str)
        .collect();
    match (&shrinking[..], reasons.first()) {
        ([], Some(first)) => format!("{first}, and shrinks elsewhere in the cycle"),
        ([], None) => "its calls die out after a few steps".to_owned(),
        _ => {
            shrinking[..shrinking.len().min(SHOWN)].join("; ")
                + if shrinking.len() > SHOWN { "; and so on" } else { "" }
        }
    }
}

/// A head of each relation that calls itself, by name, in the program's order.
fn recursive(store: &Store, rules: &[Rule]) -> Vec<Term> {
    let mut relations = OrderedSet::default();
    let mut number = |term| relations.insert_full(store.relation(term)).0;
    let edges: Vec<_> = rules.iter().map(|rule| (number(rule.lhs), number(rule.rhs))).collect();
    let any = relations
        .get_index_of(&None)
        .into_iter()
        .flat_map(|any| (0..relations.len()).map(move |other| (any, other)));
    let component = graph::membership(
        relations.len(),
        &graph::components(relations.len(), edges.iter().copied().chain(any)),
    );
    let mut seen = s_res_term::Set::default();
    let own = rules.iter().zip(edges).filter(|(rule, (from, to))| {
        rule.clause.is_some() && component[*from] == component[*to] && seen.insert(*from)
    });
    own.map(|(rule, _)| rule.lhs).collect()
}

fn reason(
    store: &mut Store,
    loaded: &Loaded,
    rule: &Rule,
    method: &Method,
    position: usize,
    shrinks: bool,
) -> Option<String> {
    let verb = if shrinks { "shrinks" } else { "never grows" };
    match method {
        Method::Argument(arguments) => Some(format!("argument {} {verb}", arguments[position] + 1)),
        Method::SizeChange(_) => {
            Some("every way round makes some argument smaller for good (size change)".to_owned())
        }
        Method::Ranking(measures) => measure(store, loaded, rule, &measures[position])
            .map(|measure| format!("{measure} {verb}")),
        Method::Weights(_) => Some(format!("a weighted count of the goal's symbols {verb}")),
        Method::Unfold(_) => None,
    }
}

fn measure(store: &mut Store, loaded: &Loaded, rule: &Rule, measure: &Measure) -> Option<String> {
    let clause =
        rule.clause.map(|id| loaded.program.clause(id)).filter(|clause| clause.head == rule.lhs);
    let printer = match clause {
        Some(clause) => Printer::naming(&loaded.dialect, Detail::Brief, store, &clause.names),
        None => Printer::lettered(&loaded.dialect, Detail::Brief),
    };
    let symbol = |symbol| {
        if loaded.dialect.syntax == Syntax::Sicp && symbol == s_res_term::sym::CONS {
            "pairs".to_owned()
        } else {
            printer.brief(store, Term::atom(symbol))
        }
    };
    let summand = |summand: &s_res_rules::Summand| {
        let part = printer.brief(store, store.subtree(rule.lhs, &summand.address)?);
        let weight =
            if summand.weight == 1 { String::new() } else { format!("{}·", summand.weight) };
        Some(match summand.norm {
            Norm::Size => format!("{weight}size({part})"),
            Norm::Spine(s_res_term::sym::CONS, 1) => format!("{weight}length({part})"),
            Norm::Count(counted) => format!("{weight}count({} in {part})", symbol(counted)),
            Norm::Spine(along, i) => {
                format!("{weight}depth({} along argument {} in {part})", symbol(along), i + 1)
            }
        })
    };
    let sum = measure.summands.iter().filter_map(summand).collect::<Vec<_>>().join(" + ");
    (!sum.is_empty()).then(|| format!("in {}, {sum}", printer.brief(store, rule.lhs)))
}
