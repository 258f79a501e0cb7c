% Grammar rules over lists of codes. Those for numbers also write them.

eos([], []).
remainder(Rest, Rest, []).

string([], S, S).
string([C|Cs], [C|S0], S) :- string(Cs, S0, S).

string_without(Ends, Codes, S0, S) :- ( string(Ends) -> string_codes(Ends, Stops) ; Stops = Ends ), '$until'(Stops, Codes, S0, S).

'$until'(Stops, Codes, S0, S) :-
    ( Codes = [C|Cs], S0 = [C|S1], \+ memberchk(C, Stops) -> '$until'(Stops, Cs, S1, S) ; Codes = [], S = S0 ).

white([C|S], S) :- nonvar(C), code_type(C, white).
whites(S0, S) :- '$span'(white, _, S0, S).

blank([C|S], S) :- nonvar(C), code_type(C, space).
blanks(S0, S) :- '$span'(space, _, S0, S).

nonblank(C, [C|S], S) :- code_type(C, graph).
nonblanks(Codes, S0, S) :- '$span'(graph, Codes, S0, S).

blanks_to_nl(S0, S) :- ( S0 = [0'\n|Rest] -> S = Rest ; blank(S0, S1) -> blanks_to_nl(S1, S) ; eos(S0, S) ).

eol(S0, S) :- ( ( S0 = [0'\n|Rest] ; S0 = [0'\r, 0'\n|Rest] ) -> S = Rest ; eos(S0, S) ).

alpha_to_lower(Lower, [C|S], S) :-
    ( var(C) -> C = Lower ; code_type(C, alpha), code_type(C, to_upper(Found)), Lower = Found ).

digit(C, [C|S], S) :- code_type(C, digit).
digits(Codes, S0, S) :- '$span'(digit, Codes, S0, S).

xdigit(Weight, [C|S], S) :- code_type(C, xdigit(Weight)).

xdigits(Weights, S0, S) :- ( Weights = [W|Ws], xdigit(W, S0, S1) -> xdigits(Ws, S1, S) ; Weights = [], S = S0 ).

atom(Atom, S0, S) :- ( var(Atom) -> instantiation_error(Atom) ; format(codes(S0, S), '~w', [Atom]) ).

integer(N, S0, S) :-
    (   nonvar(N) -> '$integer'(N), format(codes(S0, S), '~d', [N])
    ;   '$signed_digits'(Codes, S0, S), number_codes(N, Codes)
    ).

'$signed_digits'(Codes, S0, S) :- '$sign'(Sign, S0, S1), digits([D|Ds], S1, S), append(Sign, [D|Ds], Codes).

'$sign'(Sign, S0, S) :- ( S0 = [C|Rest], ( C == 0'- ; C == 0'+ ) -> Sign = [C], S = Rest ; Sign = [], S = S0 ).

xinteger(N, S0, S) :-
    (   nonvar(N) -> '$integer'(N), format(codes(S0, S), '~16r', [N])
    ;   '$sign'(Sign, S0, S1), xdigits([W|Ws], S1, S), '$hexadecimal'(Ws, W, Value),
        ( Sign == `-` -> N is -Value ; N = Value )
    ).

'$hexadecimal'([], N, N).
'$hexadecimal'([W|Ws], N0, N) :- N1 is N0 * 16 + W, '$hexadecimal'(Ws, N1, N).

float(X, S0, S) :- ( nonvar(X) -> must_be(float, X), number(X, S0, S) ; number(X, S0, S), float(X) ).

number(N, S0, S) :-
    (   nonvar(N) -> must_be(number, N), format(codes(S0, S), '~w', [N])
    ;   '$signed_digits'(Whole, S0, S1),
        ( S1 = [0'.|S2], digits([D|Ds], S2, S3) -> Fraction = [0'., D|Ds] ; Fraction = [], S3 = S1 ),
        ( S3 = [E|S4], ( E == 0'e ; E == 0'E ) -> '$signed_digits'(Power, S4, S), Exponent = [0'e|Power] ; Exponent = [], S = S3 ),
        append([Whole, Fraction, Exponent], Codes), number_codes(N, Codes)
    ).

prolog_var_name(Name, S0, S) :- '$variable_name'(Name, S0, S).
