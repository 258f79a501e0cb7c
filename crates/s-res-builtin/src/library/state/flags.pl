% Operators and flags.

op(Priority, Type, Names0) :-
    '$integer'(Priority),
    ( between(0, 1200, Priority) -> true ; throw(error(domain_error(operator_priority, Priority), _)) ),
    '$key'(Type),
    '$operator_type'(Type),
    strip_module(Names0, _, Names),
    ( is_list(Names) -> '$ops'(Names, Priority, Type) ; '$ops'([Names], Priority, Type) ).

'$ops'([], _, _).
'$ops'([Name|Names], Priority, Type) :-
    '$key'(Name),
    (   '$op'(Priority, Type, Name) -> true
    ;   Name == ',' -> throw(error(permission_error(modify, operator, Name), _))
    ;   throw(error(permission_error(create, operator, Name), _))
    ),
    '$ops'(Names, Priority, Type).

'$operator_type'(Type) :-
    ( \+ \+ memberchk(Type, [xfx, xfy, yfx, fx, fy, xf, yf]) -> true ; '$raise'(error(domain_error(operator_specifier, Type), _)) ).

current_op(Priority, Type, Name0) :-
    ( ( var(Priority) ; integer(Priority), between(0, 1200, Priority) ) -> true ; '$raise'(error(domain_error(operator_priority, Priority), _)) ),
    '$operator_type'(Type),
    strip_module(Name0, _, Name),
    ( var(Name) -> true ; '$key'(Name) ),
    '$syntax'(_-All), member(op(Priority, Type, Name), All).

current_prolog_flag(Flag, Value) :-
    ( var(Flag) -> true ; '$key'(Flag) ),
    (   Flag = double_quotes, '$syntax'(Value-_)
    ;   '$fixed_flag'(Flag, Value)
    ).

'$fixed_flag'(bounded, false).
'$fixed_flag'(max_integer, 9223372036854775807).
'$fixed_flag'(min_integer, -9223372036854775808).
'$fixed_flag'(integer_rounding_function, toward_zero).
'$fixed_flag'(max_arity, unbounded).
'$fixed_flag'(char_conversion, false).
'$fixed_flag'(debug, false).
'$fixed_flag'(unknown, fail).
'$fixed_flag'(occurs_check, true).
'$fixed_flag'(prefer_rationals, false).
'$fixed_flag'(iso, false).
'$fixed_flag'(back_quotes, codes).
'$fixed_flag'(dialect, swi).
'$fixed_flag'(version, 90004).
'$fixed_flag'(argv, []).

set_prolog_flag(Flag, Value) :-
    '$key'(Flag),
    (   var(Value) -> '$type_error'(flag_value, Value)
    ;   Flag == double_quotes -> ( atom(Value), '$quotes'(Value) -> true ; throw(error(domain_error(flag_value, Flag+Value), _)) )
    ;   '$fixed_flag'(Flag, Fixed) -> ( Value == Fixed -> true ; throw(error(permission_error(modify, flag, Flag), _)) )
    ;   throw(error(domain_error(prolog_flag, Flag), _))
    ).

% These tell an implementation how to work, and change no result.
garbage_collect.
abolish_all_tables.
style_check(_).
notrace.
