% The parts of other libraries that programs often use.

% Output is plain text, as SWI-Prolog's is off a terminal.
ansi_format(_, Format, Args) :- format(Format, Args).

% No topic can be switched on.
debug(_, _, _).
debugging(_) :- fail.
nodebug(_).

numbervars(Term) :- numbervars(Term, 0, _).

is_alnum(C) :- code_type(C, alnum).
is_alpha(C) :- code_type(C, alpha).
is_ascii(C) :- code_type(C, ascii).
is_cntrl(C) :- code_type(C, cntrl).
is_csym(C) :- code_type(C, csym).
is_csymf(C) :- code_type(C, csymf).
is_digit(C) :- code_type(C, digit).
is_endfile(C) :- code_type(C, end_of_file).
is_endline(C) :- code_type(C, end_of_line).
is_graph(C) :- code_type(C, graph).
is_lower(C) :- code_type(C, lower).
is_newline(C) :- code_type(C, newline).
is_period(C) :- code_type(C, period).
is_punct(C) :- code_type(C, punct).
is_quote(C) :- code_type(C, quote).
is_space(C) :- code_type(C, space).
is_upper(C) :- code_type(C, upper).
is_white(C) :- code_type(C, white).
is_paren(Open, Close) :- code_type(Open, paren(Close)).
to_lower(C, Lower) :- code_type(C, to_upper(Lower)).
to_upper(C, Upper) :- code_type(C, to_lower(Upper)).
upper_lower(Upper, Lower) :- code_type(Upper, upper(Lower)).
