% What the programs use and GNU Prolog lacks.
numlist(Low, High, List) :- ( Low > High -> List = [] ; List = [Low|Rest], Next is Low + 1, numlist(Next, High, Rest) ).

exclude(Goal, List, Kept) :- exclude_(List, Goal, Kept).

exclude_([], _, []).
exclude_([X|Xs], Goal, Kept) :- ( call(Goal, X) -> Kept = Rest ; Kept = [X|Rest] ), exclude_(Xs, Goal, Rest).

foldl(_, [], Value, Value).
foldl(Goal, [X|Xs], Before, Value) :- call(Goal, X, Before, After), foldl(Goal, Xs, After, Value).

