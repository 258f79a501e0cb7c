% Raising ISO errors, and testing types.

type_error(Type, X) :- throw(error(type_error(Type, X), _)).
domain_error(Domain, X) :- throw(error(domain_error(Domain, X), _)).
existence_error(Kind, X) :- throw(error(existence_error(Kind, X), _)).
existence_error(Kind, X, Set) :- throw(error(existence_error(Kind, X, Set), _)).
permission_error(Action, Kind, X) :- throw(error(permission_error(Action, Kind, X), _)).
instantiation_error(_) :- throw(error(instantiation_error, _)).
uninstantiation_error(X) :- throw(error(uninstantiation_error(X), _)).
representation_error(What) :- throw(error(representation_error(What), _)).
resource_error(What) :- throw(error(resource_error(What), _)).
syntax_error(What) :- throw(error(syntax_error(What), _)).

assertion(Goal) :- ( \+ Goal -> throw(error(assertion_failed(Goal), _)) ; true ).

must_be(Type, X) :- ( is_of_type(Type, X) -> true ; '$is_not'(Type, X) ).

'$is_not'(Type, X) :-
    (   \+ current_type(Type, _, _) -> existence_error(type, Type)
    ;   Type == var -> uninstantiation_error(X)
    ;   Type == cyclic -> domain_error(cyclic_term, X)
    ;   Type == acyclic -> domain_error(acyclic_term, X)
    ;   ( var(X) ; memberchk(Type, [ground, oneof(_), rational, string, text]), \+ ground(X) ) -> instantiation_error(X)
    ;   Type == chars -> '$is_not'(list(char), X)
    ;   Type == codes -> '$is_not'(list(code), X)
    ;   '$item_type'(Type, Each) -> '$is_not_list'(Type, Each, X)
    ;   Type == list_or_partial_list -> type_error(list, X)
    ;   type_error(Type, X)
    ).

'$item_type'(list, any).
'$item_type'(proper_list, any).
'$item_type'(list(Each), Each).

'$is_not_list'(Type, Each, List) :-
    '$skip_list'(List, _, Tail),
    (   var(Tail) -> instantiation_error(List)
    ;   Tail == [] -> member(Item, List), must_be(Each, Item), fail
    ;   type_error(Type, List)
    ).

is_of_type(Type, X) :- ( var(Type) -> instantiation_error(Type) ; '$has_type'(Type, X) -> true ).

'$has_type'(any, _).
'$has_type'(acyclic, X) :- acyclic_term(X).
'$has_type'(assoc, X) :- is_assoc(X).
'$has_type'(atom, X) :- atom(X).
'$has_type'(atomic, X) :- atomic(X).
'$has_type'(between(Low, High), X) :-
    ( integer(Low), integer(High) -> integer(X) ; number(X) ), X >= Low, ( High == infinite -> true ; X =< High ).
'$has_type'(boolean, X) :- ( X == true ; X == false ).
'$has_type'(callable, X) :- callable(X).
'$has_type'(char, X) :- atom(X), atom_length(X, 1).
'$has_type'(chars, X) :- '$has_type'(list(char), X).
'$has_type'(code, X) :- integer(X), X >= 0, X =< 0x10ffff.
'$has_type'(codes, X) :- '$has_type'(list(code), X).
'$has_type'(compound, X) :- compound(X).
'$has_type'(constant, X) :- atomic(X).
'$has_type'(cyclic, X) :- cyclic_term(X).
'$has_type'(dict, _) :- fail.
'$has_type'(encoding, X) :- atom(X), memberchk(X, [octet, ascii, iso_latin_1, text, utf8, unicode_be, unicode_le, wchar_t]).
'$has_type'(float, X) :- float(X).
'$has_type'(ground, X) :- ground(X).
'$has_type'(integer, X) :- integer(X).
'$has_type'(list, X) :- is_list(X).
'$has_type'(list(Each), X) :- is_list(X), \+ ( member(Item, X), \+ is_of_type(Each, Item) ).
'$has_type'(list_or_partial_list, X) :- '$skip_list'(X, _, Tail), ( var(Tail) ; Tail == [] ).
'$has_type'(negative_integer, X) :- integer(X), X < 0.
'$has_type'(nonneg, X) :- integer(X), X >= 0.
'$has_type'(nonvar, X) :- nonvar(X).
'$has_type'(number, X) :- number(X).
'$has_type'(oneof(Values), X) :- nonvar(X), \+ \+ memberchk(X, Values).
'$has_type'(pair, X) :- nonvar(X), X = _-_.
'$has_type'(positive_integer, X) :- integer(X), X > 0.
'$has_type'(proper_list, X) :- is_list(X).
'$has_type'(rational, X) :- integer(X).
'$has_type'(stream, X) :- atom(X), memberchk(X, [user_input, user_output, user_error]).
'$has_type'(string, X) :- string(X).
'$has_type'(symbol, X) :- atom(X).
'$has_type'(text, X) :- ( atom(X) ; string(X) ; '$has_type'(chars, X) ; '$has_type'(codes, X) ).
'$has_type'(type, X) :- nonvar(X), \+ \+ current_type(X, _, _).
'$has_type'(var, X) :- var(X).

current_type(Type, X, is_of_type(Type, X)) :-
    member(Type, [
        any, acyclic, assoc, atom, atomic, between(_, _), boolean, callable, char, chars, code, codes, compound,
        constant, cyclic, dict, encoding, float, ground, integer, list, list(_), list_or_partial_list,
        negative_integer, nonneg, nonvar, number, oneof(_), pair, positive_integer, proper_list, rational,
        stream, string, symbol, text, type, var
    ]).
