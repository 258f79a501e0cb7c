% Powers of a polynomial in several variables. A polynomial is an integer, or poly(Variable, Terms).
plus_poly(poly(V, As), poly(V, Bs), poly(V, Cs)) :- !, plus_terms(As, Bs, Cs).
plus_poly(poly(V, As), poly(W, Bs), poly(V, Cs)) :- V @< W, !, plus_constant(As, poly(W, Bs), Cs).
plus_poly(A, poly(W, Bs), poly(W, Cs)) :- !, plus_constant(Bs, A, Cs).
plus_poly(poly(V, As), B, poly(V, Cs)) :- !, plus_constant(As, B, Cs).
plus_poly(A, B, C) :- C is A + B.

plus_terms([], Bs, Bs) :- !.
plus_terms(As, [], As) :- !.
plus_terms([t(E, A)|As], [t(E, B)|Bs], [t(E, C)|Cs]) :- !, plus_poly(A, B, C), plus_terms(As, Bs, Cs).
plus_terms([t(E, A)|As], [t(F, B)|Bs], [t(E, A)|Cs]) :- E < F, !, plus_terms(As, [t(F, B)|Bs], Cs).
plus_terms(As, [B|Bs], [B|Cs]) :- plus_terms(As, Bs, Cs).

plus_constant([t(0, A)|As], B, [t(0, C)|As]) :- !, plus_poly(A, B, C).
plus_constant(As, B, [t(0, B)|As]).

times_poly(poly(V, As), poly(V, Bs), poly(V, Cs)) :- !, times_terms(As, Bs, Cs).
times_poly(poly(V, As), poly(W, Bs), poly(V, Cs)) :- V @< W, !, scale(As, t(0, poly(W, Bs)), Cs).
times_poly(A, poly(W, Bs), poly(W, Cs)) :- !, scale(Bs, t(0, A), Cs).
times_poly(poly(V, As), B, poly(V, Cs)) :- !, scale(As, t(0, B), Cs).
times_poly(A, B, C) :- C is A * B.

times_terms([], _, []).
times_terms([A|As], Bs, Cs) :- scale(Bs, A, First), times_terms(As, Bs, Rest), plus_terms(First, Rest, Cs).

scale([], _, []).
scale([t(E, A)|As], t(F, B), [t(G, C)|Cs]) :- G is E + F, times_poly(A, B, C), scale(As, t(F, B), Cs).

power(1, P, P) :- !.
power(N, P, R) :- N mod 2 =:= 0, !, M is N // 2, power(M, P, Q), times_poly(Q, Q, R).
power(N, P, R) :- M is N - 1, power(M, P, Q), times_poly(P, Q, R).

at_one(poly(_, Terms), Value) :- !, terms_at_one(Terms, Value).
at_one(N, N).

terms_at_one([], 0).
terms_at_one([t(_, A)|As], Value) :- at_one(A, X), terms_at_one(As, Y), Value is X + Y.

base(K, poly(x, [t(0, poly(y, [t(0, poly(z, [t(0, K), t(1, 1)])), t(1, 1)])), t(1, 1)])).

main(Value) :- between(1, 200, N), K is N mod 9, base(K, P), power(10, P, _), fail ; base(1, P), power(10, P, Q), at_one(Q, Value).
