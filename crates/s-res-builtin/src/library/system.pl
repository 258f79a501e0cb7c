% The built-in predicates that have several solutions or call goals.

% '$raise'/1 throws an error about an input that is bound, which leaves a call logical.
'$type_error'(_, X) :- var(X), !, throw(error(instantiation_error, _)).
'$type_error'(Type, X) :- '$raise'(error(type_error(Type, X), _)).

'$integer'(X) :- ( integer(X) -> true ; '$type_error'(integer, X) ).
'$natural'(X) :- '$integer'(X), ( X >= 0 -> true ; '$type_error'(not_less_than_zero, X) ).

repeat.
repeat :- repeat.

between(Low, High, X) :-
    '$integer'(Low),
    (   ( High == inf ; High == infinite )
    ->  ( var(X) -> '$upwards'(Low, X) ; '$integer'(X), X >= Low )
    ;   '$integer'(High),
        ( var(X) -> Low =< High, '$between'(Low, High, X) ; '$integer'(X), X >= Low, X =< High )
    ).

% Halving keeps the proof of each solution short.
'$between'(Low, High, X) :-
    (   Low =:= High -> X = Low
    ;   High - Low > 32
    ->  Middle is (Low + High) >> 1,
        ( '$between'(Low, Middle, X) ; Next is Middle + 1, '$between'(Next, High, X) )
    ;   ( X = Low ; Next is Low + 1, '$between'(Next, High, X) )
    ).

'$upwards'(X, X).
'$upwards'(Low, X) :- Next is Low + 1, '$upwards'(Next, X).

succ(X, Y) :- ( var(X) -> '$natural'(Y), Y > 0, X is Y - 1 ; '$natural'(X), Y is X + 1 ).

plus(X, Y, Z) :- ( var(X) -> X is Z - Y ; var(Y) -> Y is Z - X ; Z is X + Y ).

divmod(X, Y, Quotient, Rest) :- Quotient is X div Y, Rest is X mod Y.

length(List, N) :-
    '$skip_list'(List, Known, Tail),
    (   nonvar(N), \+ integer(N) -> '$type_error'(integer, N)
    ;   Tail == [] -> N = Known
    ;   nonvar(Tail) -> '$type_error'(list, List)
    ;   var(N) -> '$any_length'(Tail, Known, N)
    ;   N < 0 -> '$raise'(error(domain_error(not_less_than_zero, N), context(length/2, _)))
    ;   More is N - Known, More >= 0, '$new_list'(More, Tail)
    ).

'$any_length'([], N, N).
'$any_length'([_|Tail], Known, N) :- Next is Known + 1, '$any_length'(Tail, Next, N).

'$new_list'(N, List) :- ( N =:= 0 -> List = [] ; List = [_|Tail], M is N - 1, '$new_list'(M, Tail) ).

arg(N, Term, Arg) :-
    ( var(N), compound(Term) -> functor(Term, _, Arity), between(1, Arity, N) ; true ),
    '$arg'(N, Term, Arg).

compound_name_arguments(Term, Name, Args) :- Term =.. [Name|Args].
compound_name_arity(Term, Name, Arity) :- functor(Term, Name, Arity).

numbervars(Term, Start, End) :- term_variables(Term, Vars), '$number'(Vars, Start, End).

'$number'([], N, N).
'$number'(['$VAR'(N)|Vars], N, End) :- Next is N + 1, '$number'(Vars, Next, End).

sub_term(Term, Term).
sub_term(Part, Term) :- compound(Term), arg(_, Term, Arg), sub_term(Part, Arg).

% Text

write(Stream, Term) :- format(Stream, '~w', [Term]).
writeln(Stream, Term) :- format(Stream, '~w~n', [Term]).
writeq(Stream, Term) :- format(Stream, '~q', [Term]).
nl(Stream) :- format(Stream, '~n', []).

concat_atom(Parts, Atom) :- atomic_list_concat(Parts, Atom).
concat_atom(Parts, Separator, Atom) :- atomic_list_concat(Parts, Separator, Atom).

normalize_space(Sink, Text) :-
    split_string(Text, " \t\n\r", "", Pieces),
    delete(Pieces, "", Words),
    atomic_list_concat(Words, ' ', Joined),
    format(Sink, '~a', [Joined]).

atomic_list_concat(Parts, Atom) :- atomic_list_concat(Parts, '', Atom).

atom_concat(A, B, Whole) :-
    (   nonvar(A), nonvar(B) -> atomic_list_concat([A, B], '', Whole)
    ;   nonvar(B) -> sub_atom(Whole, Before, _, 0, B), sub_atom(Whole, 0, Before, _, A)
    ;   sub_atom(Whole, 0, Before, After, A), sub_atom(Whole, Before, After, 0, B)
    ).

