% Raising ISO errors.

type_error(Type, X) :- throw(error(type_error(Type, X), _)).
domain_error(Domain, X) :- throw(error(domain_error(Domain, X), _)).
existence_error(Kind, X) :- throw(error(existence_error(Kind, X), _)).
instantiation_error(_) :- throw(error(instantiation_error, _)).

assertion(Goal) :- ( \+ Goal -> throw(error(assertion_failed(Goal), _)) ; true ).

must_be(Type, X) :- ( is_of_type(Type, X) -> true ; var(X) -> instantiation_error(X) ; type_error(Type, X) ).

is_of_type(Type, X) :-
    (   memberchk(Type, [atom, atomic, callable, compound, float, ground, integer, nonvar, number, string, var])
    ->  '$has_type'(Type, X)
    ;   Type == nonneg -> integer(X), X >= 0
    ;   Type == positive_integer -> integer(X), X > 0
    ;   Type == boolean -> ( X == true ; X == false )
    ;   Type == list -> is_list(X)
    ;   Type = list(Each) -> is_list(X), \+ ( member(Item, X), \+ is_of_type(Each, Item) )
    ;   Type = oneof(Values) -> nonvar(X), \+ \+ memberchk(X, Values)
    ;   Type = between(Low, High) -> number(X), X >= Low, X =< High
    ;   existence_error(type, Type)
    ).

'$has_type'(atom, X) :- atom(X).
'$has_type'(atomic, X) :- atomic(X).
'$has_type'(callable, X) :- callable(X).
'$has_type'(compound, X) :- compound(X).
'$has_type'(float, X) :- float(X).
'$has_type'(ground, X) :- ground(X).
'$has_type'(integer, X) :- integer(X).
'$has_type'(nonvar, X) :- nonvar(X).
'$has_type'(number, X) :- number(X).
'$has_type'(string, X) :- string(X).
'$has_type'(var, X) :- var(X).
