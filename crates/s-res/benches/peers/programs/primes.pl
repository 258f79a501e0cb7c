sieve([], []).
sieve([P|Xs], [P|Ps]) :- exclude(divides(P), Xs, Rest), sieve(Rest, Ps).

divides(P, X) :- X mod P =:= 0.

add(X, Sum0, Sum) :- Sum is Sum0 + X.

main(Sum) :- numlist(2, 20000, Xs), sieve(Xs, Ps), foldl(add, Ps, 0, Sum).
