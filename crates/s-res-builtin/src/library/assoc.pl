% Association lists, as AVL trees: t, or t(Key, Value, Balance, Left, Right). The balance is < where
% the left side is deeper, > where the right is, and otherwise -.

empty_assoc(t).

'$assoc'(Tree) :- ( Tree == t -> true ; nonvar(Tree), Tree = t(_, _, _, _, _) -> true ; '$type_error'(btree, Tree) ).

is_assoc(Tree) :- '$avl_depth'(Tree, _), assoc_to_keys(Tree, Keys), is_ordset(Keys).

'$avl_depth'(Tree, Depth) :-
    nonvar(Tree),
    (   Tree == t -> Depth = 0
    ;   Tree = t(_, _, Balance, L, R), '$avl_depth'(L, Left), '$avl_depth'(R, Right),
        '$avl_balance'(Left, Right, Actual, Depth), Balance == Actual
    ).

'$avl_balance'(Left, Right, Balance, Depth) :-
    Depth is max(Left, Right) + 1,
    ( Left =:= Right -> Balance = (-) ; Left =:= Right + 1 -> Balance = (<) ; Left + 1 =:= Right, Balance = (>) ).

get_assoc(Key, Tree, Value) :- '$assoc'(Tree), '$avl_get'(Tree, Key, Value).

'$avl_get'(t(K, V, _, L, R), Key, Value) :-
    ( Key == K -> Value = V ; Key @< K -> '$avl_get'(L, Key, Value) ; '$avl_get'(R, Key, Value) ).

get_assoc(Key, Tree, Old, New, Value) :- get_assoc(Key, Tree, Old), put_assoc(Key, Tree, Value, New).

gen_assoc(Key, Tree, Value) :-
    '$assoc'(Tree), ( ground(Key) -> '$avl_get'(Tree, Key, Value) ; '$avl_member'(Tree, Key, Value) ).

'$avl_member'(t(K, V, _, L, R), Key, Value) :-
    ( '$avl_member'(L, Key, Value) ; Key = K, Value = V ; '$avl_member'(R, Key, Value) ).

min_assoc(t(K, V, _, L, _), Key, Value) :- ( L == t -> Key-Value = K-V ; min_assoc(L, Key, Value) ).
max_assoc(t(K, V, _, _, R), Key, Value) :- ( R == t -> Key-Value = K-V ; max_assoc(R, Key, Value) ).

assoc_to_list(Tree, Pairs) :- '$in_order'(Tree, Pairs, []).
assoc_to_keys(Tree, Keys) :- assoc_to_list(Tree, Pairs), pairs_keys(Pairs, Keys).
assoc_to_values(Tree, Values) :- assoc_to_list(Tree, Pairs), pairs_values(Pairs, Values).

'$in_order'(t, Pairs, Pairs).
'$in_order'(t(K, V, _, L, R), Pairs, Tail) :- '$in_order'(L, Pairs, [K-V|Rest]), '$in_order'(R, Rest, Tail).

map_assoc(_, t).
map_assoc(G, t(_, V, _, L, R)) :- map_assoc(G, L), call(G, V), map_assoc(G, R).

map_assoc(_, t, t).
map_assoc(G, t(K, V, B, L, R), t(K, W, B, L1, R1)) :- map_assoc(G, L, L1), call(G, V, W), map_assoc(G, R, R1).

list_to_assoc(Pairs, Tree) :-
    keysort(Pairs, Sorted),
    ( '$ascending_keys'(Sorted) -> '$avl_of'(Sorted, Tree) ; '$domain_error'(unique_key_pairs, Pairs) ).

ord_list_to_assoc(Pairs, Tree) :-
    keysort(Pairs, _),
    ( '$ascending_keys'(Pairs) -> '$avl_of'(Pairs, Tree) ; '$domain_error'(key_ordered_pairs, Pairs) ).

'$ascending_keys'(Pairs) :- sort(1, @<, Pairs, Sorted), Sorted == Pairs.

'$avl_of'(Pairs, Tree) :- length(Pairs, N), '$avl_build'(N, Pairs, [], _, Found), Tree = Found.

'$avl_build'(N, Pairs, Rest, Depth, Tree) :-
    (   N =:= 0 -> Rest = Pairs, Depth = 0, Tree = t
    ;   Before is N // 2, After is N - 1 - Before,
        '$avl_build'(Before, Pairs, [K-V|Middle], Left, L), '$avl_build'(After, Middle, Rest, Right, R),
        '$avl_balance'(Left, Right, Balance, Depth), Tree = t(K, V, Balance, L, R)
    ).

% Each change tells whether the depth changed with it.

put_assoc(Key, Tree, Value, New) :- '$assoc'(Tree), '$avl_put'(Tree, Key, Value, Found, _), New = Found.

