% Lists of Key-Value pairs.

pairs_keys_values([], [], []).
pairs_keys_values([K-V|Pairs], [K|Ks], [V|Vs]) :- pairs_keys_values(Pairs, Ks, Vs).

pairs_keys(Pairs, Keys) :- pairs_keys_values(Pairs, Keys, _).
pairs_values(Pairs, Values) :- pairs_keys_values(Pairs, _, Values).

transpose_pairs(Pairs, Transposed) :-
    pairs_keys_values(Pairs, Keys, Values), pairs_keys_values(Flipped, Values, Keys), keysort(Flipped, Transposed).

group_pairs_by_key([], []).
group_pairs_by_key([K-V|Pairs], [K-[V|Vs]|Groups]) :- '$run'(Pairs, K, Vs, Rest), group_pairs_by_key(Rest, Groups).

'$run'(Pairs, Key, Values, Rest) :-
    ( Pairs = [K-V|More], K == Key -> Values = [V|Vs], '$run'(More, Key, Vs, Rest) ; Values = [], Rest = Pairs ).

map_list_to_pairs(G, Xs, Pairs) :- maplist(G, Xs, Keys), pairs_keys_values(Pairs, Keys, Xs).
