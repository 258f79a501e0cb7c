//! The tables that find terms, clauses and lines, each against a plain search.

use std::collections::HashMap;

use s_res_syntax::{Dialect, Source, Syntax};
use s_res_term::{Index, Key, Program, Store, Term, Var};
use s_res_testing::cases;

#[test]
fn equal_terms_and_only_those_are_one_number() {
    for mut random in cases(20) {
        let (mut store, mut known) = (Store::default(), HashMap::new());
        let mut terms = vec![Term::var(Var(0)), store.int(1), store.int(1 << 40)];
        for _ in 0..3000 {
            let name = format!("{}{}", random.pick(&["", "é", "name"]), random.below(400));
            let few = random.pick(&[6, terms.len()]).min(terms.len());
            let args = random.some(0, 3, |random| random.pick(&terms[terms.len() - few..]));
            let name = if args.is_empty() { &name } else { random.pick(&["f", "1"]) };
            let term = store.apply(name, &args);
            let symbol = store.functor(term).unwrap();
            assert_eq!((store.name(symbol), store.args(term)), (name, &args[..]));
            assert_eq!(Term::atom(store.with_arity(symbol, 0)), store.atom(name));
            assert_eq!(*known.entry((name.to_owned(), args)).or_insert(term), term);
            terms.push(term);
        }
    }
}

#[test]
fn the_index_gives_in_order_all_heads_that_a_scan_does() {
    let kinds: [&[&str]; 5] =
        [&["#"], &["a#"], &["-#", "#"], &["a#", "#", "#.5", "\"a#\"", "g(#)", "#000"], &["#", "_"]];
    for mut random in cases(60) {
        let (forms, most) = (random.pick(&kinds), random.pick(&[3, 40]));
        let mut atom = |forms: &[&str]| {
            let [a, b] =
                [0; 2].map(|_| random.pick(forms).replace('#', &random.below(most).to_string()));
            format!("{}({a}, {b}).", random.pick(&["p", "p", "q"]))
        };
        let facts: Vec<_> = (0..60).map(|_| atom(forms)).collect();
        let asked = [forms, kinds[3], &["_"; 3]].concat();
        let queries: Vec<_> = (0..60).map(|_| atom(&asked)).collect();
        let mut store = Store::default();
        let [program, queries] = [facts, queries].map(|text| {
            let (mut program, text) = (Program::default(), text.join("\n"));
            Dialect::new(&mut store, Syntax::Prolog).load(&mut store, &mut program, &text, 0);
            program
        });
        let heads: Vec<_> = program.clauses().iter().map(|it| it.head).collect();
        let mut index = Index::of_all(heads.clone());
        assert_eq!(queries.clauses().len(), 60);
        for query in queries.clauses().iter().map(|it| it.head) {
            let fits = |&id: &u32| {
                let head = heads[id as usize];
                let mut pairs = store.args(head).iter().zip(store.args(query));
                store.functor(head) == store.functor(query)
                    && pairs.all(|(&a, &b)| {
                        a == b || Key::of(&store, a).and(Key::of(&store, b)).is_none()
                    })
            };
            let scanned: Vec<_> = (0..60).filter(fits).collect();
            for found in [&program.candidates(&store, query), index.candidates(&store, query)] {
                assert_eq!(found.iter().copied().filter(fits).collect::<Vec<_>>(), scanned);
            }
        }
    }
}

#[test]
fn a_position_counts_the_lines_and_characters_before_it() {
    for mut random in cases(30) {
        let text = random.some(0, 400, |random| random.pick(&["a", "é", "word ", "\n"])).concat();
        let source = Source::new("text", text.clone());
        for offset in (0..=text.len()).filter(|&it| text.is_char_boundary(it)) {
            let lines: Vec<_> = text[..offset].split('\n').collect();
            let expected = (lines.len(), lines[lines.len() - 1].chars().count() + 1);
            assert_eq!(source.position(offset as u32), expected);
        }
    }
}
