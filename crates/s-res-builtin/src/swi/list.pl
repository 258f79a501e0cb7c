% Prints names.txt from the SWI-Prolog that runs it: `just swi-names`.
%
% A line is a key, a space and letters: s for a built-in, a for a library predicate that needs no
% import, c for one of library(clpfd), m if it calls goals, a digit for each argument (from 0) that
% is read in the caller's module,
% f for an arithmetic function (its key ends in "()"), and l for a
% library (its key ends in "/") whose exports are all listed.

:- use_module(library(prolog_xref)).

% s-res accepts these imports without a word, so their exports count as always there.
accepted([lists, apply, aggregate, pairs, dif, tabling, coinduction, strings, ordsets, error, yall, assoc, debug]).

exports(Library, Exports) :-
    catch(xref_public_list(library(Library), -, [exports(Exports), silent(true)]), _, fail).

exported(Library, Name/Arity) :-
    exports(Library, Exports),
    member(Export, Exports),
    ( Export = Name/Arity ; Export = Name//Shown, Arity is Shown + 2 ).

autoloaded(Name/Arity, File) :- '$in_library'(Name, Arity, File).

calls_goals(Head, Letter) :-
    (   catch(predicate_property(user:Head, meta_predicate(Spec)), _, fail),
        arg(_, Spec, Kind),
        ( integer(Kind) ; Kind == (^) ; Kind == (//) )
    ->  Letter = m
    ;   Letter = ''
    ).

qualified(Head, Digits) :-
    findall(Digit,
            (   catch(predicate_property(user:Head, meta_predicate(Spec)), _, fail),
                arg(N, Spec, Kind),
                ( integer(Kind) ; memberchk(Kind, [^, //, :]) ),
                Digit is N - 1,
                Digit < 10
            ),
            All),
    atomic_list_concat(All, Digits).

predicate(Name/Arity, s) :-
    current_predicate(system:Name/Arity),
    functor(Head, Name, Arity),
    predicate_property(system:Head, built_in).
predicate(Indicator, a) :- autoloaded(Indicator, _).
predicate(Indicator, c) :- exported(clpfd, Indicator), \+ autoloaded(Indicator, _).
predicate(Indicator, a) :- accepted(All), member(Library, All), exported(Library, Indicator).

line(Line) :-
    setof(Indicator-Kind, predicate(Indicator, Kind), All),
    member(Name/Arity-Kind, All),
    \+ sub_atom(Name, 0, _, _, $),
    \+ sub_atom(Name, _, _, _, ' '),
    \+ ( Kind == a, memberchk(Name/Arity-s, All) ),
    functor(Head, Name, Arity),
    calls_goals(Head, Meta),
    qualified(Head, Digits),
    format(string(Line), "~w/~w ~w~w~w", [Name, Arity, Kind, Meta, Digits]).
line(Line) :-
    current_arithmetic_function(Head),
    functor(Head, Name, Arity),
    format(string(Line), "~w/~w() f", [Name, Arity]).
line(Line) :-
    setof(File, Indicator^autoloaded(Indicator, File), Files),
    member(File, Files),
    file_base_name(File, Library),
    exports(Library, _),
    forall(exported(Library, Indicator), autoloaded(Indicator, _)),
    format(string(Line), "~w/ l", [Library]).

main :-
    findall(Line, line(Line), Lines),
    maplist(string_codes, Lines, Codes),
    sort(Codes, Sorted),
    forall(member(Text, Sorted), format("~s~n", [Text])).
