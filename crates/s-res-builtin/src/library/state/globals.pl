% Global variables, flags, and changing a term in place.

% A backtrackable value is v(Value), and hides the other one until `none` follows it.
b_setval(Key, Value) :- '$key'(Key), '$name'(Key, v(Value)).

b_getval(Key, Value) :- nb_getval(Key, Value).

nb_setval(Key, Value) :- '$key'(Key), '$unconstrained'(Value, nb_setval(_, _)), '$set'(Key, Value), '$unname'(Key).
nb_linkval(Key, Value) :- nb_setval(Key, Value).
nb_delete(Key) :- '$key'(Key), '$unset'(Key), '$unname'(Key).

nb_getval(Key, Value) :-
    '$key'(Key),
    ( '$global'(Key, Found) -> Value = Found ; throw(error(existence_error(variable, Key), context(nb_getval/2, _))) ).

nb_current(Key, Value) :-
    ( var(Key) -> '$keys'(All), sort(All, Keys), member(Key, Keys) ; true ),
    atom(Key), '$global'(Key, Found), Value = Found.

'$key'(Key) :- ( atom(Key) -> true ; '$type_error'(atom, Key) ).
'$global'(Key, Value) :- ( '$named'(Key, v(Named)) -> Value = Named ; '$get'(Key, Value) ).
'$unname'(Key) :- ( '$named'(Key, v(_)) -> '$name'(Key, none) ; true ).

flag(Key, Old, New) :-
    get_flag(Key, Old), ( atom(New) -> Value = New ; Value is New ), set_flag(Key, Value).

get_flag(Key, Value) :- '$record_key'(Key, Root), ( '$get'(flag(Root), Found) -> Value = Found ; Value = 0 ).
set_flag(Key, Value) :- '$record_key'(Key, Root), ( atomic(Value) -> '$set'(flag(Root), Value) ; '$type_error'(flag_value, Value) ).
current_flag(Key) :- '$keys'(All), sort(All, Keys), member(flag(Key), Keys).

% Counts in a global variable of its own, from 1.
'$count'(Key, N) :- ( '$get'(Key, Last) -> N is Last + 1 ; N = 1 ), '$set'(Key, N).

setarg(N, Term, Value) :- '$has_argument'(N, Term), '$set_argument'(N, Term, Value, false).
nb_setarg(N, Term, Value) :- '$has_argument'(N, Term), '$set_argument'(N, Term, Value, true).
nb_linkarg(N, Term, Value) :- nb_setarg(N, Term, Value).

'$has_argument'(N, Term) :- '$natural'(N), '$arg'(N, Term, _).

% The clock stands still during a run, so that the run can be repeated.
get_time(Time) :- '$clock'(Time).

statistics(Key, Value) :-
    (   memberchk(Key, [runtime, walltime, real_time, system_time]), nonvar(Key) -> Value = [0, 0]
    ;   memberchk(Key, [cputime, process_cputime]) -> Value = 0.0
    ;   '$raise'(error(domain_error(key, Key), _))
    ).

set_random(Option) :-
    (   nonvar(Option), Option = seed(Seed), integer(Seed) -> Low is Seed mod (1 << 62), '$seed'(Low)
    ;   Option == seed(random) -> true
    ;   throw(error(domain_error(random_option, Option), _))
    ).

% What is stored has no constraints, and SWI-Prolog would keep them.
'$unconstrained'(Value, Call) :- ( atomic(Value) -> true ; '$constraints'(Value, []) -> true ; '$refuse'(Call) ).
