//! Pictures fit a slide, and say what they leave out.

use crate::support::piped;

const LISTS: &str = "app([],L,L). app([H|T],L,[H|R]) :- app(T,L,R).
    rev([],[]). rev([H|T],R) :- rev(T,S), app(S,[H],R).";

fn family() -> String {
    let facts = (1..=30).map(|child| format!("parent(p{}, p{child}).\n", (child - 1) / 2));
    facts.chain(["grandparent(X,Z) :- parent(X,Y), parent(Y,Z).".to_owned()]).collect()
}

fn svg(program: &str, args: &[&str]) -> String {
    piped(program, &[args, &["-f", "svg"]].concat()).gives(0, &["</svg>"]).out
}

fn fits_a_slide(svg: &str) -> bool {
    let size =
        |name| svg.split_once(name).unwrap().1.split('"').next().unwrap().parse::<f64>().unwrap();
    size(" width=\"") <= 1280.0 && size(" height=\"") <= 720.0
}

#[test]
fn ordinary_pictures_fit_a_slide() {
    let family = family();
    for (program, goal) in [
        (&*family, "grandparent(X,Y)"),
        (LISTS, "rev([a,b,c,d,e,f],X)"),
        (LISTS, "app(X,Y,[a,b,c])"),
    ] {
        for command in [
            &["rewrite"][..],
            &["expand"],
            &["trace"],
            &["derive"],
            &["derive", "--view", "proof"],
            &["derive", "--view", "1"],
        ] {
            assert!(
                fits_a_slide(&svg(program, &[command, &["-", goal]].concat())),
                "{command:?} {goal}"
            );
        }
    }
}

#[test]
fn many_variables_fold_into_a_group_that_full_opens() {
    let (family, args) = (family(), ["rewrite", "-", "grandparent(X,Y)"]);
    let folded = svg(&family, &args);
    assert!(
        folded.contains(" more<")
            && folded.contains("--full draws all")
            && !folded.contains("↦ p30")
    );
    assert!(svg(&family, &[&args[..], &["--full"]].concat()).contains("↦ p30"));
}

#[test]
fn a_tree_that_fits_has_whole_clauses_side_by_side() {
    let conn = std::fs::read_to_string(crate::support::root().join("fixtures/conn.pl")).unwrap();
    let figure = svg(&conn, &["rewrite", "-", "conn(a,c)", "--depth", "2", "--full"]);
    assert!(figure.contains(">conn(a,c) ← edge(a,Z1), conn(Z1,c)<") && figure.contains(">X6<"));
}

#[test]
fn one_step_marks_the_variable_taken_and_what_changed() {
    let step = |number| svg(LISTS, &["derive", "-", "rev([a,b],X)", "--view", number]);
    let marks = |svg: String| (svg.matches(" taken").count() - 1, svg.contains(" changed\""));
    assert_eq!([marks(step("0")), marks(step("1"))], [(1, false), (1, true)]);
    piped(LISTS, &["derive", "-", "rev([a,b],X)", "--view", "9", "-f", "svg"])
        .gives(2, &["no tree 9"]);
}

#[test]
fn tikz_labels_are_plain_text() {
    piped(LISTS, &["derive", "-", "rev([a],X)", "--view", "proof", "-f", "tikz"])
        .gives(0, &["\n  [{\\underline{app([],[a],[a])} \\\\ \\note{clause 0}}, success]"]);
}

#[test]
fn components_label_only_negations_with_not() {
    let labels = |program| svg(program, &["components", "-"]).matches(">not<").count();
    assert_eq!(labels("q(a). p(L) :- findall(X, q(X), L). r :- ( q(a) -> true ; fail )."), 0);
    assert_eq!(labels("q(a). p :- \\+ q(a)."), 1);
}
