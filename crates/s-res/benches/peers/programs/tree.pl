insert(leaf, Key, Value, node(leaf, Key, Value, leaf)).
insert(node(L, K, V, R), Key, Value, Tree) :-
    compare(Order, Key, K),
    (   Order = (<) -> Tree = node(New, K, V, R), insert(L, Key, Value, New)
    ;   Order = (>) -> Tree = node(L, K, V, New), insert(R, Key, Value, New)
    ;   Tree = node(L, K, Value, R)
    ).

fill(0, Tree, Tree) :- !.
fill(N, Tree0, Tree) :- Key is N * 7919 mod 100003, insert(Tree0, k(Key), N, Tree1), M is N - 1, fill(M, Tree1, Tree).

size(leaf, 0).
size(node(L, _, _, R), N) :- size(L, A), size(R, B), N is A + B + 1.

main(N) :- ( between(1, 60, _), fill(600, leaf, _), fail ; fill(600, leaf, Tree), size(Tree, N) ).
