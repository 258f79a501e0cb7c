queens(N, Qs) :-
    numlist(1, N, Rows),
    place(Rows, [], Qs).

place([], Qs, Qs).
place(Rows, Sofar, Qs) :-
    select(Q, Rows, Rest),
    safe(Q, 1, Sofar),
    place(Rest, [Q|Sofar], Qs).

safe(_, _, []).
safe(Q, D, [P|Ps]) :-
    abs(Q - P) =\= D,
    E is D + 1,
    safe(Q, E, Ps).
