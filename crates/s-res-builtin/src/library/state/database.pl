% Reading and changing clauses. A reference to a clause is '$clause'(Number).

'$logical'(clause(?, ?)).
clause(Head0, Body) :-
    ( var(Head0) -> Head = Head0 ; '$parts'((Head0 :- true), (Head :- _)) ),
    (   nonvar(Head), '$is_changed'(Head) -> '$stored_clause'(Head, Body, _)
    ;   '$candidates'(Head, Clauses), member(N, Clauses), '$clause'(N, Head, Body)
    ).

clause(Head0, Body, Ref) :-
    (   nonvar(Ref) -> '$reference'(Ref, N), '$instance'(N, (Head0 :- Body))
    ;   '$parts'((Head0 :- true), (Head :- _)), ( '$is_changed'(Head) -> true ; '$candidates'(Head, _) ),
        '$referred'(Head0, Head), '$stored_clause'(Head, Body, N), Ref = '$clause'(N)
    ).

'$stored_clause'(Head, Body, N) :- '$clauses'(Head, Cursor), '$each_clause'(Cursor, (Head :- Body), N).

'$each_clause'(Cursor, Clause, N) :-
    '$next_clause'(Cursor, '$clause_at'(First, Found, Rest)),
    ( Rest == [] -> Clause = Found, N = First ; ( Clause = Found, N = First ; '$each_clause'(Rest, Clause, N) ) ).

'$reference'(Ref, N) :- ( nonvar(Ref), Ref = '$clause'(N), integer(N) -> true ; '$type_error'(db_reference, Ref) ).

assert(Clause, Ref) :- assertz(Clause, Ref).
assertz(Clause, Ref) :- '$unbound'(Ref), '$assert'(Clause, false, N), Ref = '$clause'(N).
asserta(Clause, Ref) :- '$unbound'(Ref), '$assert'(Clause, true, N), Ref = '$clause'(N).

'$unbound'(X) :- ( var(X) -> true ; throw(error(uninstantiation_error(X), _)) ).

retract(Clause) :- '$parts'(Clause, (Head :- Body)), '$retract'(Clause, Head), '$stored_clause'(Head, Body, N), '$erase'(N).

retractall(Head0) :-
    '$parts'((Head0 :- true), (Head :- _)), '$retractall'(Head0, Head),
    \+ ( '$stored_clause'(Head, _, N), '$erase'(N), fail ).

erase(Ref) :-
    '$reference'(Ref, N),
    ( '$instance'(N, _) -> '$erase'(N) ; throw(error(existence_error(db_reference, Ref), _)) ).

instance(Ref, Term) :-
    '$reference'(Ref, N), '$instance'(N, Clause),
    ( Clause = ('$record'(_, Value) :- _) -> Term = Value ; Term = Clause ).

abolish(Indicator) :- '$indicated'(Indicator, Head), retractall(Head).
abolish(Name, Arity) :- abolish(Name/Arity).

'$indicated'(Indicator, Head) :-
    (   var(Indicator) -> '$type_error'(predicate_indicator, Indicator)
    ;   Indicator = Module:Inner -> '$indicated'(Inner, Bare), Head = Module:Bare
    ;   Indicator = Name//Shown -> '$integer'(Shown), Arity is Shown + 2, '$indicated'(Name/Arity, Head)
    ;   Indicator \= _/_ -> '$type_error'(predicate_indicator, Indicator)
    ;   Indicator = (Module:Name)/Arity, nonvar(Module) -> '$indicated'(Module:(Name/Arity), Head)
    ;   Indicator = Name/Arity, '$integer'(Arity),
        ( atom(Name) -> functor(Head, Name, Arity) ; '$type_error'(atom, Name) )
    ).

dynamic(Indicators) :- '$declare'(Indicators, user).

'$declare'(Indicators, Module) :-
    (   var(Indicators) -> '$type_error'(predicate_indicator, Indicators)
    ;   Indicators == [] -> true
    ;   ( Indicators = [A|B] ; Indicators = (A, B) ) -> '$declare'(A, Module), '$declare'(B, Module)
    ;   Indicators = Other:Inner -> '$declare'(Inner, Other)
    ;   '$indicated'(Indicators, Head0), '$parts'((Module:Head0 :- true), (Head :- _)), '$dynamic'(Module:Head0, Head)
    ).

