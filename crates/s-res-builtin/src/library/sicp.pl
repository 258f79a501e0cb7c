% The special forms of SICP's query language. A filter waits until its variables are bound, or
% else until the query around it is done (exercise 4.77).

'$filter'(Variables, Filter) :- ( ground(Variables) -> \+ \+ '$pass'([Filter]) ; '$wait'(Variables, Filter) ).

'$wake' :- '$take'(false, Filters), \+ \+ '$pass'(Filters).
'$flush' :- '$take'(true, Filters), \+ \+ '$pass'(Filters).

'$pass'([]).
'$pass'([Filter|Filters]) :-
    ( Filter = '$unless'(Query) -> \+ '$alone'(Query) ; Filter = '$lisp_value'(Form), '$lisp'(Form) ),
    '$pass'(Filters).

% Only for use where backtracking follows, which brings back the filters of the outer query.
'$alone'(Query) :- '$take'(true, _), call(Query), '$flush'.

% Exercise 4.75.
'$unique'(Query) :- '$matches'(Query, Query, [Query]).

% Exercise 4.66: a match with several proofs counts once.
'$accumulate'(Function, Result, Value, Query) :-
    '$matches'(Value, Query, Values), '$total'(Function, Values, Total), Result = Total.

'$matches'(Value, Query, Values) :-
    findall(Key-Value, ( '$alone'(Query), copy_term(Query, Key), numbervars(Key, 0, _) ), Pairs),
    sort(1, @<, Pairs, Distinct),
    pairs_values(Distinct, Found),
    Values = Found.

'$total'(count, Xs, N) :- length(Xs, N).
'$total'(sum, Xs, Sum) :- '$numbers'(Xs), sum_list(Xs, Sum).
'$total'(maximum, Xs, Max) :- '$numbers'(Xs), max_list(Xs, Max).
'$total'(minimum, Xs, Min) :- '$numbers'(Xs), min_list(Xs, Min).
'$total'(average, Xs, Mean) :- '$total'(sum, Xs, Sum), length(Xs, N), N > 0, Mean is Sum / N.

'$numbers'([]).
'$numbers'([X|Xs]) :- ( number(X) -> '$numbers'(Xs) ; '$type_error'(number, X) ).
