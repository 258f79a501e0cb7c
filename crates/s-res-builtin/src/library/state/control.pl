% Control that needs state, and goals that wait.

freeze(X, Goal) :- ( var(X) -> '$suspend'(freeze(X, Goal)) ; call(Goal) ).

when(Condition, Goal) :- '$condition'(Condition), '$suspend'(when(Condition, Goal)).

'$condition'(C) :-
    (   var(C) -> '$type_error'(condition, C)
    ;   ( C = (A, B) ; C = (A ; B) ) -> '$condition'(A), '$condition'(B)
    ;   ( C = nonvar(_) ; C = ground(_) ; C = ?=(_, _) ) -> true
    ;   throw(error(domain_error(when_condition, C), _))
    ).

frozen(Term, Goal) :- '$constraints'(Term, Goals), '$conjunction'(Goals, Goal).

'$conjunction'([], true).
'$conjunction'([Goal|Goals], All) :- ( Goals == [] -> All = Goal ; All = (Goal, Rest), '$conjunction'(Goals, Rest) ).

attvar(X) :- var(X), '$constraints'(X, [_|_]).

term_attvars(Term, Vars) :- '$constraints'(Term, Goals), term_variables(Term-Goals, All), include(attvar, All, Vars).

copy_term(Term, Copy, Goals) :- '$constraints'(Term, Own), copy_term_nat(Term-Own, Copy-Goals).

copy_term_nat(Term, Copy) :- '$bare_copy'(Term, Copy).

with_output_to(Sink, Goal) :-
    '$capture',
    ( catch(Goal, Ball, true) -> '$captured'(Text) ; '$captured'(_), fail ),
    ( var(Ball) -> format(Sink, '~w', [Text]) ; throw(Ball) ).

call_cleanup(Goal, Cleanup) :- '$with_cleanup'(true, Goal, _, Cleanup).
call_cleanup(Goal, Catcher, Cleanup) :- '$with_cleanup'(true, Goal, Catcher, Cleanup).
setup_call_cleanup(Setup, Goal, Cleanup) :- '$with_cleanup'(Setup, Goal, _, Cleanup).
setup_call_catcher_cleanup(Setup, Goal, Catcher, Cleanup) :- '$with_cleanup'(Setup, Goal, Catcher, Cleanup).

% While the goal has choices left, its cleanup waits for whatever drops them.
'$with_cleanup'(Setup, Goal, Catcher, Cleanup) :-
    once(Setup),
    ( callable(Cleanup) -> true ; '$type_error'(callable, Cleanup) ),
    (   '$height'(Before),
        catch(Goal, Ball, true),
        ( var(Ball) -> true ; catch(ignore(( exception(Ball) = Catcher, Cleanup )), _, true), throw(Ball) ),
        '$height'(After),
        (   After =:= Before -> !, '$clean'(exit, Catcher, Cleanup)
        ;   '$defer'(Before, ignore(( ! = Catcher, Cleanup ))), ( true ; '$withdraw'(Before), fail )
        )
    ;   '$clean'(fail, Catcher, Cleanup), fail
    ).

'$clean'(Event, Catcher, Cleanup) :- ignore(( Event = Catcher, call(Cleanup) )).

findnsols(N, Template, Goal, List) :- findnsols(N, Template, Goal, List, []).

findnsols(Size, Template, Goal, List, Tail) :-
    ( nonvar(Size), Size = count(N) -> true ; N = Size ),
    '$natural'(N), '$new_number'(Id), copy_term(Template-Goal, Item-Copy), '$set'(batch(Id), 0),
    (   N =:= 0 -> Count = 0
    ;   call(Copy), '$count'(batch(Id), Count), '$set'(item(Id, Count), Item), Count =:= N, '$set'(batch(Id), 0), '$set'(full(Id), true)
    ;   '$get'(batch(Id), Count), ( Count > 0 -> true ; \+ '$get'(full(Id), _) )
    ),
    findall(Found, ( between(1, Count, I), '$get'(item(Id, I), Found) ), Items), append(Items, Tail, List).
