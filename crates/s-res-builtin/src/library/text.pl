% The built-ins on atoms, strings and characters that are written in Prolog.

atomic_list_concat(Parts, Atom) :- ( var(Parts) -> '$type_error'(list, Parts) ; atomic_list_concat(Parts, '', Atom) ).
concat_atom(Parts, Atom) :- atomic_list_concat(Parts, Atom).
concat_atom(Parts, Separator, Atom) :- atomic_list_concat(Parts, Separator, Atom).
atomics_to_string(Parts, String) :- atomics_to_string(Parts, '', String).
atomics_to_string(Parts, Separator, String) :- '$proper_list'(Parts), '$join'(Parts, Separator, String).
atomic_concat(A, B, Whole) :- atomic_list_concat([A, B], Whole).

% Text that may be unbound, but is no list.
'$atomic'(Type, X) :- ( compound(X) -> '$type_error'(Type, X) ; X == [] -> '$type_error'(atom, X) ; true ).

atom_concat(A, B, Whole) :-
    '$atomic'(atomic, A), '$atomic'(atomic, B), '$atomic'(atomic, Whole),
    (   nonvar(A), nonvar(B) -> atomic_list_concat([A, B], '', Whole)
    ;   nonvar(B) -> sub_atom(Whole, Before, _, 0, B), sub_atom(Whole, 0, Before, _, A)
    ;   sub_atom(Whole, 0, Before, After, A), sub_atom(Whole, Before, After, 0, B)
    ).

string_concat(A, B, Whole) :-
    '$atomic'(atomic, A), '$atomic'(atomic, B), '$atomic'(atomic, Whole),
    (   nonvar(A), nonvar(B) -> '$join'([A, B], '', Whole)
    ;   nonvar(B) -> sub_string(Whole, Before, _, 0, B), sub_string(Whole, 0, Before, _, A)
    ;   sub_string(Whole, 0, Before, After, A), sub_string(Whole, Before, After, 0, B)
    ).

sub_atom(Text, Before, Length, After, Part) :- '$sub'(atom, Text, Before, Length, After, Part).
sub_string(Text, Before, Length, After, Part) :- '$sub'(string, Text, Before, Length, After, Part).

'$sub'(Kind, Text, Before, Length, After, Part) :-
    '$atomic'(Kind, Text), atom_length(Text, Total), '$atomic'(Kind, Part),
    '$maybe_natural'(Before), '$maybe_natural'(Length), '$maybe_natural'(After),
    ( nonvar(Part) -> atom_length(Part, Length) ; true ),
    ( integer(Length), integer(After) -> Before is Total - Length - After ; true ),
    (   nonvar(Part), var(Before)
    ->  '$occurrences'(Text, Part, Places), member(Before, Places), After is Total - Before - Length
    ;   ( integer(Length) -> Last is Total - Length ; integer(After) -> Last is Total - After ; Last = Total ),
        between(0, Last, Before),
        Rest is Total - Before,
        ( integer(After) -> Length is Rest - After ; true ),
        between(0, Rest, Length),
        After is Rest - Length,
        ( Kind == atom -> '$sub_atom'(Text, Before, Length, Part) ; '$sub_string'(Text, Before, Length, Part) )
    ).

'$maybe_natural'(N) :- ( var(N) -> true ; '$natural'(N) ).

sub_atom_icasechk(Text, Start, Part) :-
    downcase_atom(Text, Whole), downcase_atom(Part, Lower), sub_atom(Whole, Start, _, _, Lower), !.

atom_prefix(Atom, Prefix) :- sub_atom(Atom, 0, Length, _, Prefix), atom_length(Prefix, Length).

string_code(Index, Text, Code) :-
    '$natural'(Index), Index > 0, text_to_string(Text, String),
    Before is Index - 1, '$sub_atom'(String, Before, 1, Char), atom_codes(Char, [Code]).

get_string_code(Index, Text, Code) :-
    '$integer'(Index), string_length(Text, Length),
    ( Index >= 1, Index =< Length -> string_code(Index, Text, Code) ; '$domain_error'(range(1, Length), Index) ).

normalize_space(Sink, Text) :-
    string_codes(Text, Codes),
    split_string(Codes, " \t\n\r\v\f", "", Pieces),
    delete(Pieces, "", Words),
    atomics_to_string(Words, ' ', Joined),
    format(Sink, '~a', [Joined]).

string_bytes(Text, Bytes, Encoding) :-
    (   nonvar(Text) -> string_codes(Text, Codes), '$encode'(Codes, Encoding, Bytes)
    ;   '$proper_list'(Bytes), '$decode'(Bytes, Encoding, Codes), string_codes(Text, Codes)
    ).

'$encode'([], _, []).
'$encode'([Code|Codes], Encoding, Bytes) :-
    '$bytes_of'(Encoding, Code, Own), append(Own, Rest, Bytes), '$encode'(Codes, Encoding, Rest).

'$bytes_of'(Encoding, Code, Bytes) :-
    (   memberchk(Encoding, [utf8, text]) -> '$utf8'(Code, Bytes)
    ;   memberchk(Encoding-Limit, [octet-256, iso_latin_1-256, ascii-128])
    ->  ( Code < Limit -> Bytes = [Code] ; '$raise'(error(representation_error(encoding), _)) )
    ;   Code > 0xffff
    ->  High is 0xd7c0 + (Code >> 10), Low is 0xdc00 + (Code /\ 0x3ff), '$encode'([High, Low], Encoding, Bytes)
    ;   High is Code >> 8, Low is Code /\ 0xff, '$utf16'(Encoding, High, Low, Bytes)
    ).

