pick(X, [X|Xs], Xs).
pick(X, [Y|Xs], [Y|Ys]) :- pick(X, Xs, Ys).

safe([], _, _).
safe([Other|Others], Queen, Distance) :-
    Queen =\= Other + Distance, Queen =\= Other - Distance,
    Next is Distance + 1, safe(Others, Queen, Next).

place([], Placed, Placed).
place([Row|Rows], Placed, All) :-
    pick(Queen, [Row|Rows], Rest), safe(Placed, Queen, 1), place(Rest, [Queen|Placed], All).

main(Count) :- numlist(1, 11, Rows), findall(x, place(Rows, [], _), Xs), length(Xs, Count).
