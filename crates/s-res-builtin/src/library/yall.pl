% Lambda expressions without parameters, {Free}/Goal, and looking into any.

'/'(Free, Goal) :- '$lambda'(Free/[], Goal, []).
'/'(Free, Goal, A) :- '$lambda'(Free/[], Goal, [A]).
'/'(Free, Goal, A, B) :- '$lambda'(Free/[], Goal, [A, B]).
'/'(Free, Goal, A, B, C) :- '$lambda'(Free/[], Goal, [A, B, C]).
'/'(Free, Goal, A, B, C, D) :- '$lambda'(Free/[], Goal, [A, B, C, D]).
'/'(Free, Goal, A, B, C, D, E) :- '$lambda'(Free/[], Goal, [A, B, C, D, E]).
'/'(Free, Goal, A, B, C, D, E, F) :- '$lambda'(Free/[], Goal, [A, B, C, D, E, F]).
'/'(Free, Goal, A, B, C, D, E, F, G) :- '$lambda'(Free/[], Goal, [A, B, C, D, E, F, G]).

is_lambda(Term) :-
    nonvar(Term), Term = (Head>>Goal), callable(Goal), nonvar(Head),
    ( Head = Free/Parameters -> nonvar(Free), ( Free = {_} -> true ; Free == {} ) ; Parameters = Head ),
    is_list(Parameters).

lambda_calls(Call, Goal) :-
    compound(Call), Call =.. [Name, Head, Body|Args], memberchk(Name, [>>, /]),
    Lambda =.. [Name, Head, Body], lambda_calls(Lambda, Args, Goal).

lambda_calls(Lambda, Given, Goal) :-
    ( integer(Given) -> length(Args, Given) ; Args = Given ),
    ( Lambda = (Head>>Own) -> ( Head = Free/Listed -> true ; Listed = Head ) ; Lambda = Free/Own, Listed = [] ),
    copy_term(Free-Listed-Own, Free-Parameters-Body),
    ( append(Parameters, Extra, Args) -> '$extended'(Body, Extra, Goal) ; '$domain_error'(lambda_parameters, Lambda) ).