string_concat(A, B, Whole) :-
    (   nonvar(A), nonvar(B) -> '$join'([A, B], '', Whole)
    ;   sub_string(Whole, 0, Before, After, A), sub_string(Whole, Before, After, 0, B)
    ).

sub_atom(Text, Before, Length, After, Part) :-
    '$sub'(Text, Before, Length, After, Part, Atom),
    ( var(Part) -> Part = Atom ; true ).

sub_string(Text, Before, Length, After, Part) :-
    '$sub'(Text, Before, Length, After, Part, Atom),
    ( var(Part) -> atom_string(Atom, Part) ; true ).

'$sub'(Text, Before, Length, After, Part, Atom) :-
    atom_length(Text, Total),
    ( nonvar(Part) -> atom_length(Part, Length), atomic_list_concat([Part], '', Atom) ; true ),
    ( integer(Length), integer(After) -> Before is Total - Length - After ; true ),
    between(0, Total, Before),
    Rest is Total - Before,
    ( integer(After) -> Length is Rest - After ; true ),
    between(0, Rest, Length),
    After is Rest - Length,
    '$sub_text'(Text, Before, Length, Atom).

number_string(Number, Text) :-
    (   var(Text) -> atom_string(Number, Text)
    ;   split_string(Text, "", " \t\n", [Bare]), atom_number(Bare, Number)
    ).

string_code(Index, Text, Code) :- Before is Index - 1, Before >= 0, sub_atom(Text, Before, 1, _, Char), char_code(Char, Code).

write_term(Term, Options) :-
    (   memberchk(ignore_ops(true), Options) -> write_canonical(Term)
    ;   memberchk(quoted(true), Options) -> writeq(Term)
    ;   write(Term)
    ).

term_string(Term, Text) :- '$term_string'(Term, Text).
text_to_string(Text, String) :- string_codes(Text, Codes), string_codes(String, Codes).
string_upper(Text, Upper) :- upcase_atom(Text, Atom), atom_string(Atom, Upper).
string_lower(Text, Lower) :- downcase_atom(Text, Atom), atom_string(Atom, Lower).

char_type(Char, Type) :- '$type_of'(Type, Char, char).
code_type(Code, Type) :- '$type_of'(Type, Code, code).

'$type_of'(Type, X, As) :-
    ( var(X) -> between(0, 127, Code), '$as'(As, Code, X) ; integer(X) -> Code = X ; char_code(X, Code) ),
    char_code(Char, Code),
    (   Type = digit(Weight) -> between(0'0, 0'9, Code), Weight is Code - 0'0
    ;   Type = upper(Other) -> '$char_type'(Char, upper), downcase_atom(Char, C), '$case'(As, C, Other)
    ;   Type = lower(Other) -> '$char_type'(Char, lower), upcase_atom(Char, C), '$case'(As, C, Other)
    ;   '$char_type'(Char, Type)
    ).

'$case'(As, Char, X) :- char_code(Char, Code), '$as'(As, Code, X).

'$as'(code, Code, Code).
'$as'(char, Code, Char) :- char_code(Char, Code).

% All solutions

findall(Template, Goal, List, Tail) :- findall(Template, call(Goal), Found), append(Found, Tail, List).

bagof(Template, Goal, Bag) :-
    '$quantified'(Goal, Template, Bound),
    term_variables(Bound, Hidden),
    term_variables(Hidden-Goal, All),
    append(Hidden, Free, All),
    (   Free == []
    ->  findall(Template, call(Goal), Found), Found \== [], Bag = Found
    ;   findall(Free-Template, call(Goal), Pairs),
        '$share_keys'(Pairs, _),
        keysort(Pairs, Sorted),
        group_pairs_by_key(Sorted, Groups),
        member(Free-Bag, Groups)
    ).

'$quantified'(Goal, Bound0, Bound) :-
    (   var(Goal) -> Bound = Bound0
    ;   Goal = Vars^Inner -> '$quantified'(Inner, Vars-Bound0, Bound)
    ;   Goal = _:Inner -> '$quantified'(Inner, Bound0, Bound)
    ;   Bound = Bound0
    ).

% Keys that are variants become identical.
'$share_keys'([], _).
'$share_keys'([Key-_|Pairs], Shared) :-
    term_variables(Key, Vars), append(Vars, _, Shared), '$share_keys'(Pairs, Shared).

setof(Template, Goal, Set) :- bagof(Template, Goal, Bag), sort(Bag, Set).

