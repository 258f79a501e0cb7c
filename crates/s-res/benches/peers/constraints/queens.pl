% All ways to place nine queens.
main(Count) :- findall(Qs, queens(9, Qs), All), length(All, Count).

queens(N, Qs) :- length(Qs, N), Qs ins 1..N, safe(Qs), labeling([ff], Qs).

safe([]).
safe([Q|Qs]) :- calm(Qs, Q, 1), safe(Qs).

calm([], _, _).
calm([P|Ps], Q, D) :- Q #\= P, Q + D #\= P, Q #\= P + D, E is D + 1, calm(Ps, Q, E).
