% Lists of options, each Name(Value) or Name = Value.

option(Option, Options) :- select_option(Option, Options, _).

option(Option, Options, Default) :- select_option(Option, Options, _, Default).

select_option(Option, Options, Rest) :- '$take_option'(Option, Options, Found, Rest), Option = Found.

select_option(Option, Options, Rest, Default) :-
    ( '$take_option'(Option, Options, Found, Others) -> Option = Found, Rest = Others ; arg(1, Option, Default), Rest = Options ).

'$take_option'(Option, Options, Found, Rest) :-
    functor(Option, Name, Arity), functor(Found, Name, Arity),
    ( selectchk(Found, Options, Others) -> true ; Found =.. [_, Value], selectchk(Name = Value, Options, Others) ),
    Rest = Others.

merge_options(New, Old, Merged) :-
    (   New == [] -> Merged = Old
    ;   Old == [] -> Merged = New
    ;   append(New, Old, All), '$named_options'(All, Pairs), sort(1, @<, Pairs, Firsts), pairs_values(Firsts, Merged)
    ).

'$named_options'([], []).
'$named_options'([Given|Options], [Name-Option|Pairs]) :-
    '$plain_option'(Given, Option), functor(Option, Name, _), '$named_options'(Options, Pairs).

meta_options(IsMeta, Qualified, Options) :- strip_module(Qualified, Module, Given), '$meta_options'(Given, IsMeta, Module, Options).

'$meta_options'([], _, _, []).
'$meta_options'([Given|Rest], IsMeta, Module, [Option|Options]) :-
    (   Given = (Name = Value), call(IsMeta, Name) -> Option = (Name = Module:Value)
    ;   Given =.. [Name, Value], call(IsMeta, Name) -> Option =.. [Name, Module:Value]
    ;   Option = Given
    ),
    '$meta_options'(Rest, IsMeta, Module, Options).