aggregate_all(Spec, Goal, Result) :-
    '$aggregated'(Spec, X), findall(X, call(Goal), Xs), '$aggregate'(Spec, Xs, Found), Result = Found.

aggregate_all(Spec, Discriminator, Goal, Result) :-
    '$aggregated'(Spec, X),
    findall(Discriminator-X, call(Goal), All),
    sort(All, Distinct),
    pairs_values(Distinct, Xs),
    '$aggregate'(Spec, Xs, Found),
    Result = Found.

foreach(Generator, Goal) :-
    term_variables(Generator, Own),
    term_variables(Own-Goal, All),
    append(Own, Shared, All),
    findall(Own, call(Generator), Values),
    '$each'(Values, Own-Shared, Goal).

'$each'([], _, _).
'$each'([Value|Values], Own-Shared, Goal) :-
    copy_term(Own-Shared-Goal, Value-Shared-Instance), call(Instance), '$each'(Values, Own-Shared, Goal).

aggregate(Spec, Goal, Result) :-
    '$aggregated'(Spec, X), bagof(X, Goal, Xs), '$aggregate'(Spec, Xs, Found), Result = Found.

% What is collected of each solution.
'$aggregated'(Spec, _) :- var(Spec), !, '$type_error'(aggregate, Spec).
'$aggregated'(count, x) :- !.
'$aggregated'(sum(X), X) :- !.
'$aggregated'(bag(X), X) :- !.
'$aggregated'(set(X), X) :- !.
'$aggregated'(max(X), X) :- !.
'$aggregated'(min(X), X) :- !.
'$aggregated'(max(X, W), X-W) :- !.
'$aggregated'(min(X, W), X-W) :- !.
'$aggregated'(Spec, _) :- '$type_error'(aggregate, Spec).

'$aggregate'(count, Xs, N) :- length(Xs, N).
'$aggregate'(sum(_), Xs, Sum) :- sum_list(Xs, Sum).
'$aggregate'(bag(_), Xs, Xs).
'$aggregate'(set(_), Xs, Set) :- sort(Xs, Set).
'$aggregate'(max(_), Xs, Max) :- ( '$values'(Xs, Ns) -> max_list(Ns, Max) ; max_member(Max, Xs) ).
'$aggregate'(min(_), Xs, Min) :- ( '$values'(Xs, Ns) -> min_list(Ns, Min) ; min_member(Min, Xs) ).
'$aggregate'(max(_, _), Pairs, max(Max, Witness)) :- sort(1, @>=, Pairs, [Max-Witness|_]).
'$aggregate'(min(_, _), Pairs, min(Min, Witness)) :- keysort(Pairs, [Min-Witness|_]).

'$values'([], []).
'$values'([X|Xs], [N|Ns]) :- catch(N is X, error(type_error(_, _), _), fail), '$values'(Xs, Ns).

% Lambda expressions: Parameters>>Goal, or Free/Parameters>>Goal

Parameters >> Goal :- '$lambda'(Parameters, Goal, []).
>>(Parameters, Goal, A) :- '$lambda'(Parameters, Goal, [A]).
>>(Parameters, Goal, A, B) :- '$lambda'(Parameters, Goal, [A, B]).
>>(Parameters, Goal, A, B, C) :- '$lambda'(Parameters, Goal, [A, B, C]).
>>(Parameters, Goal, A, B, C, D) :- '$lambda'(Parameters, Goal, [A, B, C, D]).
>>(Parameters, Goal, A, B, C, D, E) :- '$lambda'(Parameters, Goal, [A, B, C, D, E]).

'$lambda'(Parameters0, Goal0, Args) :-
    copy_term(Parameters0-Goal0, Parameters-Goal),
    '$share'(Parameters, Parameters0, Args, Goal).

'$share'(Free/Parameters, Free/_, Args, Goal) :- !, '$bind'(Parameters, Args, Goal).
'$share'(Parameters, _, Args, Goal) :- '$bind'(Parameters, Args, Goal).

'$bind'([], Extra, Goal) :- !, '$apply'(Extra, Goal).
'$bind'([Parameter|Parameters], [Arg|Args], Goal) :- !, Parameter = Arg, '$bind'(Parameters, Args, Goal).
'$bind'(Parameters, _, _) :- '$raise'(error(domain_error(lambda_parameters, Parameters), _)).

'$apply'([], G) :- call(G).
'$apply'([A], G) :- call(G, A).
'$apply'([A, B], G) :- call(G, A, B).
'$apply'([A, B, C], G) :- call(G, A, B, C).
'$apply'([A, B, C, D], G) :- call(G, A, B, C, D).
'$apply'([A, B, C, D, E], G) :- call(G, A, B, C, D, E).
