split([], _, [], []).
split([X|Xs], Pivot, [X|Low], High) :- X =< Pivot, !, split(Xs, Pivot, Low, High).
split([X|Xs], Pivot, Low, [X|High]) :- split(Xs, Pivot, Low, High).

qsort([], Rest, Rest).
qsort([X|Xs], Sorted, Rest) :-
    split(Xs, X, Low, High), qsort(Low, Sorted, [X|Middle]), qsort(High, Middle, Rest).

noise(0, _, []) :- !.
noise(N, Seed, [X|Xs]) :- X is (Seed * 1103515245 + 12345) mod 2147483648, M is N - 1, noise(M, X, Xs).

main(Least) :- noise(2000, 1, Xs), ( between(1, 150, _), qsort(Xs, _, []), fail ; qsort(Xs, [Least|_], []) ).
