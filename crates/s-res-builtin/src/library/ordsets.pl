% Sets as lists in the standard order of terms, without duplicates.

is_ordset(Set) :- is_list(Set), sort(Set, Sorted), Sorted == Set.
list_to_ord_set(Xs, Set) :- sort(Xs, Set).

ord_empty([]).
ord_seteq(Xs, Ys) :- Xs == Ys.

ord_memberchk(X, [Y|Ys]) :- ( X == Y -> true ; X @> Y, ord_memberchk(X, Ys) ).

ord_selectchk(X, Set, Rest) :-
    (   var(Set) -> \+ ord_memberchk(X, Rest), ord_add_element(Rest, X, Set)
    ;   '$ord_select'(Set, X, Rest)
    ).

'$ord_select'([Y|Ys], X, Rest) :- ( X == Y -> Rest = Ys ; X @> Y, Rest = [Y|More], '$ord_select'(Ys, X, More) ).

ord_insert(Xs, X, Set) :- ord_add_element(Xs, X, Set).

ord_add_element([], X, [X]).
ord_add_element([Y|Ys], X, Set) :-
    ( Y @< X -> Set = [Y|Rest], ord_add_element(Ys, X, Rest) ; X == Y -> Set = [Y|Ys] ; Set = [X, Y|Ys] ).

ord_del_element([], _, []).
ord_del_element([Y|Ys], X, Set) :-
    ( Y @< X -> Set = [Y|Rest], ord_del_element(Ys, X, Rest) ; X == Y -> Set = Ys ; Set = [Y|Ys] ).

ord_union(Sets, Set) :- append(Sets, All), sort(All, Set).

ord_union([], Ys, Ys).
ord_union([X|Xs], Ys, Set) :- '$ord_union'(Ys, X, Xs, Set).

'$ord_union'([], X, Xs, [X|Xs]).
'$ord_union'([Y|Ys], X, Xs, Set) :-
    (   X @< Y -> Set = [X|Rest], '$ord_union'(Xs, Y, Ys, Rest)
    ;   X == Y -> Set = [X|Rest], ord_union(Xs, Ys, Rest)
    ;   Set = [Y|Rest], '$ord_union'(Ys, X, Xs, Rest)
    ).

ord_union(Xs, Ys, Set, New) :- ord_union(Xs, Ys, Set), ord_subtract(Ys, Xs, New).

ord_subtract([], _, []).
ord_subtract([X|Xs], Ys, Set) :- '$ord_subtract'(Ys, X, Xs, Set).

'$ord_subtract'([], X, Xs, [X|Xs]).
'$ord_subtract'([Y|Ys], X, Xs, Set) :-
    (   X @< Y -> Set = [X|Rest], ord_subtract(Xs, [Y|Ys], Rest)
    ;   X == Y -> ord_subtract(Xs, Ys, Set)
    ;   '$ord_subtract'(Ys, X, Xs, Set)
    ).

ord_intersection([Set|Sets], Common) :- '$ord_common'(Sets, Set, Common).

'$ord_common'([], Set, Set).
'$ord_common'([Xs|Sets], Ys, Common) :- ord_intersection(Ys, Xs, Zs), '$ord_common'(Sets, Zs, Common).

ord_intersection([], _, []).
ord_intersection([X|Xs], Ys, Set) :- '$ord_intersection'(Ys, X, Xs, Set).

'$ord_intersection'([], _, _, []).
'$ord_intersection'([Y|Ys], X, Xs, Set) :-
    (   X @< Y -> '$ord_intersection'(Xs, Y, Ys, Set)
    ;   X == Y -> Set = [X|Rest], ord_intersection(Xs, Ys, Rest)
    ;   '$ord_intersection'(Ys, X, Xs, Set)
    ).

ord_intersection(Xs, Ys, Common, Others) :- ord_intersection(Xs, Ys, Common), ord_subtract(Ys, Xs, Others).

ord_intersect(Xs, Ys) :- ord_intersection(Xs, Ys, [_|_]).
ord_intersect(Xs, Ys, Common) :- ord_intersection(Xs, Ys, Common).
ord_disjoint(Xs, Ys) :- ord_intersection(Xs, Ys, []).
ord_subset(Xs, Ys) :- ord_subtract(Xs, Ys, []).
ord_symdiff(Xs, Ys, Set) :- ord_subtract(Xs, Ys, Left), ord_subtract(Ys, Xs, Right), ord_union(Left, Right, Set).