'$avl_put'(t, Key, Value, t(Key, Value, -, t, t), yes).
'$avl_put'(t(K, V, B, L, R), Key, Value, New, Grew) :-
    (   Key == K -> New = t(K, Value, B, L, R), Grew = no
    ;   Key @< K -> '$avl_put'(L, Key, Value, L1, Inner), '$avl_grown'(Inner, <, t(K, V, B, L1, R), New, Grew)
    ;   '$avl_put'(R, Key, Value, R1, Inner), '$avl_grown'(Inner, >, t(K, V, B, L, R1), New, Grew)
    ).

'$avl_grown'(no, _, Tree, Tree, no).
'$avl_grown'(yes, Side, Tree, New, Grew) :-
    '$avl_tilt'(Tree, Side, New), New = t(_, _, B, _, _), ( B == (-) -> Grew = no ; Grew = yes ).

'$avl_shrunk'(no, _, Tree, Tree, no).
'$avl_shrunk'(yes, Other, Tree, New, Shrank) :-
    '$avl_tilt'(Tree, Other, New), New = t(_, _, B, _, _), ( B == (-) -> Shrank = yes ; Shrank = no ).

% The balance is as it was before one side gained a level on the other.
'$avl_tilt'(t(K, V, B, L, R), Side, New) :-
    (   B == (-) -> New = t(K, V, Side, L, R)
    ;   B \== Side -> New = t(K, V, -, L, R)
    ;   Side == (<) -> '$avl_lift_left'(L, K, V, R, New)
    ;   '$avl_lift_right'(R, K, V, L, New)
    ).

'$avl_lift_left'(t(K1, V1, B, X, Y), K, V, R, New) :-
    (   B == (<) -> New = t(K1, V1, -, X, t(K, V, -, Y, R))
    ;   B == (-) -> New = t(K1, V1, >, X, t(K, V, <, Y, R))
    ;   Y = t(K2, V2, Inner, Y1, Y2), '$avl_halves'(Inner, Left, Right),
        New = t(K2, V2, -, t(K1, V1, Left, X, Y1), t(K, V, Right, Y2, R))
    ).

'$avl_lift_right'(t(K1, V1, B, X, Y), K, V, L, New) :-
    (   B == (>) -> New = t(K1, V1, -, t(K, V, -, L, X), Y)
    ;   B == (-) -> New = t(K1, V1, <, t(K, V, >, L, X), Y)
    ;   X = t(K2, V2, Inner, X1, X2), '$avl_halves'(Inner, Left, Right),
        New = t(K2, V2, -, t(K, V, Left, L, X1), t(K1, V1, Right, X2, Y))
    ).

'$avl_halves'(<, -, >).
'$avl_halves'(-, -, -).
'$avl_halves'(>, <, -).

del_min_assoc(Tree, Key, Value, New) :- '$assoc'(Tree), '$avl_take_min'(Tree, Key, Value, Found, _), New = Found.
del_max_assoc(Tree, Key, Value, New) :- '$assoc'(Tree), '$avl_take_max'(Tree, Key, Value, Found, _), New = Found.

'$avl_take_min'(t(K, V, B, L, R), Key, Value, New, Shrank) :-
    (   L == t -> Key = K, Value = V, New = R, Shrank = yes
    ;   '$avl_take_min'(L, Key, Value, L1, Inner), '$avl_shrunk'(Inner, >, t(K, V, B, L1, R), New, Shrank)
    ).

'$avl_take_max'(t(K, V, B, L, R), Key, Value, New, Shrank) :-
    (   R == t -> Key = K, Value = V, New = L, Shrank = yes
    ;   '$avl_take_max'(R, Key, Value, R1, Inner), '$avl_shrunk'(Inner, <, t(K, V, B, L, R1), New, Shrank)
    ).

del_assoc(Key, Tree, Value, New) :- '$assoc'(Tree), '$avl_take'(Tree, Key, Value, Found, _), New = Found.

'$avl_take'(t(K, V, B, L, R), Key, Value, New, Shrank) :-
    (   Key == K -> Value = V, '$avl_join'(B, L, R, New, Shrank)
    ;   Key @< K -> '$avl_take'(L, Key, Value, L1, Inner), '$avl_shrunk'(Inner, >, t(K, V, B, L1, R), New, Shrank)
    ;   '$avl_take'(R, Key, Value, R1, Inner), '$avl_shrunk'(Inner, <, t(K, V, B, L, R1), New, Shrank)
    ).

'$avl_join'(B, L, R, New, Shrank) :-
    (   L == t -> New = R, Shrank = yes
    ;   R == t -> New = L, Shrank = yes
    ;   B == (>) -> '$avl_take_min'(R, K, V, R1, Inner), '$avl_shrunk'(Inner, <, t(K, V, B, L, R1), New, Shrank)
    ;   '$avl_take_max'(L, K, V, L1, Inner), '$avl_shrunk'(Inner, >, t(K, V, B, L1, R), New, Shrank)
    ).
