solve(true) :- !.
solve((A, B)) :- !, solve(A), solve(B).
solve(Head) :- rule(Head, Body), solve(Body).

rule(app([], Ys, Ys), true).
rule(app([X|Xs], Ys, [X|Zs]), app(Xs, Ys, Zs)).
rule(nrev([], []), true).
rule(nrev([X|Xs], Ys), (nrev(Xs, Zs), app(Zs, [X], Ys))).

main(First) :- numlist(1, 30, Xs), ( between(1, 3000, _), solve(nrev(Xs, _)), fail ; solve(nrev(Xs, [First|_])) ).
