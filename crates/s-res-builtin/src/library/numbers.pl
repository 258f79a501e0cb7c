% The built-ins on numbers that are written in Prolog.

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

succ(X, Y) :-
    ( var(X) -> '$natural'(Y), Y > 0, X is Y - 1 ; '$natural'(X), ( var(Y) -> true ; '$natural'(Y) ), Y is X + 1 ).

plus(X, Y, Z) :-
    (   var(X) -> '$integer'(Y), '$integer'(Z), X is Z - Y
    ;   var(Y) -> '$integer'(X), '$integer'(Z), Y is Z - X
    ;   '$integer'(X), '$integer'(Y), ( var(Z) -> true ; '$integer'(Z) ), Z is X + Y
    ).

divmod(X, Y, Quotient, Rest) :- '$integer'(X), '$integer'(Y), Quotient is X div Y, Rest is X mod Y.

rational(X) :- integer(X).
rational(X, X, 1) :- integer(X).

nth_integer_root_and_remainder(N, X, Root, Rest) :-
    '$integer'(N), '$integer'(X),
    (   N < 1 -> '$domain_error'(not_less_than_one, N)
    ;   X >= 0 -> Top is msb(X + 1) // N, '$root'(Top, N, X, 0, Root)
    ;   N mod 2 =:= 1 -> Size is -X, nth_integer_root_and_remainder(N, Size, Positive, _), Root is -Positive
    ;   '$raise'(error(evaluation_error(undefined), _))
    ),
    Rest is X - Root ^ N.

% Finds the root's bits, from the highest.
'$root'(Bit, N, X, Known, Root) :-
    (   Bit < 0 -> Root = Known
    ;   Try is Known + (1 << Bit), Lower is Bit - 1,
        ( Try ^ N =< X -> '$root'(Lower, N, X, Try, Root) ; '$root'(Lower, N, X, Known, Root) )
    ).

float_class(X, Class) :-
    (   \+ float(X) -> '$type_error'(float, X)
    ;   X =\= X -> Class = nan
    ;   X =:= 0 -> Class = zero
    ;   ( X =:= inf ; X < -1.7976931348623157e308 ) -> Class = infinite
    ;   abs(X) < 2.2250738585072014e-308 -> Class = subnormal
    ;   Class = normal
    ).

float_parts(X, Mantissa, Base, Exponent) :-
    float_class(X, Class), Base = 2,
    ( memberchk(Class, [normal, subnormal]) -> '$scaled'(X, 0, Mantissa, Exponent) ; Mantissa = X, Exponent = 0 ).

'$scaled'(X, Power, Mantissa, Exponent) :-
    (   abs(X) >= 1 -> Y is X / 2, Next is Power + 1, '$scaled'(Y, Next, Mantissa, Exponent)
    ;   abs(X) < 0.5 -> Y is X * 2, Next is Power - 1, '$scaled'(Y, Next, Mantissa, Exponent)
    ;   Mantissa = X, Exponent = Power
    ).

bounded_number(Low, High, X) :-
    (   integer(X) -> Low is X - 1, High is X + 1
    ;   \+ number(X) -> '$type_error'(number, X)
    ;   float_class(X, Class), Class \== nan, Class \== infinite,
        Low is nexttoward(X, -1.7976931348623157e308), High is nexttoward(X, 1.7976931348623157e308)
    ).