'$utf16'(Encoding, High, Low, Bytes) :-
    (   memberchk(Encoding, [utf16be, unicode_be]) -> Bytes = [High, Low]
    ;   memberchk(Encoding, [utf16le, unicode_le]) -> Bytes = [Low, High]
    ;   '$domain_error'(encoding, Encoding)
    ).

'$utf8'(Code, Bytes) :-
    (   Code < 0x80 -> Bytes = [Code]
    ;   More is (msb(Code) - 1) // 5, First is (0xff80 >> More) /\ 0xff \/ (Code >> (6 * More)),
        findall(Byte, ( between(1, More, I), Byte is 0x80 + ((Code >> (6 * (More - I))) /\ 0x3f) ), Rest),
        Bytes = [First|Rest]
    ).

'$decode'([], _, []).
'$decode'([Byte|Bytes], Encoding, [Code|Codes]) :-
    (   memberchk(Encoding, [utf8, text]), Byte >= 0xc0, Byte < 0xf8
    ->  More is 6 - msb(0xff - Byte), First is Byte /\ (0x3f >> More), '$continued'(More, Bytes, First, Code, Rest)
    ;   memberchk(Encoding, [utf8, text, octet, iso_latin_1, ascii]) -> Code = Byte, Rest = Bytes
    ;   '$unit'(Encoding, [Byte|Bytes], Unit, Next),
        (   Unit >> 10 =:= 0x36 -> '$unit'(Encoding, Next, Low, Rest), Code is ((Unit - 0xd7c0) << 10) + Low - 0xdc00
        ;   Code = Unit, Rest = Next
        )
    ),
    '$decode'(Rest, Encoding, Codes).

'$unit'(Encoding, [A, B|Rest], Unit, Rest) :- '$utf16'(Encoding, High, Low, [A, B]), Unit is High * 256 + Low.

'$continued'(More, Bytes, Known, Code, Rest) :-
    (   More =:= 0 -> Code = Known, Rest = Bytes
    ;   Bytes = [Byte|Later], Next is Known * 64 + (Byte /\ 0x3f), Less is More - 1, '$continued'(Less, Later, Next, Code, Rest)
    ).

wildcard_match(Pattern, Text) :- string_codes(Pattern, Ps), string_codes(Text, Cs), '$wildcard'(Ps, Cs), !.

wildcard_match(Pattern, Text, Options) :-
    '$options'(Options, [case_sensitive(Exact)-true]),
    ( Exact == true -> wildcard_match(Pattern, Text) ; string_lower(Pattern, P), string_lower(Text, T), wildcard_match(P, T) ).

'$wildcard'([], []).
'$wildcard'([P|Ps], Cs) :-
    (   P == 0'* -> append(_, Rest, Cs), '$wildcard'(Ps, Rest)
    ;   P == 0'{, append(Inside, [0'}|After], Ps)
    ->  split_string(Inside, ",", "", Choices), member(Choice, Choices),
        string_codes(Choice, Start), append(Start, After, Pattern), '$wildcard'(Pattern, Cs)
    ;   Cs = [C|Rest],
        (   P == 0'? -> After = Ps
        ;   P == 0'[, append(Set, [0']|After], Ps) -> '$in_ranges'(Set, C)
        ;   P == 0'\\, Ps = [Escaped|After] -> C == Escaped
        ;   C == P, After = Ps
        ),
        '$wildcard'(After, Rest)
    ).

'$in_ranges'([Low|Set], C) :-
    ( Set = [0'-, High|Rest] -> true ; High = Low, Rest = Set ), ( C >= Low, C =< High -> true ; '$in_ranges'(Rest, C) ).

% Terms as text

term_string(Term, Text) :- '$term_string'(Term, Text).

term_string(Term, Text, Options) :-
    ( var(Text) -> format(string(Text), '~W', [Term, [quoted(true)|Options]]) ; read_term_from_atom(Text, Term, Options) ).

atom_to_term(Text, Term, Bindings) :- '$parse'(Text, Term-Bindings).

% Characters

char_type(Char, Type) :- '$type_of'(char, Char, Type).
code_type(Code, Type) :- '$type_of'(code, Code, Type).

'$type_of'(As, X, Type) :-
    (   nonvar(X), var(Type) -> '$char_classes'(Types), member(Type, Types), '$char_type'(As, X, Type)
    ;   nonvar(X) -> '$char_type'(As, X, Type)
    ;   compound(Type), ground(Type) -> '$char_type'(As, X, Type)
    ;   '$each_char'(0, Type, Code), ( As == code -> X = Code ; char_code(X, Code) ), '$char_type'(As, X, Type)
    ).

'$each_char'(From, Type, Code) :-
    '$next_char'(From, Type, Found), ( Code = Found ; Next is Found + 1, '$each_char'(Next, Type, Code) ).

'$char_classes'([
    alnum, alpha, csym, csymf, prolog_var_start, prolog_atom_start, prolog_identifier_continue, prolog_symbol,
    decimal, decimal(_), ascii, white, cntrl, digit, print, graph, lower, upper, punct, space, end_of_file,
    end_of_line, newline, period, quote, lower(_), upper(_), to_lower(_), to_upper(_), paren(_), digit(_), xdigit(_)
    ]).

% As many codes of a type as there are.
'$span'(Type, Codes, S0, S) :-
    ( Codes = [C|Cs], S0 = [C|S1], nonvar(C), code_type(C, Type) -> '$span'(Type, Cs, S1, S) ; Codes = [], S = S0 ).

'$variable_name'(Name, [C|S0], S) :-
    code_type(C, prolog_var_start), !, '$span'(prolog_identifier_continue, Cs, S0, S), atom_codes(Name, [C|Cs]).
