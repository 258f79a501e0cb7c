% Association lists, as AA trees: t, or t(Key, Value, Level, Left, Right).

empty_assoc(t).

get_assoc(Key, t(K, V, _, L, R), Value) :-
    ( Key == K -> Value = V ; Key @< K -> get_assoc(Key, L, Value) ; get_assoc(Key, R, Value) ).

put_assoc(Key, Tree, Value, New) :- '$put'(Tree, Key, Value, Found), New = Found.

'$put'(t, Key, Value, t(Key, Value, 1, t, t)).
'$put'(t(K, V, N, L, R), Key, Value, New) :-
    (   Key == K -> New = t(K, Value, N, L, R)
    ;   Key @< K -> '$put'(L, Key, Value, L1), '$skew'(t(K, V, N, L1, R), Skewed), '$split'(Skewed, New)
    ;   '$put'(R, Key, Value, R1), '$split'(t(K, V, N, L, R1), New)
    ).

'$skew'(t(K, V, N, t(K1, V1, N, A, B), C), t(K1, V1, N, A, t(K, V, N, B, C))) :- !.
'$skew'(Tree, Tree).

'$split'(t(K, V, N, A, t(K1, V1, _, B, C)), t(K1, V1, M, t(K, V, N, A, B), C)) :- C = t(_, _, N, _, _), !, M is N + 1.
'$split'(Tree, Tree).

list_to_assoc(Pairs, Tree) :- '$put_all'(Pairs, t, Tree).

'$put_all'([], Tree, Tree).
'$put_all'([K-V|Pairs], Tree0, Tree) :- '$put'(Tree0, K, V, Tree1), '$put_all'(Pairs, Tree1, Tree).

assoc_to_list(Tree, Pairs) :- '$in_order'(Tree, Pairs, []).
assoc_to_keys(Tree, Keys) :- assoc_to_list(Tree, Pairs), pairs_keys(Pairs, Keys).
assoc_to_values(Tree, Values) :- assoc_to_list(Tree, Pairs), pairs_values(Pairs, Values).
gen_assoc(Key, Tree, Value) :- assoc_to_list(Tree, Pairs), member(Key-Value, Pairs).

min_assoc(t(K, V, _, L, _), Key, Value) :- ( L == t -> Key-Value = K-V ; min_assoc(L, Key, Value) ).
max_assoc(t(K, V, _, _, R), Key, Value) :- ( R == t -> Key-Value = K-V ; max_assoc(R, Key, Value) ).

del_assoc(Key, Tree, Value, New) :-
    get_assoc(Key, Tree, Value), assoc_to_list(Tree, Pairs), '$without_key'(Pairs, Key, Rest), list_to_assoc(Rest, New).

'$without_key'([K-V|Pairs], Key, Rest) :- ( K == Key -> Rest = Pairs ; Rest = [K-V|More], '$without_key'(Pairs, Key, More) ).

'$in_order'(t, Pairs, Pairs).
'$in_order'(t(K, V, _, L, R), Pairs, Tail) :- '$in_order'(L, Pairs, [K-V|Rest]), '$in_order'(R, Rest, Tail).
