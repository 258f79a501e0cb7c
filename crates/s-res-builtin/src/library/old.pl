% The names that older systems and textbooks use.

setup_and_call_cleanup(Setup, Goal, Cleanup) :- setup_call_cleanup(Setup, Goal, Cleanup).
setup_and_call_cleanup(Setup, Goal, Catcher, Cleanup) :- setup_call_catcher_cleanup(Setup, Goal, Catcher, Cleanup).

% backcomp

'C'([X|Rest], X, Rest).
checklist(G, Xs) :- maplist(G, Xs).
sublist(G, Xs, Ys) :- include(G, Xs, Ys).
proper_list(Xs) :- is_list(Xs).
concat(A, B, Whole) :- atom_concat(A, B, Whole).
string_to_list(String, Codes) :- string_codes(String, Codes).
substring(String, Offset, Length, Part) :- Before is Offset - 1, sub_string(String, Before, Length, _, Part).
sformat(String, Format) :- format(string(String), Format, []).
sformat(String, Format, Args) :- format(string(String), Format, Args).
free_variables(Term, Vars) :- term_variables(Term, Vars).
hash_term(Term, Hash) :- term_hash(Term, Hash).
write_ln(Term) :- writeln(Term).
displayq(Term) :- write_term(Term, [ignore_ops(true), quoted(true)]).
displayq(Stream, Term) :- write_term(Stream, Term, [ignore_ops(true), quoted(true)]).
merge_set(Xs, Ys, Set) :- ord_union(Xs, Ys, Set).
flush :- flush_output.
feature(Name, Value) :- current_prolog_flag(Name, Value).
set_feature(Name, Value) :- set_prolog_flag(Name, Value).
read_clause(Term) :- read(Term).
read_clause(Stream, Term) :- read(Stream, Term).
read_variables(Term, Names) :- read_term(Term, [variable_names(Names)]).
read_variables(Stream, Term, Names) :- read_term(Stream, Term, [variable_names(Names)]).

merge([], Ys, Ys).
merge([X|Xs], Ys, Zs) :- ( Ys = [Y|Rest], Y @< X -> Zs = [Y|More], merge([X|Xs], Rest, More) ; Zs = [X|More], merge(Xs, Ys, More) ).

convert_time(Stamp, String) :- format_time(string(String), '%+', Stamp).
convert_time(Stamp, Y, M, D, H, Min, S, Milliseconds) :-
    stamp_date_time(Stamp, date(Y, M, D, H, Min, Seconds, _, _, _), local),
    S is floor(Seconds), Milliseconds is round((Seconds - S) * 1000).

% These only advised the compiler, or guarded against a redefinition that cannot happen here.
index(_).
hash(_).
lock_predicate(_, _).
unlock_predicate(_, _).
mode(_).
no_style_check(_).

% edinburgh

display(Term) :- write_term(Term, [ignore_ops(true), quoted(true), no_lists(true)]).
display(Stream, Term) :- write_term(Stream, Term, [ignore_ops(true), quoted(true), no_lists(true)]).

% There is no debugger to switch, and the settings cannot change.
debug.
nodebug.
fileerrors(true, New) :- ( New = true -> true ; '$refuse'(fileerrors(true, New)) ).
unknown(trace, New) :- ( New = trace -> true ; '$refuse'(unknown(trace, New)) ).

% quintus

abs(X, Y) :- Y is abs(X).
acos(X, Y) :- Y is acos(X).
asin(X, Y) :- Y is asin(X).
atan(X, Y) :- Y is atan(X).
atan2(X, Y, Z) :- Z is atan2(X, Y).
ceiling(X, Y) :- Y is ceiling(X).
cos(X, Y) :- Y is cos(X).
floor(X, Y) :- Y is floor(X).
log(X, Y) :- Y is log(X).
log10(X, Y) :- Y is log10(X).
pow(X, Y, Z) :- Z is X ** Y.
round(X, Y) :- Y is round(X).
sign(X, Y) :- Y is sign(X).
sin(X, Y) :- Y is sin(X).
sqrt(X, Y) :- Y is sqrt(X).
tan(X, Y) :- Y is tan(X).

prolog_flag(Name, Value) :- current_prolog_flag(Name, Value).
date(date(Y, M, D)) :- get_time(Now), stamp_date_time(Now, date(Y, M, D, _, _, _, _, _, _), local).
atom_char(Char, Code) :- char_code(Char, Code).
genarg(N, Term, Arg) :- arg(N, Term, Arg).
simple(X) :- \+ compound(X).
raise_exception(Ball) :- throw(Ball).
on_exception(Catcher, Goal, Recovery) :- catch(call(Goal), Catcher, call(Recovery)).

midstring(Whole, Middle, Ends) :- midstring(Whole, Middle, Ends, _, _, _).
midstring(Whole, Middle, Ends, Before) :- midstring(Whole, Middle, Ends, Before, _, _).
midstring(Whole, Middle, Ends, Before, Length) :- midstring(Whole, Middle, Ends, Before, Length, _).
midstring(Whole, Middle, Ends, Before, Length, After) :-
    (   var(Whole)
    ->  atom_length(Middle, Length), sub_atom(Ends, 0, Before, After, Left), sub_atom(Ends, Before, After, 0, Right),
        atomic_list_concat([Left, Middle, Right], Whole)
    ;   sub_atom(Whole, Before, Length, After, Middle),
        sub_atom(Whole, 0, Before, _, Left), sub_atom(Whole, _, After, 0, Right), atom_concat(Left, Right, Ends)
    ).
