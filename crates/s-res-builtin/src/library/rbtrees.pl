% Red-black trees: t(Nil, Root). A node is red(Left, Key, Value, Right) or black(Left, Key, Value, Right),
% and Nil is the black node whose sides are ''.

rb_new(t(Nil, Nil)) :- Nil = black('', _, _, '').
rb_empty(Tree) :- rb_new(Tree).

% The parts of any node but Nil.
'$rb_node'(red(L, K, V, R), red, L, K, V, R).
'$rb_node'(black(L, K, V, R), black, L, K, V, R) :- L \== ''.

'$rb_make'(red, L, K, V, R, red(L, K, V, R)).
'$rb_make'(black, L, K, V, R, black(L, K, V, R)).

'$rb_black'(red(L, K, V, R), black(L, K, V, R)).
'$rb_black'(black(L, K, V, R), black(L, K, V, R)).

'$rb_root'(Tree, Nil, Root) :- ( nonvar(Tree), Tree = t(Nil, Root) -> true ; '$type_error'(rbtree, Tree) ).

is_rbtree(Tree) :- nonvar(Tree), Tree = t(_, Root), '$rb_depth'(Root, black, _), rb_keys(Tree, Keys), is_ordset(Keys).

'$rb_depth'(Node, Above, Depth) :-
    nonvar(Node),
    (   '$rb_node'(Node, Colour, L, _, _, R)
    ->  Above-Colour \== red-red, '$rb_depth'(L, Colour, Below), '$rb_depth'(R, Colour, Below),
        ( Colour == red -> Depth = Below ; Depth is Below + 1 )
    ;   Node = black(_, _, _, ''), Depth = 0
    ).

% Looking

rb_lookup(Key, Value, Tree) :- '$rb_root'(Tree, _, Root), '$rb_lookup'(Root, Key, Value).

'$rb_lookup'(Node, Key, Value) :-
    '$rb_node'(Node, _, L, K, V, R),
    ( Key == K -> Value = V ; Key @< K -> '$rb_lookup'(L, Key, Value) ; '$rb_lookup'(R, Key, Value) ).

rb_in(Key, Value, Tree) :- '$rb_root'(Tree, _, Root), '$rb_in'(Root, Key, Value).

'$rb_in'(Node, Key, Value) :-
    '$rb_node'(Node, _, L, K, V, R), ( '$rb_in'(L, Key, Value) ; Key = K, Value = V ; '$rb_in'(R, Key, Value) ).

rb_min(Tree, Key, Value) :- '$rb_root'(Tree, _, Root), '$rb_end'(Root, <, none, Key-Value).
rb_max(Tree, Key, Value) :- '$rb_root'(Tree, _, Root), '$rb_end'(Root, >, none, Key-Value).

'$rb_end'(Node, Side, Last, End) :-
    (   '$rb_node'(Node, _, L, K, V, R)
    ->  ( Side == (<) -> '$rb_end'(L, Side, K-V, End) ; '$rb_end'(R, Side, K-V, End) )
    ;   End = Last
    ).

rb_next(Tree, Key, Next, Value) :- '$rb_root'(Tree, _, Root), '$rb_next'(Root, Key, none, Next-Value).

'$rb_next'(Node, Key, Above, Next) :-
    '$rb_node'(Node, _, L, K, V, R),
    ( Key == K -> '$rb_end'(R, <, Above, Next) ; Key @< K -> '$rb_next'(L, Key, K-V, Next) ; '$rb_next'(R, Key, Above, Next) ).

rb_previous(Tree, Key, Previous, Value) :- '$rb_root'(Tree, _, Root), '$rb_previous'(Root, Key, none, Previous-Value).

'$rb_previous'(Node, Key, Below, Previous) :-
    '$rb_node'(Node, _, L, K, V, R),
    (   Key == K -> '$rb_end'(L, >, Below, Previous)
    ;   Key @< K -> '$rb_previous'(L, Key, Below, Previous)
    ;   '$rb_previous'(R, Key, K-V, Previous)
    ).

rb_visit(Tree, Pairs) :- '$rb_root'(Tree, _, Root), '$rb_pairs'(Root, Pairs, []).
rb_keys(Tree, Keys) :- rb_visit(Tree, Pairs), pairs_keys(Pairs, Keys).
rb_size(Tree, Size) :- rb_visit(Tree, Pairs), length(Pairs, Size).

