% Sample calls of the libraries on lists, sets, maps, heaps and graphs.
tree(T) :- list_to_rbtree([c-3, a-1, e-5, b-2, d-4], T).
avl(A) :- list_to_assoc([c-3, a-1, e-5, b-2, d-4, f-6], A).
heap(H) :- list_to_heap([2-a, 1-b, 3-c, 1-d, 2-e], H).
graph([a-[b, c], b-[d], c-[d], d-[], e-[a]]).
add(X, S0, S) :- S is S0 + X.
add(X, Y, S0, S) :- S is S0 + X * Y.
add(X, Y, Z, S0, S) :- S is S0 + X * Y * Z.
add(W, X, Y, Z, S0, S) :- S is S0 + W * X * Y * Z.
keys(Step, Keys) :- findall(K, ( between(1, 100, I), K is I * Step mod 101 ), Keys).
put_key(K, A0, A) :- put_assoc(K, A0, K, A), is_assoc(A).
del_key(K, A0, A) :- del_assoc(K, A0, K, A), is_assoc(A).
rb_put(K, T0, T) :- rb_insert(T0, K, K, T), is_rbtree(T).
rb_del(K, T0, T) :- rb_delete(T0, K, T), is_rbtree(T).
churned(Put, Del, Empty, In, Out, Left) :-
    keys(In, Ks), foldl(Put, Ks, Empty, Full), keys(Out, Ds), length(Some, 90), prefix(Some, Ds), foldl(Del, Some, Full, Left).
rb_churned(In, Out, Keys) :- rb_new(E), churned(rb_put, rb_del, E, In, Out, T), rb_keys(T, Keys).

% lists
case((append([[a], [], [b, c]], L), append(X, Y, L))).
case((append(a, _))).
case((clumped([a, a, b, a], L), delete([f(_), a], f(b), M), flatten([a, [b, [C]], []], N))).
case((intersection([a, b], [b, c], I), union([a, b], [b, c], U), subtract([a, b], [b], S), subset([a], U))).
case((is_set([a, b]), \+ is_set([a, a]), list_to_set([b, a, b], S), last(S, L))).
case((list_to_set(a, _))).
case((max_list([1, 2.0], A), min_list([1, 2], B), sum_list([1, 2], C), sumlist([1], D), numlist(1, 3, E))).
case((max_member(A, [a, 1, f(x)]), min_member(B, [a, 1]), max_member(@=<, C, [b, c]), min_member(@=<, D, [b, c]))).
case((member(X, [a, b]), memberchk(X, [b, a]), nextto(X, Y, [a, b, c]))).
case((nth0(I, [a, b], X), nth1(J, [a, b], X), nth0(I, [a, b], _, R), nth1(J, L, z, R))).
case((nth0(-1, [a], _))).
case((nth1(a, [a], _))).
case((permutation([a, b, c], P), prefix([a], P), proper_length(P, N), reverse(P, R), same_length(P, _))).
case((permutation(a, _))).
case((select(X, [a, b], R), select(X, [a, b], z, S), selectchk(X, [a, b, a], T), selectchk(X, [a, b, a], z, U))).

% apply
case((convlist(succ, [1, 2], A), include(integer, [a, 1], B), exclude(integer, [a, 1], C))).
case((partition(integer, [a, 1], I, E), partition(compare(<), [], _, _, _), partition([X, O]>>compare(O, X, 2), [3, 1, 2], A, B, C))).
case((maplist(atom, [a]), maplist(succ, [1], A), maplist(plus, [1], [2], B), maplist(add, [1], [2], [3], C))).
case((foldl(add, [1, 2], 0, A), foldl(add, [1, 2], [3, 4], 0, B), foldl(add, [1], [2], [3], 0, C), foldl(add, [1], [2], [3], [4], 0, D))).
case((scanl(add, [1, 2], 0, A), scanl(add, [1, 2], [3, 4], 0, B), scanl(add, [1], [2], [3], 0, C), scanl(add, [1], [2], [3], [4], 0, D))).

% pairs
case((pairs_keys_values(P, [b, a, a], [1, 2, 3]), pairs_keys(P, K), pairs_values(P, V), transpose_pairs(P, T), group_pairs_by_key(P, G))).
case((map_list_to_pairs(atom_length, [ab, c], P))).

