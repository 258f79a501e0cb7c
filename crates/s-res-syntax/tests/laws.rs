//! The laws of Tier 1, and that what is written reads back.

use s_res_syntax::{Dialect, Scope, Style, Syntax};
use s_res_term::{Store, Substitution, Term, Var, generalize, matcher, mgu, subsumes};
use s_res_testing::{Random, cases};

const VARIABLES: [&str; 4] = ["X", "Y", "Z", "W"];

struct Terms {
    store: Store,
    dialect: Dialect,
    scope: Scope,
}

impl Terms {
    fn new(syntax: Syntax) -> Self {
        let mut store = Store::default();
        Self { dialect: Dialect::new(&mut store, syntax), store, scope: Scope::default() }
    }

    fn read(&mut self, text: &str) -> Term {
        let term = self.dialect.read_written(&mut self.store, text, &mut self.scope);
        term.unwrap_or_else(|error| panic!("{text}: {}", error.message))
    }

    fn write(&self, term: Term) -> String {
        let name = |var: Var| self.store.name(self.scope.names()[var.index()]).into();
        self.dialect.write(&self.store, term, Style::READABLE, &name)
    }

    fn random(&mut self, random: &mut Random) -> Term {
        let text = format!("g({},{})", random.term(2, &VARIABLES), random.term(2, &VARIABLES));
        self.read(&text)
    }

    fn substitution(&mut self, random: &mut Random) -> Substitution {
        let mut pair =
            |name| (self.read(name).as_var().unwrap(), self.read(&random.term(1, &VARIABLES)));
        VARIABLES.map(&mut pair).into_iter().collect()
    }
}

/// Robinson's algorithm, as the textbooks have it.
fn plain_unifier(store: &mut Store, a: Term, b: Term) -> Option<Substitution> {
    match (a.as_var(), b.as_var()) {
        _ if a == b => Some(Substitution::default()),
        (Some(var), _) => {
            (!store.variables(&[b]).contains(&var)).then(|| [(var, b)].into_iter().collect())
        }
        (_, Some(_)) => plain_unifier(store, b, a),
        _ if store.functor(a) != store.functor(b) => None,
        _ => (0..store.args(a).len()).try_fold(Substitution::default(), |so_far, i| {
            let [x, y] = [a, b].map(|term| store.args(term)[i]).map(|arg| so_far.apply(store, arg));
            Some(plain_unifier(store, x, y)?.after(store, &so_far))
        }),
    }
}

#[test]
fn a_unifier_is_idempotent_and_as_general_as_robinsons() {
    let mut unified = 0;
    for mut random in cases(3000) {
        let mut terms = Terms::new(Syntax::Prolog);
        let (a, b) = (terms.random(&mut random), terms.random(&mut random));
        let store = &mut terms.store;
        let (found, plain) = (mgu(store, a, b).ok(), plain_unifier(store, a, b));
        assert_eq!(found.is_some(), plain.is_some());
        let Some((found, plain)) = found.zip(plain) else { continue };
        assert_eq!(found.apply(store, a), found.apply(store, b));
        assert_eq!(found.after(store, &found), found);
        assert_eq!(plain.after(store, &found), plain);
        unified += 1;
    }
    assert!(unified > 300);
}

#[test]
fn a_matcher_recovers_the_substitution_that_made_an_instance() {
    for mut random in cases(1000) {
        let mut terms = Terms::new(Syntax::Prolog);
        let (pattern, other) = (terms.random(&mut random), terms.random(&mut random));
        let (theta, store) = (terms.substitution(&mut random), &mut terms.store);
        let (instance, own) = (theta.apply(store, pattern), store.variables(&[pattern]));
        let restricted = theta.iter().filter(|(var, _)| own.contains(var)).collect();
        assert_eq!(matcher(store, pattern, instance), Ok(restricted));
        if let Ok(found) = matcher(store, pattern, other) {
            assert_eq!(found.apply(store, pattern), other);
        }
    }
}

#[test]
fn composition_applies_one_substitution_after_the_other() {
    for mut random in cases(1000) {
        let mut terms = Terms::new(Syntax::Prolog);
        let (first, second) = (terms.substitution(&mut random), terms.substitution(&mut random));
        let (term, store) = (terms.random(&mut random), &mut terms.store);
        let (once, both) = (first.apply(store, term), second.after(store, &first));
        assert_eq!(both.apply(store, term), second.apply(store, once));
    }
}

#[test]
fn a_generalization_is_the_least_one() {
    for mut random in cases(1000) {
        let mut terms = Terms::new(Syntax::Prolog);
        let (left, right) = (terms.substitution(&mut random), terms.substitution(&mut random));
        let (common, store) = (terms.random(&mut random), &mut terms.store);
        let (a, b) = (left.apply(store, common), right.apply(store, common));
        let least = generalize(store, a, b, Var(4)).term;
        assert!(subsumes(store, least, a) && subsumes(store, least, b));
        assert!(subsumes(store, common, least));
    }
}

#[test]
fn what_is_written_reads_back() {
    for mut random in cases(20_000) {
        let mut terms = Terms::new(Syntax::Prolog);
        let canonical = random.awkward_term(3);
        let term = terms.read(&canonical);
        let written = terms.write(term);
        assert!(terms.read(&written) == term, "{canonical} was written as {written}");
    }
}

fn datum(random: &mut Random, depth: usize) -> String {
    const LEAVES: &str =
        r#"?x ?long-name 9am + - ... 1+ |a| |1| |.| |?| "" "a\"b\\" -3 2.5 1e3 é () #t"#;
    if depth == 0 || random.one_in(3) {
        return random.pick(&LEAVES.split(' ').collect::<Vec<_>>()).to_owned();
    }
    let items = random.some(1, 3, |random| datum(random, depth - 1)).join(" ");
    let tail = if random.one_in(3) { format!(" . {}", datum(random, 1)) } else { String::new() };
    format!("({items}{tail})")
}

#[test]
fn what_is_written_for_sicp_reads_back() {
    for mut random in cases(3000) {
        let mut terms = Terms::new(Syntax::Sicp);
        let text = datum(&mut random, 3);
        let term = terms.read(&text);
        let written = terms.write(term);
        assert!(terms.read(&written) == term, "{text} was written as {written}");
    }
}

#[test]
fn terms_a_million_deep_or_long_are_read_unified_written_and_dropped() {
    const N: usize = 1_000_000;
    let shapes = [
        (Syntax::Prolog, "s(".repeat(N) + "@" + &")".repeat(N)),
        (Syntax::Prolog, format!("[{}@]", "a,".repeat(N))),
        (Syntax::Prolog, "@".to_owned() + &"+a".repeat(N)),
        (Syntax::Sicp, "(".repeat(N) + "@" + &")".repeat(N)),
    ];
    for (syntax, shape) in shapes {
        let mut terms = Terms::new(syntax);
        let open = terms.read(&shape.replace('@', if syntax == Syntax::Sicp { "?x" } else { "X" }));
        let closed = terms.read(&shape.replace('@', "z"));
        let unifier = mgu(&mut terms.store, open, closed).unwrap();
        let instance = unifier.apply(&mut terms.store, open);
        assert!(terms.write(instance) == shape.replace('@', "z"));
        assert!(mgu(&mut terms.store, Term::var(Var(0)), open).is_err());
    }
}
