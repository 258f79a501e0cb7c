//! The check of a whole model, and the reasons for atoms that are not true.

use s_res_report::{Body, Lines, Model};
use s_res_session::{ModelOptions, Question};
use s_res_testing::{Negation, cases};

use crate::support::{Program, prolog};

fn lines<'a>(atoms: impl IntoIterator<Item = &'a str>) -> Lines {
    let mut lines = Lines::default();
    atoms.into_iter().for_each(|atom| lines.push(atom));
    lines
}

fn why(program: &mut Program, atom: &str) -> Model {
    program.model(ModelOptions { question: Question::Why(atom), ..ModelOptions::default() })
}

#[test]
fn a_model_is_accepted_and_none_with_an_atom_less_or_more() {
    for mut random in cases(200) {
        let mut program = prolog(&random.datalog(Negation::Any).text());
        let model = program.model(ModelOptions::default());
        let verify = program.verify(Body::Model(model.clone()), false);
        assert!(verify.verified, "{}{verify:?}", program.text());
        let fewer = lines(model.true_atoms.iter().skip(1));
        let more = lines(model.true_atoms.iter().chain(["unheard_of"]));
        for true_atoms in [fewer, more].into_iter().filter(|it| *it != model.true_atoms) {
            let verify = program.verify(Body::Model(Model { true_atoms, ..model.clone() }), false);
            assert!(!verify.verified, "{}", program.text());
        }
    }
}

#[test]
fn atoms_cannot_support_each_other() {
    let mut program = prolog("p :- q. q :- (p ; r). s.");
    let model =
        Model { true_atoms: lines(["p", "q", "s"]), ..program.model(ModelOptions::default()) };
    assert!(program.verify(Body::Model(model), false).rejected[0].contains("p has no support"));
}

#[test]
fn a_false_or_undefined_atom_has_its_grounds() {
    let mut program =
        prolog("won(X) :- move(X,Y), \\+ won(Y). move(a,b). move(b,a). move(c,d). move(e,c).");
    let mut literals =
        |atom| Vec::from_iter(why(&mut program, atom).grounds.into_iter().map(|it| it.literal));
    assert_eq!(literals("won(d)"), ["won(d)", "move(d,A)"]);
    assert_eq!(literals("won(e)")[..4], ["won(e)", "\\+won(c)", "won(c)", "move(c,d)"]);
    assert_eq!(literals("won(a)"), ["won(a)", "\\+won(b)", "won(b)", "\\+won(a)", "won(a)"]);
}

#[test]
fn each_instance_of_a_pattern_is_justified() {
    let mut program = prolog("e(1,2). e(2,3). t(X,Y) :- e(X,Y). t(X,Z) :- t(X,Y), e(Y,Z).");
    let model = why(&mut program, "t(1,X)");
    assert_eq!(model.justification.as_ref().unwrap().len(), 4);
    assert!(program.verify(Body::Model(model.clone()), false).verified);
    let fewer = Model { true_atoms: lines(model.true_atoms.iter().skip(1)), ..model };
    assert!(!program.verify(Body::Model(fewer), false).rejected.is_empty());
    let no = why(&mut program, "t(3,X)");
    assert!(program.verify(Body::Model(no), false).verified);
}
