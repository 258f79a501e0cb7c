% The list library. Helpers put the list first, where it selects the clause.

append([], Ys, Ys).
append([X|Xs], Ys, [X|Zs]) :- append(Xs, Ys, Zs).

append(Lists, All) :- '$partial_list'(Lists), '$concatenated'(Lists, All).

'$concatenated'([], []).
'$concatenated'([List|Lists], All) :- append(List, Rest, All), '$concatenated'(Lists, Rest).

prefix(Part, Whole) :- append(Part, _, Whole).

member(X, [Y|Ys]) :- '$member'(Ys, Y, X).

'$member'(_, X, X).
'$member'([Y|Ys], _, X) :- '$member'(Ys, Y, X).

memberchk(X, [Y|Ys]) :- ( X = Y -> true ; memberchk(X, Ys) ).

select(X, [X|Xs], Xs).
select(X, [Y|Xs], [Y|Ys]) :- select(X, Xs, Ys).

select(X, [X|Xs], Y, [Y|Xs]).
select(X, [Z|Xs], Y, [Z|Ys]) :- select(X, Xs, Y, Ys).

selectchk(X, Xs, Rest) :- select(X, Xs, Found), !, Rest = Found.
selectchk(X, Xs, Y, Ys) :- select(X, Xs, Y, Ys), !.

nextto(X, Y, [X, Y|_]).
nextto(X, Y, [_|Zs]) :- nextto(X, Y, Zs).

last([X|Xs], Last) :- '$last'(Xs, X, Last).

'$last'([], X, X).
'$last'([X|Xs], _, Last) :- '$last'(Xs, X, Last).

proper_length(Xs, N) :- is_list(Xs), length(Xs, N).

clumped([], []).
clumped([X|Xs], [X-N|Counts]) :- '$clump'(Xs, X, 1, N, Rest), clumped(Rest, Counts).

'$clump'(Xs, X, Seen, N, Rest) :-
    ( Xs = [Y|Ys], Y == X -> Next is Seen + 1, '$clump'(Ys, X, Next, N, Rest) ; N = Seen, Rest = Xs ).

same_length([], []).
same_length([_|Xs], [_|Ys]) :- same_length(Xs, Ys).

% The last argument bounds the recursion when only the result is known.
reverse(Xs, Ys) :- '$reverse'(Xs, [], Ys, Ys).

'$reverse'([], Ys, Ys, []).
'$reverse'([X|Xs], Done, Ys, [_|Bound]) :- '$reverse'(Xs, [X|Done], Ys, Bound).

permutation(Xs, Ys) :- '$partial_list'(Xs), '$partial_list'(Ys), same_length(Xs, Ys), '$permutation'(Xs, Ys).

'$permutation'([], []).
'$permutation'([X|Xs], [Y|Ys]) :- select(Y, [X|Xs], Rest), '$permutation'(Rest, Ys).

nth0(N, List, X) :- '$nth'(N, 0, List, X, _).
nth1(N, List, X) :- '$nth'(N, 1, List, X, _).
nth0(N, List, X, Rest) :- '$nth'(N, 0, List, X, Rest).
nth1(N, List, X, Rest) :- '$nth'(N, 1, List, X, Rest).

'$nth'(N, First, List, X, Rest) :-
    (   var(N) -> '$position'(List, X, Rest, First, N)
    ;   '$integer'(N), Skip is N - First, Skip >= 0, '$skip'(Skip, List, X, Rest)
    ).

'$skip'(N, [Y|Ys], X, Rest) :-
    ( N =:= 0 -> X = Y, Rest = Ys ; Rest = [Y|More], M is N - 1, '$skip'(M, Ys, X, More) ).

'$position'([X|Xs], X, Xs, N, N).
'$position'([Y|Xs], X, [Y|Rest], At, N) :- Next is At + 1, '$position'(Xs, X, Rest, Next, N).

flatten(Nested, Flat) :- '$flatten'(Nested, Found, []), Flat = Found.

'$flatten'(X, Flat, Tail) :-
    (   var(X) -> Flat = [X|Tail]
    ;   X == [] -> Flat = Tail
    ;   X = [First|Rest] -> '$flatten'(First, Flat, Middle), '$flatten'(Rest, Middle, Tail)
    ;   Flat = [X|Tail]
    ).

delete([], _, []).
delete([Y|Ys], X, Kept) :- ( Y \= X -> Kept = [Y|Rest] ; Kept = Rest ), delete(Ys, X, Rest).

% Numbers

numlist(Low, High, List) :- '$integer'(Low), '$integer'(High), Low =< High, '$numlist'(Low, High, List).

'$numlist'(Low, High, [Low|Rest]) :-
    ( Low =:= High -> Rest = [] ; Next is Low + 1, '$numlist'(Next, High, Rest) ).

sum_list(Xs, Sum) :- '$sum'(Xs, 0, Sum).
sumlist(Xs, Sum) :- '$sum'(Xs, 0, Sum).

'$sum'([], Sum, Sum).
'$sum'([X|Xs], Sum0, Sum) :- Sum1 is Sum0 + X, '$sum'(Xs, Sum1, Sum).

max_list([X|Xs], Max) :- '$max'(Xs, X, Max).
min_list([X|Xs], Min) :- '$min'(Xs, X, Min).

'$max'([], Max, Max).
'$max'([X|Xs], Max0, Max) :- Max1 is max(Max0, X), '$max'(Xs, Max1, Max).

'$min'([], Min, Min).
'$min'([X|Xs], Min0, Min) :- Min1 is min(Min0, X), '$min'(Xs, Min1, Min).

max_member(Max, Xs) :- sort(0, @>=, Xs, [Max|_]).
min_member(Min, Xs) :- msort(Xs, [Min|_]).

max_member(AtMost, Max, [X|Xs]) :- '$extreme'(Xs, AtMost, max, X, Max).
min_member(AtMost, Min, [X|Xs]) :- '$extreme'(Xs, AtMost, min, X, Min).

'$extreme'([], _, _, Best, Best).
'$extreme'([X|Xs], AtMost, Which, Best0, Best) :-
    (   ( Which == max -> call(AtMost, X, Best0) ; call(AtMost, Best0, X) ) -> Next = Best0 ; Next = X ),
    '$extreme'(Xs, AtMost, Which, Next, Best).

% Sets

subtract([], _, []).
subtract([X|Xs], Ys, Zs) :- ( memberchk(X, Ys) -> Zs = Rest ; Zs = [X|Rest] ), subtract(Xs, Ys, Rest).

intersection([], _, []).
intersection([X|Xs], Ys, Zs) :- ( memberchk(X, Ys) -> Zs = [X|Rest] ; Zs = Rest ), intersection(Xs, Ys, Rest).

union(Xs, Ys, Zs) :- subtract(Xs, Ys, New), append(New, Ys, Zs).

subset([], _).
subset([X|Xs], Ys) :- memberchk(X, Ys), subset(Xs, Ys).

is_set(Xs) :- is_list(Xs), sort(Xs, Set), same_length(Xs, Set).

list_to_set(Xs, Set) :-
    '$proper_list'(Xs),
    '$numbered'(Xs, 0, Pairs), sort(1, @<, Pairs, Firsts), sort(2, @<, Firsts, Ordered), pairs_keys(Ordered, Set).

'$numbered'([], _, []).
'$numbered'([X|Xs], N, [X-N|Pairs]) :- Next is N + 1, '$numbered'(Xs, Next, Pairs).
