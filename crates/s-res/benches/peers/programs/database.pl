% A million asserts, look-ups and retracts.
:- dynamic cell/2.
main(Sum) :-
    forall(between(1, 1000000, I), ( J is I * 7 mod 1000, assertz(cell(I, J)) )),
    add(1000000, 0, Sum),
    forall(between(1, 1000000, I), retract(cell(I, _))).

add(0, Sum, Sum) :- !.
add(I, Before, Sum) :- cell(I, J), After is Before + J, K is I - 1, add(K, After, Sum).
