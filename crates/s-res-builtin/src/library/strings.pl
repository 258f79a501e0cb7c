% Strings of several lines.

string_lines(String, Lines) :-
    (   var(String) -> '$proper_list'(Lines), append(Lines, [""], Ended), atomics_to_string(Ended, "\n", String)
    ;   split_string(String, "\n", "", Parts), ( append(Full, [""], Parts) -> Lines = Full ; Lines = Parts )
    ).

indent_lines(Prefix, In, Out) :-
    split_string(In, "\n", "", Lines), '$indent_full'(Lines, Prefix, Indented), atomics_to_string(Indented, "\n", Out).

'$indent_full'([], _, []).
'$indent_full'([Line|Lines], Prefix, [New|Rest]) :-
    ( split_string(Line, "", " \t", [""]) -> New = Line ; string_concat(Prefix, Line, New) ), '$indent_full'(Lines, Prefix, Rest).

indent_lines(Filter, Prefix, In, Out) :-
    split_string(In, "\n", "", Lines), '$indent'(Lines, Filter, Prefix, Indented), atomics_to_string(Indented, "\n", Out).

'$indent'([], _, _, []).
'$indent'([Line|Lines], Filter, Prefix, [New|Rest]) :-
    ( call(Filter, Line) -> string_concat(Prefix, Line, New) ; New = Line ), '$indent'(Lines, Filter, Prefix, Rest).

dedent_lines(In, Out, Options) :-
    '$options'(Options, [tab(Tab)-0, chars(Given)-" \t"]), string_codes(Given, Blanks),
    split_string(In, "\n", "", Lines),
    findall(Margin-Rest, ( member(Line, Lines), string_codes(Line, Codes), '$margin'(Codes, Blanks, Tab, 0, Margin, Rest) ), Parts),
    findall(Margin, member(Margin-[_|_], Parts), Margins),
    ( Margins = [First|Others] -> '$common_margin'(Others, First, Common) ; Common = [] ),
    findall(Line, ( member(Part, Parts), '$dedented'(Part, Common, Line) ), Dedented),
    atomics_to_string(Dedented, "\n", Out).

'$margin'(Codes, Blanks, Tab, Column, Margin, Rest) :-
    (   Codes = [C|Cs], memberchk(C, Blanks)
    ->  ( C == 0'\t, Tab > 0 -> Width is Tab - Column mod Tab, length(Own, Width), '$all_are'(Own, 32) ; Width = 1, Own = [C] ),
        Next is Column + Width, append(Own, More, Margin), '$margin'(Cs, Blanks, Tab, Next, More, Rest)
    ;   Margin = [], Rest = Codes
    ).

'$common_margin'([], Common, Common).
'$common_margin'([Margin|Margins], Known, Common) :- '$common_prefix'(Margin, Known, Next), '$common_margin'(Margins, Next, Common).

'$common_prefix'(Xs, Ys, Prefix) :-
    ( Xs = [X|Xs1], Ys = [X|Ys1] -> Prefix = [X|Rest], '$common_prefix'(Xs1, Ys1, Rest) ; Prefix = [] ).

'$dedented'(Margin-Rest, Common, Line) :-
    ( Rest == [] -> Line = "" ; append(Common, Own, Margin), append(Own, Rest, Codes), string_codes(Line, Codes) ).

interpolate_string(In, Out, Map, Options) :-
    '$options'(Options, [start(Start)-"{", end(End)-"}"]), string_codes(Start, Open), string_codes(End, Close),
    string_codes(In, Codes), '$interpolate'(Codes, Open-Close, Map, Filled), string_codes(Text, Filled), Out = Text.

'$interpolate'([], _, _, []).
'$interpolate'([C|Cs], Open-Close, Map, Filled) :-
    (   append(Open, S1, [C|Cs]), '$variable_name'(Name, S1, S2), append(Close, Rest, S2)
    ->  (   memberchk(Name = Value, Map) -> format(codes(Filled, More), '~w', [Value])
        ;   '$raise'(error(existence_error(template_var, Name), _))
        )
    ;   Filled = [C|More], Rest = Cs
    ),
    '$interpolate'(Rest, Open-Close, Map, More).