'$rb_pairs'(Node, Pairs, Tail) :-
    ( '$rb_node'(Node, _, L, K, V, R) -> '$rb_pairs'(L, Pairs, [K-V|Rest]), '$rb_pairs'(R, Rest, Tail) ; Pairs = Tail ).

% Changing values

rb_update(Tree, Key, Value, New) :- rb_update(Tree, Key, _, Value, New).
rb_update(Tree, Key, Old, Value, t(Nil, New)) :- '$rb_root'(Tree, Nil, Root), '$rb_update'(Root, Key, Old, Value, New).

'$rb_update'(Node, Key, Old, Value, New) :-
    '$rb_node'(Node, Colour, L, K, V, R),
    (   Key == K -> Old = V, '$rb_make'(Colour, L, K, Value, R, New)
    ;   Key @< K -> '$rb_make'(Colour, L1, K, V, R, New), '$rb_update'(L, Key, Old, Value, L1)
    ;   '$rb_make'(Colour, L, K, V, R1, New), '$rb_update'(R, Key, Old, Value, R1)
    ).

rb_apply(Tree, Key, G, New) :- rb_update(Tree, Key, Old, Value, New), call(G, Old, Value).

rb_partial_map(Tree, [], _, Tree).
rb_partial_map(Tree, [Key|Keys], G, New) :- rb_apply(Tree, Key, G, Next), rb_partial_map(Next, Keys, G, New).

rb_clone(Tree, t(Nil, New), Pairs) :- '$rb_root'(Tree, Nil, Root), '$rb_clone'(Root, New, Pairs, []).

'$rb_clone'(Node, New, Pairs, Tail) :-
    (   '$rb_node'(Node, Colour, L, K, _, R)
    ->  '$rb_make'(Colour, L1, K, V, R1, New), '$rb_clone'(L, L1, Pairs, [K-V|Rest]), '$rb_clone'(R, R1, Rest, Tail)
    ;   New = Node, Pairs = Tail
    ).

rb_map(Tree, G) :- rb_visit(Tree, Pairs), pairs_values(Pairs, Values), maplist(G, Values), !.

rb_map(Tree, G, New) :-
    rb_visit(Tree, Pairs), pairs_values(Pairs, Values),
    rb_clone(Tree, New, Holes), pairs_values(Holes, Results),
    maplist(G, Values, Results), !.

rb_fold(G, Tree, State0, State) :- rb_visit(Tree, Pairs), foldl(G, Pairs, State0, State).

% Building

list_to_rbtree(Pairs, Tree) :- sort(Pairs, Sorted), ord_list_to_rbtree(Sorted, Tree).

ord_list_to_rbtree(Pairs, t(Nil, Root)) :-
    '$proper_list'(Pairs), rb_new(t(Nil, _)), length(Pairs, N), Deepest is msb(max(N, 1)),
    '$rb_build'(N, Deepest, Nil, Pairs, [], Built), '$rb_black'(Built, Root).

% Only the deepest level is red.
'$rb_build'(N, Levels, Nil, Pairs, Rest, Node) :-
    (   N =:= 0 -> Node = Nil, Rest = Pairs
    ;   After is N // 2, Before is N - 1 - After, Below is Levels - 1,
        '$rb_build'(Before, Below, Nil, Pairs, [K-V|Middle], L), '$rb_build'(After, Below, Nil, Middle, Rest, R),
        ( Levels =:= 0 -> Node = red(L, K, V, R) ; Node = black(L, K, V, R) )
    ).

rb_insert(Tree, Key, Value, t(Nil, New)) :-
    '$rb_root'(Tree, Nil, Root), '$rb_insert'(Root, Key, Value, Grown), '$rb_black'(Grown, New).

rb_insert_new(Tree, Key, Value, New) :- \+ rb_lookup(Key, _, Tree), rb_insert(Tree, Key, Value, New).

'$rb_insert'(Node, Key, Value, New) :-
    (   '$rb_node'(Node, Colour, L, K, V, R)
    ->  (   Key == K -> '$rb_make'(Colour, L, K, Value, R, New)
        ;   Key @< K -> '$rb_insert'(L, Key, Value, L1), '$rb_mend'(Colour, L1, K, V, R, New)
        ;   '$rb_insert'(R, Key, Value, R1), '$rb_mend'(Colour, L, K, V, R1, New)
        )
    ;   New = red(Node, Key, Value, Node)
    ).

