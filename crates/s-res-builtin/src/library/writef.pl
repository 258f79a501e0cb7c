% The formatted output of Edinburgh Prolog. What is no directive, or finds no argument, stands for itself.

writef(Format) :- writef(Format, []).
writef(Format, Args) :- swritef(Text, Format, Args), write(Text).

swritef(Text, Format) :- swritef(Text, Format, []).
swritef(Text, Format, Args) :-
    string_codes(Format, Codes), '$writef'(Codes, Args, Pieces), atomics_to_string(Pieces, Whole), Text = Whole.

'$writef'([], _, []).
'$writef'([C|Cs], Args, [Piece|Pieces]) :-
    (   C == 0'%, nonvar(Args), '$writef_directive'(Cs, Rest, Args, Left, Piece) -> true
    ;   C == 0'\\, '$writef_escape'(Cs, Rest, Code) -> Left = Args, char_code(Piece, Code)
    ;   Rest = Cs, Left = Args, char_code(Piece, C)
    ),
    '$writef'(Rest, Left, Pieces).

'$writef_directive'([0'f|Rest], Rest, Args, Args, '').
'$writef_directive'([0'n|Rest], Rest, [Code|Args], Args, Char) :- '$code_of'(Code, N), char_code(Char, N).
'$writef_directive'([0's|Rest], Rest, [Codes|Args], Args, Text) :- is_list(Codes), string_codes(Text, Codes).
'$writef_directive'([0'r|Rest], Rest, [X, Times|Args], Args, Text) :-
    format(string(One), '~w', [X]), findall(One, between(1, Times, _), All), atomics_to_string(All, Text).
'$writef_directive'([0'd|Rest], Rest, [X|Args], Args, Text) :- format(string(Text), '~W', [X, [quoted(true), ignore_ops(true)]]).
'$writef_directive'([Letter|Rest], Rest, [X|Args], Args, Text) :-
    memberchk(Letter-Format, [0'w-'~w', 0'p-'~p', 0't-'~p', 0'q-'~q']), format(string(Text), Format, [X]).
'$writef_directive'(Codes, Rest, [X|Args], Args, Text) :-
    '$span'(digit, [D|Ds], Codes, [Letter|Rest]), number_codes(Width, [D|Ds]), code_type(Letter, to_upper(Side)),
    format(string(Own), '~w', [X]), string_length(Own, Length), Free is max(0, Width - Length),
    memberchk(Side-Share, [0'l-0, 0'r-Free, 0'c-(Free + 1) // 2]), Before is Share, After is Free - Before,
    format(string(Text), '~*c~w~*c', [Before, 32, Own, After, 32]).

'$writef_escape'([Letter|Rest], Rest, Code) :- memberchk(Letter-Code, [0'n-10, 0'l-10, 0'r-10, 0't-9, 0'\\ - 0'\\, 0'% - 0'%]).
'$writef_escape'(Codes, Rest, Code) :-
    member(Digits, [[_, _, _], [_, _], [_]]), append(Digits, Rest, Codes), '$span'(digit, _, Digits, []), number_codes(Code, Digits).
