% The right triangles with whole sides up to 300.
main(Count) :- findall(C, triple(C), All), length(All, Count).

triple(C) :- [A,B,C] ins 1..300, A #< B, A^2 + B^2 #= C^2, label([A,B,C]).