% A black node mends two red ones in a row below it.
'$rb_mend'(red, L, K, V, R, red(L, K, V, R)).
'$rb_mend'(black, L, K, V, R, New) :-
    (   '$rb_rotated'(L, K, V, R, Rotated)
    ->  (   L = red(_, _, _, _), R = red(_, _, _, _)
        ->  '$rb_black'(L, L1), '$rb_black'(R, R1), New = red(L1, K, V, R1)
        ;   New = Rotated
        )
    ;   New = black(L, K, V, R)
    ).

'$rb_rotated'(red(red(A, K1, V1, B), K2, V2, C), K3, V3, D, black(red(A, K1, V1, B), K2, V2, red(C, K3, V3, D))).
'$rb_rotated'(red(A, K1, V1, red(B, K2, V2, C)), K3, V3, D, black(red(A, K1, V1, B), K2, V2, red(C, K3, V3, D))).
'$rb_rotated'(A, K1, V1, red(red(B, K2, V2, C), K3, V3, D), black(red(A, K1, V1, B), K2, V2, red(C, K3, V3, D))).
'$rb_rotated'(A, K1, V1, red(B, K2, V2, red(C, K3, V3, D)), black(red(A, K1, V1, B), K2, V2, red(C, K3, V3, D))).

% Deleting. Each step tells whether its tree has lost a black level.

rb_del_min(Tree, Key, Value, New) :- rb_min(Tree, K, V), Key-Value = K-V, rb_delete(Tree, K, New).
rb_del_max(Tree, Key, Value, New) :- rb_max(Tree, K, V), Key-Value = K-V, rb_delete(Tree, K, New).

rb_delete(Tree, Key, New) :- rb_delete(Tree, Key, _, New).

rb_delete(Tree, Key, Value, t(Nil, New)) :-
    '$rb_root'(Tree, Nil, Root), '$rb_delete'(Root, Key, Value, Shrunk, _), '$rb_black'(Shrunk, New).

'$rb_delete'(Node, Key, Value, New, Lost) :-
    '$rb_node'(Node, Colour, L, K, V, R),
    (   Key == K -> Value = V, '$rb_join'(Colour, L, R, New, Lost)
    ;   Key @< K -> '$rb_delete'(L, Key, Value, L1, Inner), '$rb_refill'(Inner, <, Colour, L1, K, V, R, New, Lost)
    ;   '$rb_delete'(R, Key, Value, R1, Inner), '$rb_refill'(Inner, >, Colour, L, K, V, R1, New, Lost)
    ).

'$rb_join'(Colour, L, R, New, Lost) :-
    (   '$rb_end'(R, <, none, K-_)
    ->  '$rb_delete'(R, K, V, R1, Inner), '$rb_refill'(Inner, >, Colour, L, K, V, R1, New, Lost)
    ;   '$rb_black'(L, New), ( Colour == black, L = black(_, _, _, _) -> Lost = yes ; Lost = no )
    ).

'$rb_refill'(no, _, Colour, L, K, V, R, New, no) :- '$rb_make'(Colour, L, K, V, R, New).
'$rb_refill'(yes, Side, Colour, L, K, V, R, New, Lost) :-
    (   Side == (<), R = red(A, K1, V1, B)
    ->  '$rb_refill'(yes, <, red, L, K, V, A, Inner, _), New = black(Inner, K1, V1, B), Lost = no
    ;   Side == (>), L = red(A, K1, V1, B)
    ->  '$rb_refill'(yes, >, red, B, K, V, R, Inner, _), New = black(A, K1, V1, Inner), Lost = no
    ;   '$rb_redden'(Side, L, R, L1, R1), '$rb_even'(Colour, L1, K, V, R1, New, Lost)
    ).

'$rb_redden'(<, L, black(A, K, V, B), L, red(A, K, V, B)).
'$rb_redden'(>, black(A, K, V, B), R, red(A, K, V, B), R).

% Both sides are now a level short.
'$rb_even'(Colour, L, K, V, R, New, Lost) :-
    (   '$rb_rotated'(L, K, V, R, black(A, K1, V1, B))
    ->  '$rb_black'(A, A1), '$rb_black'(B, B1), '$rb_make'(Colour, A1, K1, V1, B1, New), Lost = no
    ;   New = black(L, K, V, R), ( Colour == red -> Lost = no ; Lost = yes )
    ).
