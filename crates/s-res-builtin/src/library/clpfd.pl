% Labeling and reflection. The constraints themselves are built in.

indomain(X) :- label([X]).

label(Vars) :- labeling([], Vars).

labeling(Options, Vars) :-
    must_be(list, Options), must_be(list, Vars),
    '$fd_finite'(Vars),
    '$fd_options'(Options, Options, how(Select, Order, Branch), Objectives),
    ignore(Select = leftmost), ignore(Order = up), ignore(Branch = step),
    '$fd_optimise'(Objectives, Vars, how(Select, Order, Branch)).

'$fd_finite'([]).
'$fd_finite'([X|Xs]) :-
    '$fd_bounds'(X, Min, Max), ( integer(Min), integer(Max) -> '$fd_finite'(Xs) ; throw(error(instantiation_error, context(labeling/2, _))) ).

'$fd_options'([], _, _, []).
'$fd_options'([Option|Options], All, How, Objectives) :-
    (   var(Option) -> '$type_error'(labeling_option, Option)
    ;   Option = min(E) -> Objectives = [E|Rest]
    ;   Option = max(E) -> Objectives = [-(E)|Rest]
    ;   '$fd_option'(Option, Position)
    ->  arg(Position, How, Chosen), Objectives = Rest,
        (   var(Chosen) -> Chosen = Option
        ;   Chosen == Option -> domain_error(nonrepeating_labeling_options, All)
        ;   domain_error(consistent_labeling_options, All)
        )
    ;   domain_error(labeling_option, Option)
    ),
    '$fd_options'(Options, All, How, Rest).

'$fd_option'(leftmost, 1).
'$fd_option'(ff, 1).
'$fd_option'(ffc, 1).
'$fd_option'(min, 1).
'$fd_option'(max, 1).
'$fd_option'(up, 2).
'$fd_option'(down, 2).
'$fd_option'(step, 3).
'$fd_option'(enum, 3).
'$fd_option'(bisect, 3).

% The solutions with the least value of the first objective come first, and so on.
'$fd_optimise'([], Vars, how(Select, Order, Branch)) :- '$fd_label'(Select, Vars, Order, Branch).
'$fd_optimise'([Objective|Objectives], Vars, How) :-
    '#='(Value, Objective), '$fd_ascending'(Value, Objectives, Vars, How).

'$fd_ascending'(Value, Objectives, Vars, How) :-
    '$fd_least'(Value, Vars, How, sup, Least),
    ( Value = Least, '$fd_optimise'(Objectives, Vars, How) ; '#>'(Value, Least), '$fd_ascending'(Value, Objectives, Vars, How) ).

% Each solution is a bound for the search for the next.
'$fd_least'(Value, Vars, How, Best, Least) :-
    (   findall(Value, once(( ( Best == sup -> true ; '#<'(Value, Best) ), '$fd_optimise'([], Vars, How) )), [Found])
    ->  '$integer'(Found), '$fd_least'(Value, Vars, How, Found, Least)
    ;   Best \== sup, Least = Best
    ).

'$fd_label'(Select, Vars, Order, Branch) :-
    (   Select == leftmost -> '$fd_leftmost'(Vars, Order, Branch)
    ;   '$fd_select'(Select, Vars, X) -> '$fd_branch'(Branch, Order, X), '$fd_label'(Select, Vars, Order, Branch)
    ;   true
    ).

'$fd_leftmost'([], _, _).
'$fd_leftmost'([X|Xs], Order, Branch) :-
    ( var(X) -> '$fd_branch'(Branch, Order, X), '$fd_leftmost'([X|Xs], Order, Branch) ; '$fd_leftmost'(Xs, Order, Branch) ).

'$fd_branch'(step, Order, X) :-
    '$fd_bounds'(X, Min, Max), ( Order == up -> Value = Min ; Value = Max ), ( X = Value ; '$fd_exclude'(X, at, Value) ).
'$fd_branch'(enum, Order, X) :- '$fd_branch'(step, Order, X), ( var(X) -> '$fd_branch'(enum, Order, X) ; true ).
'$fd_branch'(bisect, Order, X) :-
    '$fd_bounds'(X, Min, Max), Middle is min((Min + Max) // 2, Max - 1),
    ( Order == up -> ( Side = above ; Side = up_to ) ; ( Side = up_to ; Side = above ) ),
    '$fd_exclude'(X, Side, Middle).

fd_var(X) :- var(X), '$fd_describe'(X, fd(_, _, _, true)).
fd_inf(X, Min) :- '$fd_bounds'(X, Min, _).
fd_sup(X, Max) :- '$fd_bounds'(X, _, Max).
fd_dom(X, Domain) :- '$fd_describe'(X, fd(Domain, _, _, _)).
fd_size(X, Size) :- '$fd_describe'(X, fd(_, Size, _, _)).
fd_degree(X, Degree) :- '$fd_describe'(X, fd(_, _, Degree, _)).

zcompare(Order, A, B) :-
    (   integer(A), integer(B) -> compare(Found, A, B), Order = Found
    ;   nonvar(Order) -> '$fd_ordered'(Order, A, B)
    ;   '#<==>'(Less, '#<'(A, B)), '#<==>'(Greater, '#>'(A, B)),
        when(( ground(Less-Greater) ; nonvar(Order) ), ( nonvar(Order) -> zcompare(Order, A, B) ; compare(Order, Greater, Less) ))
    ).

'$fd_ordered'(<, A, B) :- '#<'(A, B).
'$fd_ordered'(=, A, B) :- '#='(A, B).
'$fd_ordered'(>, A, B) :- '#>'(A, B).

transpose(Rows, Columns) :-
    must_be(list(list), Rows),
    ( Rows = [First|_] -> '$fd_columns'(First, Rows, Columns) ; Columns = [] ).

'$fd_columns'([], Rows, []) :- \+ memberchk([_|_], Rows).
'$fd_columns'([_|Rest], Rows, [Column|Columns]) :- '$fd_firsts'(Rows, Column, Tails), '$fd_columns'(Rest, Tails, Columns).

'$fd_firsts'([], [], []).
'$fd_firsts'([[X|Xs]|Rows], [X|Column], [Xs|Tails]) :- '$fd_firsts'(Rows, Column, Tails).
