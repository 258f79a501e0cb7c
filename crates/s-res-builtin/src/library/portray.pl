% Clauses laid out for reading. The layout is a list of pieces of text, which is written at once.

portray_clause(Clause) :- '$clause_text'(Clause, Text), write(Text).
portray_clause(Stream, Clause) :- '$clause_text'(Clause, Text), write(Stream, Text).
portray_clause(Stream, Clause, Options) :-
    '$options'(Options, [variable_names(Names)-[]]),
    copy_term_nat(Names-Clause, Own-Copy), '$name_variables'(Own), portray_clause(Stream, Copy).

'$name_variables'([]).
'$name_variables'([Name = Var|Names]) :- ( var(Var) -> Var = '$VAR'(Name) ; true ), '$name_variables'(Names).

'$clause_text'(Clause, Text) :-
    copy_term_nat(Clause, Copy), numbervars(Copy, 0, _, [singletons(true)]),
    '$lay_clause'(Copy, Pieces, []), atomics_to_string(Pieces, Laid),
    ( sub_atom(Laid, _, 1, 0, Last), char_type(Last, prolog_symbol) -> string_concat(Laid, " .\n", Text) ; string_concat(Laid, ".\n", Text) ).

'$lay_clause'(Clause, S0, S) :-
    (   Clause = (Head :- true) -> '$lay_term'(Head, 1199, S0, S)
    ;   Clause =.. [Neck, Head, Body], memberchk(Neck, [:-, -->, =>])
    ->  '$lay_term'(Head, 1199, S0, [' ', Neck|S1]), '$lay_break'(4, S1, S2), '$lay_body'(Body, 4, S2, S)
    ;   Clause = (:- Body) -> S0 = [':- '|S1], '$lay_body'(Body, 3, S1, S)
    ;   Clause = (_, _) -> '$lay_body'(Clause, 0, S0, S)
    ;   '$lay_term'(Clause, 1200, S0, S)
    ).

'$lay_term'(Term, Priority, [Text|S], S) :-
    format(string(Text), '~W', [Term, [quoted(true), numbervars(true), spacing(next_argument), priority(Priority)]]).

'$lay_break'(Column, [Text|S], S) :- format(string(Text), '~n~*c', [Column, 32]).

'$lay_body'(Body, Column, S0, S) :-
    (   Body = (A, B) -> '$lay_body'(A, Column, S0, [','|S1]), '$lay_break'(Column, S1, S2), '$lay_body'(B, Column, S2, S)
    ;   '$branching'(Body, _, _, _, _)
    ->  S0 = ['(   '|S1], '$lay_branches'(Body, 1100, Column, S1, S2), '$lay_break'(Column, S2, [')'|S])
    ;   Body = (\+ Goal) -> S0 = ['\\+ '|S1], Inner is Column + 3, '$lay_inner'(Goal, Inner, S1, S)
    ;   '$lay_goal'(Body, Column, S0, S)
    ).

'$branching'((A ; B), ';   ', 1100, A, B).
'$branching'((A -> B), '->  ', 1050, A, B).
'$branching'((A *-> B), '*-> ', 1050, A, B).

'$lay_branches'(Body, Limit, Column, S0, S) :-
    (   '$branching'(Body, Sign, Priority, A, B), Priority =< Limit
    ->  Left is Priority - 1, '$lay_branches'(A, Left, Column, S0, S1),
        '$lay_break'(Column, S1, [Sign|S2]), '$lay_branches'(B, Priority, Column, S2, S)
    ;   Inner is Column + 4, '$lay_body'(Body, Inner, S0, S)
    ).

% A goal that is an argument.
'$lay_inner'(Goal, Column, S0, S) :-
    (   Goal = (_, _) -> S0 = ['( '|S1], Inner is Column + 2, '$lay_body'(Goal, Inner, S1, S2), '$lay_break'(Column, S2, [')'|S])
    ;   '$lay_body'(Goal, Column, S0, S)
    ).

'$lay_goal'(Goal, Column, S0, S) :-
    (   '$runs_argument'(Goal, Inner), ( Inner = (_, _) ; '$branching'(Inner, _, _, _, _) )
    ->  '$lay_spread'(Goal, goal, Column, S0, S)
    ;   '$lay_wide'(Goal, Column, S0, S)
    ).

'$runs_argument'(Goal, Inner) :-
    compound(Goal), Goal =.. [Name|Args],
    memberchk(Name, [aggregate_all, bagof, call, catch, findall, forall, ignore, not, once, setof]), member(Inner, Args).

% What does not fit its line is spread, with one argument or item a line.
'$lay_wide'(Term, Column, S0, S) :-
    '$lay_term'(Term, 999, [Text], []), string_length(Text, Length),
    (   Column + Length =< 72 -> S0 = [Text|S]
    ;   is_list(Term), Term \== []
    ->  S0 = ['[ '|S1], Inner is Column + 2, '$lay_items'(Term, data, Inner, S1, S2), '$lay_break'(Column, S2, [']'|S])
    ;   compound(Term), functor(Term, Name, _), format(string(Start), '~q(', [Name]), string_concat(Start, _, Text)
    ->  '$lay_spread'(Term, data, Column, S0, S)
    ;   S0 = [Text|S]
    ).

'$lay_spread'(Term, Kind, Column, [Start|S0], S) :-
    Term =.. [Name|Args], format(string(Start), '~q(', [Name]), string_length(Start, Length), Inner is Column + Length,
    '$lay_items'(Args, Kind, Inner, S0, [')'|S]).

'$lay_items'([Item|Items], Kind, Column, S0, S) :-
    ( Kind == goal -> '$lay_inner'(Item, Column, S0, S1) ; '$lay_wide'(Item, Column, S0, S1) ),
    ( Items == [] -> S = S1 ; S1 = [','|S2], '$lay_break'(Column, S2, S3), '$lay_items'(Items, Kind, Column, S3, S) ).
