% Grammar rules that take grammar rules.

optional(Match, Default, S0, S) :- ( phrase(Match, S0, Rest) -> S = Rest ; phrase(Default, S0, S) ).

sequence(Element, [X|Xs], S0, S) :- call(Element, X, S0, S1), sequence(Element, Xs, S1, S).
sequence(_, [], S, S).

% After a separator, an element must follow.
sequence(Element, Separator, [X|Xs], S0, S) :-
    call(Element, X, S0, S1),
    ( phrase(Separator, S1, S2), Xs = [_|_] -> !, sequence(Element, Separator, Xs, S2, S) ; Xs = [], S = S1, ! ).
sequence(_, _, [], S, S).

sequence(Start, Element, Separator, End, Xs, S0, S) :-
    phrase(Start, S0, S1), sequence(Element, Separator, Xs, S1, S2), phrase(End, S2, S), !.

foreach(Generator, Element, S0, S) :- foreach(Generator, Element, [], S0, S).

foreach(Generator, Element, Separator, S0, S) :-
    term_variables(Generator, Own),
    term_variables(Own-Element, All),
    append(Own, Shared, All),
    findall(Own, call(Generator), Values),
    '$each_phrase'(Values, Own-Shared, Element, Separator, S0, S).

'$each_phrase'([], _, _, _, S, S).
'$each_phrase'([Value|Values], Own-Shared, Element, Separator, S0, S) :-
    copy_term(Own-Shared-Element, Value-Shared-Instance),
    phrase(Instance, S0, S1),
    ( Values == [] -> S = S1 ; phrase(Separator, S1, S2), '$each_phrase'(Values, Own-Shared, Element, Separator, S2, S) ).
