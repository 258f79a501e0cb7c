% Collecting the solutions of a goal.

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
    '$aggregated'(Spec, X), findall(Discriminator-X, call(Goal), All), '$aggregate_distinct'(Spec, All, Result).

aggregate(Spec, Goal, Result) :-
    '$aggregated'(Spec, X), bagof(X, Goal, Xs), '$aggregate'(Spec, Xs, Found), Result = Found.

aggregate(Spec, Discriminator, Goal, Result) :-
    '$aggregated'(Spec, X), bagof(Discriminator-X, Goal, All), '$aggregate_distinct'(Spec, All, Result).

'$aggregate_distinct'(Spec, Pairs, Result) :-
    sort(Pairs, Distinct), pairs_values(Distinct, Xs), '$aggregate'(Spec, Xs, Found), Result = Found.

% What is collected of each solution. Any other compound term holds several aggregates.
'$aggregated'(Spec, X) :-
    (   var(Spec) -> '$type_error'(aggregate, Spec)
    ;   '$collected'(Spec, Each) -> X = Each
    ;   compound(Spec) -> Spec =.. [_|Specs], '$all_collected'(Specs, X)
    ;   '$domain_error'(aggregate_template, Spec)
    ).

'$collected'(count, x).
'$collected'(sum(X), X).
'$collected'(bag(X), X).
'$collected'(set(X), X).
'$collected'(max(X), X).
'$collected'(min(X), X).
'$collected'(max(X, W), X-W).
'$collected'(min(X, W), X-W).

'$all_collected'([], []).
'$all_collected'([Spec|Specs], [X|Xs]) :-
    ( nonvar(Spec), '$collected'(Spec, X) -> '$all_collected'(Specs, Xs) ; '$domain_error'(aggregate_template, Spec) ).

'$aggregate'(Spec, Xs, Result) :-
    (   '$collected'(Spec, _) -> '$fold'(Spec, Xs, Result)
    ;   Spec =.. [Name|Specs], '$fold_columns'(Specs, Xs, Results), Result =.. [Name|Results]
    ).

'$fold_columns'([], _, []).
'$fold_columns'([Spec|Specs], Rows, [Result|Results]) :-
    '$first_column'(Rows, Xs, Rest), '$fold'(Spec, Xs, Result), '$fold_columns'(Specs, Rest, Results).

'$first_column'([], [], []).
'$first_column'([[X|Row]|Rows], [X|Xs], [Row|Rest]) :- '$first_column'(Rows, Xs, Rest).

'$fold'(count, Xs, N) :- length(Xs, N).
'$fold'(sum(_), Xs, Sum) :- sum_list(Xs, Sum).
'$fold'(bag(_), Xs, Xs).
'$fold'(set(_), Xs, Set) :- sort(Xs, Set).
'$fold'(max(_), [X|Xs], Max) :- N is X, max_list([N|Xs], Max).
'$fold'(min(_), [X|Xs], Min) :- N is X, min_list([N|Xs], Min).
'$fold'(max(_, _), [X-W|Pairs], max(Max, Witness)) :- N is X, '$witness'(Pairs, max, N-W, Max-Witness).
'$fold'(min(_, _), [X-W|Pairs], min(Min, Witness)) :- N is X, '$witness'(Pairs, min, N-W, Min-Witness).

% Of equal values, the first is kept.
'$witness'([], _, Best, Best).
'$witness'([X-W|Pairs], Which, M-V, Best) :-
    N is X,
    ( ( Which == max -> N > M ; N < M ) -> '$witness'(Pairs, Which, N-W, Best) ; '$witness'(Pairs, Which, M-V, Best) ).

foreach(Generator, Goal) :-
    term_variables(Generator, Own),
    term_variables(Own-Goal, All),
    append(Own, Shared, All),
    findall(Own, call(Generator), Values),
    '$each'(Values, Own-Shared, Goal).

'$each'([], _, _).
'$each'([Value|Values], Own-Shared, Goal) :-
    copy_term(Own-Shared-Goal, Value-Shared-Instance), call(Instance), '$each'(Values, Own-Shared, Goal).

free_variables(Goal, Template, Known, Free) :-
    '$unquantified'(Goal, Template, [], Latest), reverse(Latest, Found), append(Known, Found, All), term_variables(All, Free).

'$unquantified'(Term, Bound, Free0, Free) :-
    (   var(Term) -> ( free_of_var(Term, Bound) -> Free = [Term|Free0] ; Free = Free0 )
    ;   ( Term = (\+ _) ; Term = not(_) ) -> Free = Free0
    ;   Term = Vars^Goal -> '$unquantified'(Goal, Vars-Bound, Free0, Free)
    ;   ( Term = setof(Vars, Goal, Set) ; Term = bagof(Vars, Goal, Set) ) -> '$unquantified'(Goal-Set, Vars-Bound, Free0, Free)
    ;   Term =.. [_|Args], '$all_unquantified'(Args, Bound, Free0, Free)
    ).

'$all_unquantified'([], _, Free, Free).
'$all_unquantified'([Term|Terms], Bound, Free0, Free) :-
    '$unquantified'(Term, Bound, Free0, Free1), '$all_unquantified'(Terms, Bound, Free1, Free).
