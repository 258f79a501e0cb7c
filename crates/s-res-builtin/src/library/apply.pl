% Calling a closure on the items of lists.

maplist(_, []).
maplist(G, [A|As]) :- call(G, A), maplist(G, As).

maplist(_, [], []).
maplist(G, [A|As], [B|Bs]) :- call(G, A, B), maplist(G, As, Bs).

maplist(_, [], [], []).
maplist(G, [A|As], [B|Bs], [C|Cs]) :- call(G, A, B, C), maplist(G, As, Bs, Cs).

maplist(_, [], [], [], []).
maplist(G, [A|As], [B|Bs], [C|Cs], [D|Ds]) :- call(G, A, B, C, D), maplist(G, As, Bs, Cs, Ds).

foldl(_, [], V, V).
foldl(G, [A|As], V0, V) :- call(G, A, V0, V1), foldl(G, As, V1, V).

foldl(_, [], [], V, V).
foldl(G, [A|As], [B|Bs], V0, V) :- call(G, A, B, V0, V1), foldl(G, As, Bs, V1, V).

foldl(_, [], [], [], V, V).
foldl(G, [A|As], [B|Bs], [C|Cs], V0, V) :- call(G, A, B, C, V0, V1), foldl(G, As, Bs, Cs, V1, V).

foldl(_, [], [], [], [], V, V).
foldl(G, [A|As], [B|Bs], [C|Cs], [D|Ds], V0, V) :- call(G, A, B, C, D, V0, V1), foldl(G, As, Bs, Cs, Ds, V1, V).

scanl(_, [], V, [V]).
scanl(G, [A|As], V0, [V0|Vs]) :- call(G, A, V0, V1), scanl(G, As, V1, Vs).

scanl(_, [], [], V, [V]).
scanl(G, [A|As], [B|Bs], V0, [V0|Vs]) :- call(G, A, B, V0, V1), scanl(G, As, Bs, V1, Vs).

scanl(_, [], [], [], V, [V]).
scanl(G, [A|As], [B|Bs], [C|Cs], V0, [V0|Vs]) :- call(G, A, B, C, V0, V1), scanl(G, As, Bs, Cs, V1, Vs).

scanl(_, [], [], [], [], V, [V]).
scanl(G, [A|As], [B|Bs], [C|Cs], [D|Ds], V0, [V0|Vs]) :- call(G, A, B, C, D, V0, V1), scanl(G, As, Bs, Cs, Ds, V1, Vs).

partition(_, [], [], []).
partition(G, [X|Xs], In, Out) :-
    ( call(G, X) -> In = [X|In1], Out = Out1 ; In = In1, Out = [X|Out1] ),
    partition(G, Xs, In1, Out1).

partition(_, [], [], [], []).
partition(G, [X|Xs], Less, Equal, Greater) :-
    call(G, X, Order),
    (   Order == (<) -> Less = [X|L], partition(G, Xs, L, Equal, Greater)
    ;   Order == (=) -> Equal = [X|E], partition(G, Xs, Less, E, Greater)
    ;   Order == (>) -> Greater = [X|R], partition(G, Xs, Less, Equal, R)
    ;   '$type_error'(order, Order)
    ).

convlist(_, [], []).
convlist(G, [X|Xs], Ys) :- ( call(G, X, Y) -> Ys = [Y|Rest] ; Ys = Rest ), convlist(G, Xs, Rest).

include(_, [], []).
include(G, [X|Xs], In) :- ( call(G, X) -> In = [X|Rest] ; In = Rest ), include(G, Xs, Rest).

exclude(_, [], []).
exclude(G, [X|Xs], Out) :- ( call(G, X) -> Out = Rest ; Out = [X|Rest] ), exclude(G, Xs, Rest).

predsort(G, Xs, Sorted) :- length(Xs, N), '$predsort'(N, G, Xs, [], Found), !, Sorted = Found.

'$predsort'(0, _, Xs, Xs, []) :- !.
'$predsort'(1, _, [X|Xs], Xs, [X]) :- !.
'$predsort'(N, G, Xs, Rest, Sorted) :-
    Half is N // 2, Other is N - Half,
    '$predsort'(Half, G, Xs, Middle, Left), '$predsort'(Other, G, Middle, Rest, Right),
    '$merge'(Left, Right, G, Sorted).

'$merge'([], Ys, _, Ys) :- !.
'$merge'(Xs, [], _, Xs) :- !.
'$merge'([X|Xs], [Y|Ys], G, Merged) :-
    call(G, Order, X, Y), !,
    (   Order == (<) -> Merged = [X|Rest], '$merge'(Xs, [Y|Ys], G, Rest)
    ;   Order == (>) -> Merged = [Y|Rest], '$merge'([X|Xs], Ys, G, Rest)
    ;   Order == (=), '$merge'([X|Xs], Ys, G, Merged)
    ).
