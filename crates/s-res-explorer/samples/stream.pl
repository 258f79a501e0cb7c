:- coinductive stream/1, from/2.

bit(0).
bit(1).
stream([X|Y]) :-
    bit(X), stream(Y).

from(N, [N|Y]) :- from(s(N), Y).
