% Checks that the whole library uses, and the built-ins that fit no other file.

% '$raise'/1 throws an error about an input that is bound, which leaves a call logical.
'$type_error'(_, X) :- var(X), !, throw(error(instantiation_error, _)).
'$type_error'(Type, X) :- '$raise'(error(type_error(Type, X), _)).

'$domain_error'(Domain, X) :- '$raise'(error(domain_error(Domain, X), _)).

'$integer'(X) :- ( integer(X) -> true ; '$type_error'(integer, X) ).
'$natural'(X) :- '$integer'(X), ( X >= 0 -> true ; '$domain_error'(not_less_than_zero, X) ).

'$proper_list'(List) :- ( is_list(List) -> true ; '$partial_list'(List), '$skip_list'(List, _, Tail), '$type_error'(list, Tail) ).

% Each of Wanted is Option-Default. An option that is not among them is refused.
'$options'(Options, Wanted) :- '$proper_list'(Options), '$known_options'(Options, Wanted, Plain), '$option_values'(Wanted, Plain).

'$known_options'([], _, []).
'$known_options'([Given|Options], Wanted, [Option|Plain]) :-
    '$plain_option'(Given, Option),
    ( \+ memberchk(Option-_, Wanted) -> '$refuse'(Option) ; '$known_options'(Options, Wanted, Plain) ).

'$plain_option'(Given, Option) :-
    ( \+ compound(Given) -> '$type_error'(option, Given) ; Given = (Name = Value) -> Option =.. [Name, Value] ; Option = Given ).

'$option_values'([], _).
'$option_values'([Option-Default|Wanted], Given) :-
    ( memberchk(Option, Given) -> true ; arg(1, Option, Default) ), '$option_values'(Wanted, Given).

repeat.
repeat :- repeat.

catch_with_backtrace(Goal, Catcher, Recovery) :- catch(call(Goal), Catcher, call(Recovery)).

length(List, N) :-
    '$skip_list'(List, Known, Tail),
    (   nonvar(N), \+ integer(N) -> '$type_error'(integer, N)
    ;   Tail == [] -> N = Known
    ;   nonvar(Tail) -> '$type_error'(list, List)
    ;   var(N) -> Tail \== N, '$any_length'(Tail, Known, N)
    ;   N < 0 -> '$raise'(error(domain_error(not_less_than_zero, N), context(length/2, _)))
    ;   N > 1 << 48 -> '$raise'(error(resource_error(stack), context(length/2, _)))
    ;   More is N - Known, More >= 0, '$new_list'(More, Tail)
    ).

'$any_length'([], N, N).
'$any_length'([_|Tail], Known, N) :- Next is Known + 1, '$any_length'(Tail, Next, N).

'$new_list'(N, List) :- ( N =:= 0 -> List = [] ; List = [_|Tail], M is N - 1, '$new_list'(M, Tail) ).
