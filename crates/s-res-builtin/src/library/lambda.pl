% Lambda expressions: Parameters>>Goal, or {Free}/Parameters>>Goal.

'>>'(Parameters, Goal) :- '$lambda'(Parameters, Goal, []).
'>>'(Parameters, Goal, A) :- '$lambda'(Parameters, Goal, [A]).
'>>'(Parameters, Goal, A, B) :- '$lambda'(Parameters, Goal, [A, B]).
'>>'(Parameters, Goal, A, B, C) :- '$lambda'(Parameters, Goal, [A, B, C]).
'>>'(Parameters, Goal, A, B, C, D) :- '$lambda'(Parameters, Goal, [A, B, C, D]).
'>>'(Parameters, Goal, A, B, C, D, E) :- '$lambda'(Parameters, Goal, [A, B, C, D, E]).
'>>'(Parameters, Goal, A, B, C, D, E, F) :- '$lambda'(Parameters, Goal, [A, B, C, D, E, F]).
'>>'(Parameters, Goal, A, B, C, D, E, F, G) :- '$lambda'(Parameters, Goal, [A, B, C, D, E, F, G]).

'$lambda'(Parameters0, Goal0, Args) :-
    copy_term(Parameters0-Goal0, Parameters-Goal),
    '$share'(Parameters, Parameters0, Args, Goal).

'$share'(Free/Parameters, Free/_, Args, Goal) :- !, '$lambda_free'(Free), '$bind'(Parameters, Args, Goal).
'$share'(Parameters, _, Args, Goal) :- '$bind'(Parameters, Args, Goal).

'$lambda_free'(Free) :-
    (   var(Free) -> '$raise'(error(instantiation_error, _))
    ;   ( Free = {_} ; Free == {} ) -> true
    ;   '$raise'(error(type_error(lambda_free, Free), _))
    ).

'$bind'([], Extra, Goal) :- !, '$apply'(Extra, Goal).
'$bind'([Parameter|Parameters], [Arg|Args], Goal) :- !, Parameter = Arg, '$bind'(Parameters, Args, Goal).
'$bind'(Parameters, _, _) :- '$partial_list'(Parameters), '$raise'(error(domain_error(lambda_parameters, Parameters), _)).

'$apply'([], Goal) :- call(Goal).
'$apply'([A], Goal) :- call(Goal, A).
'$apply'([A, B], Goal) :- call(Goal, A, B).
'$apply'([A, B, C], Goal) :- call(Goal, A, B, C).
'$apply'([A, B, C, D], Goal) :- call(Goal, A, B, C, D).
'$apply'([A, B, C, D, E], Goal) :- call(Goal, A, B, C, D, E).
'$apply'([A, B, C, D, E, F], Goal) :- call(Goal, A, B, C, D, E, F).
'$apply'([A, B, C, D, E, F, G], Goal) :- call(Goal, A, B, C, D, E, F, G).
