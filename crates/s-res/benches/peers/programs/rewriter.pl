% Innermost rewriting of Peano arithmetic, over any term.
rule(plus(z, Y), Y).
rule(plus(s(X), Y), s(plus(X, Y))).
rule(times(z, _), z).
rule(times(s(X), Y), plus(Y, times(X, Y))).
rule(fact(z), s(z)).
rule(fact(s(X)), times(s(X), fact(X))).

normal(Term, Normal) :-
    Term =.. [Name|Args], normals(Args, Normals), Inner =.. [Name|Normals],
    ( rule(Inner, Next) -> normal(Next, Normal) ; Normal = Inner ).

normals([], []).
normals([X|Xs], [Y|Ys]) :- normal(X, Y), normals(Xs, Ys).

value(z, 0).
value(s(X), N) :- value(X, M), N is M + 1.

main(N) :-
    Term = fact(s(s(s(s(s(z)))))),
    ( between(1, 20, _), normal(Term, _), fail ; normal(Term, Normal), value(Normal, N) ).
