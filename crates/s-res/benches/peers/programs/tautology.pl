% Rewrites a formula with functor/3 and arg/3 until only conditionals are left, and decides it.
simplify(Term, Term) :- atomic(Term), !.
simplify(Term, Simple) :-
    functor(Term, Name, Arity), functor(Inner, Name, Arity), simplify_arguments(Arity, Term, Inner),
    ( law(Inner, Next) -> simplify(Next, Simple) ; Simple = Inner ).

simplify_arguments(0, _, _) :- !.
simplify_arguments(N, Term, Inner) :-
    arg(N, Term, Arg), arg(N, Inner, Simple), simplify(Arg, Simple), M is N - 1, simplify_arguments(M, Term, Inner).

law(both(P, Q), if(P, if(Q, yes, no), no)).
law(either(P, Q), if(P, yes, if(Q, yes, no))).
law(unless(P), if(P, no, yes)).
law(entails(P, Q), if(P, if(Q, yes, no), yes)).
law(if(if(A, B, C), D, E), if(A, if(B, D, E), if(C, D, E))).
law(add(add(X, Y), Z), add(X, add(Y, Z))).
law(add(zero, X), X).
law(mul(X, add(Y, Z)), add(mul(X, Y), mul(X, Z))).
law(mul(mul(X, Y), Z), mul(X, mul(Y, Z))).
law(mul(zero, _), zero).
law(sub(X, X), zero).
law(sub(add(X, Y), X), Y).
law(join(join(X, Y), Z), join(X, join(Y, Z))).
law(flip(join(X, Y)), join(flip(Y), flip(X))).
law(size(join(X, Y)), add(size(X), size(Y))).
law(size(flip(X)), size(X)).
law(within(X, join(Y, Z)), either(within(X, Y), within(X, Z))).
law(within(X, flip(Y)), within(X, Y)).
law(below(add(X, Y), add(X, Z)), below(Y, Z)).
law(below(sub(X, Y), X), both(unless(empty(X)), unless(empty(Y)))).
law(above(X, Y), below(Y, X)).
law(at_most(X, Y), unless(below(Y, X))).
law(empty(add(X, Y)), both(empty(X), empty(Y))).
law(empty(mul(X, Y)), either(empty(X), empty(Y))).

valid(Term, Trues, _) :- holds(Term, Trues), !.
valid(if(Test, Then, Else), Trues, Falses) :-
    (   holds(Test, Trues) -> valid(Then, Trues, Falses)
    ;   fails(Test, Falses) -> valid(Else, Trues, Falses)
    ;   valid(Then, [Test|Trues], Falses), valid(Else, Trues, [Test|Falses])
    ).

holds(yes, _) :- !.
holds(Term, Trues) :- among(Term, Trues).

fails(no, _) :- !.
fails(Term, Falses) :- among(Term, Falses).

among(X, [X|_]) :- !.
among(X, [_|Xs]) :- among(X, Xs).

formula(N, entails(both(entails(A, B), both(entails(B, C), entails(C, D))), entails(A, D))) :-
    A = p(add(add(a, b), add(N, zero))), B = p(mul(mul(a, b), add(c, d))),
    C = p(flip(join(join(a, b), nil))), D = below(size(join(a, flip(b))), add(size(a), N)).

decide(N, Verdict) :- formula(N, Formula), simplify(Formula, Simple), ( valid(Simple, [], []) -> Verdict = valid ; Verdict = invalid ).

main(Verdict) :- between(1, 40, N), decide(N, _), fail ; decide(0, Verdict).
