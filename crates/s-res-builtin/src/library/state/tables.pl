% Tables with modes. The loader renames the clauses of such a predicate, and gives it the one clause
%     Head :- '$best'(Renamed, Modes).
% A call runs them again and again, keeping the best answer for each index, until none gets better.
% A call inside its own recursion gets the answers so far.

'$best'(Clauses, Modes) :-
    Clauses =.. [Name|Args],
    '$moded'(Modes, Args, Index, Outputs, General, Values, Ways),
    Call =.. [Name|General],
    '$table'(Name-Index, Table),
    '$fill'(Table, Call, Index, Values, Ways),
    '$get'(answers(Table), Count), between(1, Count, N), '$get'(answer(Table, N), Index-Outputs).

'$moded'([], [], [], [], [], [], []).
'$moded'([Mode|Modes], [Arg|Args], Index, Outputs, [Own|General], Values, Ways) :-
    (   Mode == index -> Own = Arg, Index = [Arg|Is], '$moded'(Modes, Args, Is, Outputs, General, Values, Ways)
    ;   Outputs = [Arg|Os], Values = [Own|Vs], Ways = [Mode|Ws], '$moded'(Modes, Args, Index, Os, General, Vs, Ws)
    ).

'$table'(Key, Table) :-
    ( '$get'(table(Key), Table) -> true ; '$new_number'(Table), '$set'(table(Key), Table), '$set'(answers(Table), 0) ).

'$setting'(Key, Default, Value) :- ( '$get'(tabling(Key), Found) -> Value = Found ; Value = Default ).

% A table is complete, or open at a depth, or has been run in this round and rests on one that is open.
'$fill'(Table, Call, Index, Values, Ways) :-
    '$setting'(Table, new, State), '$setting'(round, 0, Round),
    (   State == complete -> true
    ;   ( State = open(Depth) ; State = ran(Round, Depth) ) -> '$rests_on'(Depth)
    ;   '$setting'(depth, 0, Outer), Depth is Outer + 1, '$setting'(lowest, none, Lowest), '$setting'(waiting, 0, Waiting),
        '$set'(tabling(depth), Depth), '$set'(tabling(Table), open(Depth)),
        '$rounds'(Table, Call, Index-Values, Ways, Depth-Waiting, undo(Table, Outer, Lowest, Waiting), Own),
        '$set'(tabling(depth), Outer), '$set'(tabling(lowest), Lowest),
        (   Own < Depth
        ->  '$setting'(round, 0, Now), '$set'(tabling(Table), ran(Now, Own)), '$rests_on'(Own),
            '$count'(tabling(waiting), N), '$set'(waiting(N), Table)
        ;   '$setting'(waiting, 0, Last), First is Waiting + 1,
            \+ ( ( between(First, Last, N), '$get'(waiting(N), Other) ; Other = Table ), \+ '$set'(tabling(Other), complete) ),
            '$set'(tabling(waiting), Waiting)
        )
    ).

'$rests_on'(Depth) :- '$setting'(lowest, none, Lowest), ( Depth @< Lowest -> '$set'(tabling(lowest), Depth) ; true ).

% Lowest is the depth of the outermost open table that it has used.
'$rounds'(Table, Call, Answer, Ways, Depth-Waiting, Undo, Lowest) :-
    '$set'(tabling(lowest), none), '$setting'(changes, 0, Before),
    \+ ( '$or_undo'(Call, Undo), \+ '$offer'(Table, Answer, Ways, Undo) ),
    '$setting'(lowest, none, Found),
    (   Found == Depth, \+ '$setting'(changes, 0, Before)
    ->  '$count'(tabling(round), _), '$set'(tabling(waiting), Waiting), '$rounds'(Table, Call, Answer, Ways, Depth-Waiting, Undo, Lowest)
    ;   Found == none -> Lowest = Depth
    ;   Lowest = Found
    ).

% An exception leaves the table as if it had never been called.
'$or_undo'(Goal, undo(Table, Outer, Lowest, Waiting)) :-
    catch(Goal, Ball, true),
    (   var(Ball) -> true
    ;   '$set'(tabling(depth), Outer), '$set'(tabling(lowest), Lowest), '$set'(tabling(waiting), Waiting),
        '$set'(tabling(Table), new), '$count'(tabling(round), _), throw(Ball)
    ).

'$offer'(Table, Index-Values, Ways, Undo) :-
    (   '$get'(place(Table, Index), N)
    ->  '$get'(answer(Table, N), Index-Old), '$combined'(Ways, Old, Values, New, Undo), ( New =@= Old -> true ; '$keep'(Table, N, Index-New) )
    ;   '$count'(answers(Table), N), '$set'(place(Table, Index), N), '$keep'(Table, N, Index-Values)
    ).

'$keep'(Table, N, Answer) :- '$set'(answer(Table, N), Answer), '$count'(tabling(changes), _).

'$combined'([], [], [], [], _).
'$combined'([Way|Ways], [Old|Olds], [Value|Values], [New|News], Undo) :-
    ( '$combine'(Way, Old, Value, Found, Undo) -> New = Found ; New = Old ), '$combined'(Ways, Olds, Values, News, Undo).

'$combine'(min, Old, Value, Value, _) :- Value @< Old.
'$combine'(max, Old, Value, Value, _) :- Value @> Old.
'$combine'(lattice(Join), Old, Value, New, Undo) :- '$or_undo'(call(Join, Old, Value, New), Undo).