% Reflection

current_predicate(Indicator) :-
    strip_module(Indicator, Module, Bare),
    (   Bare = Name/Arity, ( var(Name) ; atom(Name) ), ( var(Arity) ; integer(Arity) ) -> true
    ;   '$type_error'(predicate_indicator, Indicator)
    ),
    (   atom(Name), integer(Arity) -> Arity >= 0, functor(Head0, Name, Arity), '$kind_in'(Module:Head0, _, Kind), Kind \== undefined, Kind \== built_in
    ;   '$predicates'(All), member(Name/Arity, All), \+ sub_atom(Name, 0, _, _, '$')
    ).

current_predicate(Name, Head0) :-
    strip_module(Head0, Module, Head),
    ( nonvar(Head) -> functor(Head, Name, Arity) ; true ),
    current_predicate(Module:Name/Arity),
    functor(Head, Name, Arity).

'$kind_in'(Head0, Head, Kind) :- '$parts'((Head0 :- true), (Head :- _)), '$kind'(Head, Kind).

strip_module(Term, Module, Bare) :- '$strip_module'(Term, user, Module, Bare).

'$strip_module'(Term, Outer, Module, Bare) :-
    ( nonvar(Term), Term = Inner:Rest, atom(Inner) -> '$strip_module'(Rest, Inner, Module, Bare) ; Module = Outer, Bare = Term ).

% The library counts as built in, since clause/2 does not show it.
predicate_property(Head0, Property) :-
    strip_module(Head0, _, Bare),
    ( var(Bare) -> current_predicate(_, Bare) ; true ),
    '$kind_in'(Head0, Head, Kind),
    (   nonvar(Property), \+ '$property'(Property, _) -> '$raise'(error(domain_error(predicate_property, Property), _))
    ;   '$property'(Property, Kinds), memberchk(Kind, Kinds), '$has_property'(Property, Head)
    ).

'$property'(defined, [static, dynamic, tabled, built_in]).
'$property'(visible, [static, dynamic, tabled, built_in]).
'$property'(interpreted, [static, dynamic, tabled]).
'$property'(static, [static, tabled, built_in]).
'$property'((dynamic), [dynamic]).
'$property'(tabled, [tabled]).
'$property'(built_in, [built_in]).
'$property'(system, [built_in]).
'$property'(number_of_clauses(_), [static, dynamic, tabled]).
'$property'(number_of_rules(_), [static, dynamic, tabled]).

'$has_property'(Property, Head) :-
    (   atom(Property) -> true
    ;   functor(Head, Name, Arity), functor(Any, Name, Arity),
        findall(x, ( clause(Any, Body), Property-Body \= number_of_rules(_)-true ), All),
        length(All, N), arg(1, Property, N)
    ).

% Records

recorda(Key, Value) :- recorda(Key, Value, _).
recorda(Key, Value, Ref) :-
    '$record_key'(Key, Root), '$unconstrained'(Value, recorda(_, _, _)), asserta('$record'(Root, Value), Ref).

recordz(Key, Value) :- recordz(Key, Value, _).
recordz(Key, Value, Ref) :-
    '$record_key'(Key, Root), '$unconstrained'(Value, recordz(_, _, _)), assertz('$record'(Root, Value), Ref).

recorded(Key, Value) :- recorded(Key, Value, _).
recorded(Key, Value, Ref) :-
    ( var(Key) -> Root = Key ; '$record_key'(Key, Root) ), clause('$record'(Root, Value), true, Ref).

current_key(Key) :- findall(Root, recorded(Root, _), All), list_to_set(All, Keys), member(Key, Keys).

'$record_key'(Key, Root) :- ( var(Key) -> '$type_error'(key, Key) ; functor(Key, Name, Arity), functor(Root, Name, Arity) ).

% Notes that a module has called a predicate that it inherits, and may yet change.
'$inherited'(Indicator) :- '$set'(inherited(Indicator), true).
