% Priority queues, as pairing heaps: heap(Root, Size), where a root is nil or t(Key, Priority, Children).

empty_heap(heap(nil, 0)).
singleton_heap(heap(t(Key, Priority, []), 1), Priority, Key).
heap_size(heap(_, Size), Size).

is_heap(Heap) :-
    nonvar(Heap), Heap = heap(Root, Size), integer(Size),
    ( Root == nil -> Size =:= 0 ; Size > 0, nonvar(Root), Root = t(_, Least, _), '$heap_ordered'([Root], Least) ).

'$heap_ordered'(Roots, Least) :-
    is_list(Roots),
    \+ ( member(Root, Roots), \+ ( nonvar(Root), Root = t(_, P, Children), Least @=< P, '$heap_ordered'(Children, P) ) ).

add_to_heap(Heap, Priority, Key, New) :- merge_heaps(Heap, heap(t(Key, Priority, []), 1), New).

merge_heaps(heap(A, M), heap(B, N), heap(Root, Size)) :- '$meld'(A, B, Root), Size is M + N.

'$meld'(A, B, Root) :-
    (   A == nil -> Root = B
    ;   B == nil -> Root = A
    ;   A = t(KA, PA, As), B = t(KB, PB, Bs),
        ( PA @< PB -> Root = t(KA, PA, [B|As]) ; Root = t(KB, PB, [A|Bs]) )
    ).

get_from_heap(heap(t(Key, Priority, Children), N), Priority, Key, heap(Root, Size)) :-
    '$meld_all'(Children, Root), Size is N - 1.

'$meld_all'([], nil).
'$meld_all'([A|Rest], Root) :-
    ( Rest = [B|More] -> '$meld'(A, B, Pair), '$meld_all'(More, Others), '$meld'(Pair, Others, Root) ; Root = A ).

delete_from_heap(Heap, Priority, Key, New) :-
    get_from_heap(Heap, P, K, Rest),
    (   P-K = Priority-Key -> New = Rest
    ;   delete_from_heap(Rest, Priority, Key, Without), add_to_heap(Without, P, K, New)
    ).

min_of_heap(heap(t(Key, Priority, _), _), Priority, Key).
min_of_heap(Heap, P1, K1, P2, K2) :- get_from_heap(Heap, P1, K1, Rest), min_of_heap(Rest, P2, K2).

list_to_heap(Pairs, Heap) :- '$heap_add_all'(Pairs, heap(nil, 0), Heap).

'$heap_add_all'([], Heap, Heap).
'$heap_add_all'([P-K|Pairs], Heap0, Heap) :- add_to_heap(Heap0, P, K, Heap1), '$heap_add_all'(Pairs, Heap1, Heap).

heap_to_list(heap(Root, _), Pairs) :- '$heap_drain'(Root, Pairs).

'$heap_drain'(nil, []).
'$heap_drain'(t(K, P, Children), [P-K|Pairs]) :- '$meld_all'(Children, Root), '$heap_drain'(Root, Pairs).