% ordsets
case((is_ordset([a, b]), \+ is_ordset([b, a]), list_to_ord_set([b, a, b], S), ord_empty(E), ord_seteq(S, [a, b]))).
case((member(X, [a, b, c, e]), ord_add_element([b, d], X, A), ord_del_element([b, d], X, D))).
case((member(X, [a, b, d]), ord_selectchk(X, [b, d], R), ord_memberchk(X, [b, d]))).
case((ord_selectchk(c, S, [b, d]))).
case((member(S, [[], [a], [a, c], [c, d, e]]), ord_union([b, c], S, U), ord_intersection([b, c], S, I), ord_subtract([b, c], S, D), ord_symdiff([b, c], S, X))).
case((ord_union([a, b], [b, c], U, N), ord_intersection([a, b], [b, c], I, D), ord_union([[a], [b]], V), ord_intersection([[a, b], [b]], J))).
case((ord_intersect([a, b], [b]), ord_intersect([a, b], [b], I), ord_disjoint([a], [b]), ord_subset([b], [a, b]), \+ ord_subset([c], [a]))).
case((ord_union([c, a], [b], U), ord_subtract([c, a], [a], D), ord_add_element([c, a], b, A))).

% assoc
case((avl(A), assoc_to_list(A, L), assoc_to_keys(A, K), assoc_to_values(A, V), min_assoc(A, _, _), max_assoc(A, _, _))).
case((avl(A), gen_assoc(K, A, V), get_assoc(K, A, V), del_assoc(K, A, _, B))).
case((avl(A), del_min_assoc(A, _, _, B), del_max_assoc(B, _, _, C), get_assoc(c, C, _, D, new))).
case((empty_assoc(E), put_assoc(a, E, 1, A), map_assoc(integer, A), map_assoc(succ, A, B), is_assoc(B), \+ is_assoc(foo))).
case((ord_list_to_assoc([a-1, b-2], A))).
case((ord_list_to_assoc([b-1, a-2], _))).
case((list_to_assoc([a-1, a-2], _))).
case((get_assoc(k, _, _))).
case((get_assoc(k, foo, _))).
case((member(In-Out, [1-1, 100-1, 37-59, 12-77]), churned(put_key, del_key, t, In, Out, A))).

% heaps
case((heap(H), heap_to_list(H, L), heap_size(H, N), is_heap(H), \+ is_heap(foo), min_of_heap(H, _, _), min_of_heap(H, _, _, _, _))).
case((heap(H), get_from_heap(H, P, K, A), add_to_heap(A, 2, z, B), merge_heaps(A, B, C), delete_from_heap(H, Q, e, D))).
case((empty_heap(E), singleton_heap(H, 1, a), list_to_heap([], E), \+ get_from_heap(E, _, _, _))).

% rbtrees
case((rb_new(E), rb_empty(E), rb_insert(E, a, 1, A), rb_insert(A, b, 2, B), rb_insert(B, c, 3, C), rb_insert_new(C, d, 4, D), \+ rb_insert_new(C, a, 0, _))).
case((tree(T), rb_visit(T, L), rb_keys(T, K), rb_size(T, N), rb_min(T, _, _), rb_max(T, _, _), is_rbtree(T), \+ is_rbtree(foo))).
case((findall(K-V-N-P, ( tree(T), rb_in(K, V, T), rb_lookup(K, V, T), rb_next(T, K, N, _), rb_previous(T, K, P, _) ), L))).
case((tree(T), rb_update(T, a, z, A), rb_update(A, b, Old, y, B), rb_apply(B, c, succ, C), rb_partial_map(C, [d, e], succ, D))).
case((tree(T), rb_map(T, integer), rb_map(T, succ, U), rb_clone(T, C, Ns), rb_fold([_-V, S0, S]>>(S is S0 + V), T, 0, Sum))).
case((findall(L-V, ( tree(T), rb_delete(T, c, A), rb_delete(A, d, V, B), rb_del_min(B, _, _, C), rb_del_max(C, _, _, D), rb_visit(D, L) ), All))).
case((ord_list_to_rbtree([a-1, b-2], T), list_to_rbtree([], E))).
case((member(In-Out, [1-1, 100-1, 1-100, 37-59, 12-77]), rb_churned(In, Out, Keys))).

% ugraphs
case((graph(G), vertices(G, V), edges(G, E), vertices_edges_to_ugraph([z], E, H), transpose_ugraph(G, T), complement(G, C))).
case((graph(G), add_vertices(G, [z, a], A), del_vertices(G, [b], B), add_edges(G, [d-y, a-b], C), del_edges(G, [a-b, x-y], D))).
case((graph(G), neighbours(a, G, N), neighbors(b, G, M), reachable(b, G, R), transitive_closure(G, T), \+ reachable(z, G, _))).
case((graph(G), compose(G, [b-[x], d-[y]], C), ugraph_union(G, [a-[z], z-[]], U), connect_ugraph(G, S, H))).
case((graph(G), top_sort(G, L), top_sort(G, [end], M), \+ top_sort([a-[a]], _), connect_ugraph([1-[]], S, H))).
