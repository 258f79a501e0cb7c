//! Bugs of the kinds that students make, each planted in a program that works. The programs and
//! the bugs are model-written.

use s_res_report::Status;

use crate::support::{all, prolog};

const PROGRAM: &str = "\
parent(ann,bob). parent(ann,cay).
parent(bob,dan).
parent(cay,eve).
sibling(X,Y) :- parent(P,X), parent(P,Y), X \\== Y.
cousin(X,Y) :- parent(P,X), parent(Q,Y), sibling(P,Q).
ancestor(X,Y) :- parent(X,Y).
ancestor(X,Z) :- parent(X,Y), ancestor(Y,Z).
join([],L,L).
join([H|T],L,[H|R]) :- join(T,L,R).
mirror([],[]).
mirror([H|T],R) :- mirror(T,S), join(S,[H],R).
size([],0).
size([_|T],N) :- size(T,M), N is M+1.
fact(0,1).
fact(N,F) :- N > 0, M is N-1, fact(M,G), F is N*G.
insert(X,[],[X]).
insert(X,[Y|T],[X,Y|T]) :- X =< Y.
insert(X,[Y|T],[Y|R]) :- X > Y, insert(X,T,R).
isort([],[]).
isort([H|T],S) :- isort(T,U), insert(H,U,S).
split(_,[],[],[]).
split(P,[X|T],[X|L],G) :- X < P, !, split(P,T,L,G).
split(P,[X|T],L,[X|G]) :- split(P,T,L,G).
qsort([],[]).
qsort([P|T],S) :- split(P,T,L,G), qsort(L,A), qsort(G,B), join(A,[P|B],S).
sentence --> subject(N), verb(N).
subject(N) --> [the], noun(N).
noun(one) --> [cat].
noun(many) --> [cats].
verb(one) --> [sleeps].
verb(many) --> [sleep].
owes(dan,0).
barred(X) :- owes(X,N), N > 0.
admitted(X) :- parent(_,X), \\+ barred(X).
children(P,N) :- findall(C,parent(P,C),Cs), size(Cs,N).
value(n(N),N).
value(add(A,B),V) :- value(A,X), value(B,Y), V is X+Y.
value(neg(A),V) :- value(A,X), V is -X.
add(z,Y,Y).
add(s(X),Y,s(Z)) :- add(X,Y,Z).
times(z,_,z).
times(s(X),Y,Z) :- times(X,Y,W), add(W,Y,Z).
road(a,b). road(b,c). road(c,a).
route(X,Y) :- road(X,Y).
route(X,Z) :- route(X,Y), road(Y,Z).
";

/// A goal that should hold, a piece of the program, and what a student writes instead.
#[rustfmt::skip]
const BUGS: [(&str, &str, &str); 30] = [
    ("cousin(dan,eve)", "X \\== Y", "X == Y"),
    ("cousin(dan,eve)", "parent(Q,Y), sib", "parent(Y,Q), sib"),
    ("cousin(dan,eve)", "parent(cay,eve)", "parent(kay,eve)"),
    ("ancestor(ann,dan)", "ancestor(Y,Z).", "ancestor(Z,Y)."),
    ("ancestor(ann,dan)", "ancestor(X,Y) :-", "ancester(X,Y) :-"),
    ("mirror([a,b],[b,a])", "join([],L,L)", "join([],L,[L])"),
    ("mirror([a,b],[b,a])", "join(S,[H],R)", "join(S,H,R)"),
    ("mirror([a,b],[b,a])", "mirror([],[])", "mirror([x],[])"),
    ("mirror([a,b,c],[c,b,a])", "L,[H|R]) :- join", "L,[H,R]) :- join"),
    ("size([a,b],2)", "N is M+1", "N = M+1"),
    ("size([a,b],2)", "size([],0)", "size([],1)"),
    ("size([a,b],2)", "size([],0)", "size([],0,0)"),
    ("fact(3,6)", "fact(0,1)", "fact(0,0)"),
    ("fact(3,6)", "N > 0, M", "N > 1, M"),
    ("fact(3,6)", "F is N*G", "F is M*G"),
    ("isort([2,1,2],[1,2,2])", "X =< Y", "X < Y"),
    ("isort([2,1,3],[1,2,3])", "[Y|R]) :- X > Y", "[X|R]) :- X > Y"),
    ("isort([2,1,3],[1,2,3])", "insert(H,U,S)", "insert(H,S,U)"),
    ("qsort([2,3,1],[1,2,3])", "X < P, !", "!, X < P"),
    ("qsort([2,3,1],[1,2,3])", "join(A,[P|B],S)", "join(A,B,S)"),
    ("qsort([2,3,1],[1,2,3])", "L,[X|G]) :- split", "L,G) :- X = X, split"),
    ("phrase(sentence,[the,cats,sleep])", "verb(many)", "verb(one)"),
    ("phrase(sentence,[the,cat,sleeps])", "[the], noun(N)", "noun(N), [the]"),
    ("admitted(dan)", "owes(X,N), N > 0", "owes(X,N), N >= 0"),
    ("admitted(dan)", "\\+ barred(X)", "barred(X)"),
    ("children(ann,2)", "findall(C,parent(P,C)", "findall(C,parent(C,P)"),
    ("value(add(n(1),neg(n(3))),-2)", "V is -X", "V is X"),
    ("times(s(s(z)),s(z),s(s(z)))", "times(z,_,z)", "times(z,Y,Y)"),
    ("times(s(s(z)),s(z),s(s(z)))", "Y,s(Z)) :- add", "Y,Z) :- add"),
    ("route(a,c)", "route(X,Y), road(Y,Z)", "route(X,Y), road(Y,Y), road(Y,Z)"),
];

#[test]
fn the_explanation_holds_the_faulty_clause_and_few_others() {
    let mut listed = 0;
    for (goal, right, wrong) in BUGS {
        assert_eq!(prolog(PROGRAM).status(goal), Status::Proved, "{goal}");
        let line = 1 + PROGRAM[..PROGRAM.find(right).unwrap()].matches('\n').count();
        let derive = prolog(&PROGRAM.replacen(right, wrong, 1)).derive(goal, &all());
        let found = derive.why_not.expect(wrong).diagnosis;
        let causes = found.causes.iter().filter_map(|it| it.place.as_ref()).map(|it| it.line);
        let lines: Vec<_> = found.slice.iter().map(|it| it.place.line).chain(causes).collect();
        assert!(lines.contains(&line), "{wrong}: {found:?}");
        listed += found.slice.len();
    }
    assert!(listed <= 5 * BUGS.len(), "{listed}");
}
