app([], Ys, Ys).
app([X|Xs], Ys, [X|Zs]) :- app(Xs, Ys, Zs).

nrev([], []).
nrev([X|Xs], Ys) :- nrev(Xs, Zs), app(Zs, [X], Ys).

again(0, Xs, Xs).
again(N, Xs, Zs) :- N > 0, nrev(Xs, Ys), M is N - 1, again(M, Ys, Zs).

main(First) :- numlist(1, 400, Xs), again(151, Xs, [First|_]).
