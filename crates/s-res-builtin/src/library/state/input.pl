% Standard input, which is the only stream that can be read.

'$input'(Stream) :-
    (   ( Stream == user_input ; Stream == current_input ; Stream == user ) -> true
    ;   ( Stream == user_output ; Stream == user_error ) -> throw(error(permission_error(input, stream, Stream), _))
    ;   var(Stream) -> '$type_error'(stream, Stream)
    ;   atom(Stream) -> throw(error(existence_error(stream, Stream), _))
    ;   throw(error(domain_error(stream_or_alias, Stream), _))
    ).

current_input(user_input).

'$read_char'(Unit, Char) :- '$read'(Unit, Text), ( Text == "" -> Char = end_of_file ; atom_string(Found, Text), Char = Found ).
'$read_code'(Unit, Code) :- '$read'(Unit, Text), ( Text == "" -> Code = -1 ; string_codes(Text, [Found]), Code = Found ).

get_char(Char) :- '$read_char'(char, Char).
get_char(Stream, Char) :- '$input'(Stream), get_char(Char).
peek_char(Char) :- '$read_char'(peek, Char).
peek_char(Stream, Char) :- '$input'(Stream), peek_char(Char).
get_code(Code) :- '$read_code'(char, Code).
get_code(Stream, Code) :- '$input'(Stream), get_code(Code).
peek_code(Code) :- '$read_code'(peek, Code).
peek_code(Stream, Code) :- '$input'(Stream), peek_code(Code).
get_single_char(Code) :- get_code(Code).
get0(Code) :- get_code(Code).
get0(Stream, Code) :- get_code(Stream, Code).
get(Code) :- get_code(Next), ( Next >= 0, Next =< 32 -> get(Code) ; Code = Next ).
get(Stream, Code) :- '$input'(Stream), get(Code).

skip(Char) :- ( atom(Char) -> char_code(Char, Code) ; Code is Char ), get_code(Next), ( ( Next =:= Code ; Next < 0 ) -> true ; skip(Code) ).
skip(Stream, Char) :- '$input'(Stream), skip(Char).

at_end_of_stream :- peek_code(-1).
at_end_of_stream(Stream) :- '$input'(Stream), at_end_of_stream.

prompt(_, _).
prompt1(_).

read(Term) :- read_term(Term, []).
read(Stream, Term) :- read_term(Stream, Term, []).

read_term(Term, Options) :- '$read'(sentence, Text), read_term_from_atom(Text, Term, Options).
read_term(Stream, Term, Options) :- '$input'(Stream), read_term(Term, Options).

read_term_from_atom(Text, Term, Options) :-
    '$parse'(Text, Found-Names), '$read_options'(Options, Found, Names), Term = Found.

'$read_options'(Options, Term, Names) :-
    (   Options == [] -> true
    ;   nonvar(Options), Options = [Option|Rest]
    ->  (   var(Option) -> '$type_error'(read_option, Option)
        ;   Option = variable_names(Given) -> Given = Names
        ;   Option = variables(Given) -> term_variables(Term, Given)
        ;   Option = singletons(Given) -> '$singletons'(Names, Term, Found), Given = Found
        ;   Option == syntax_errors(error) -> true
        ;   '$raise'(error(domain_error(read_option, Option), _))
        ),
        '$read_options'(Rest, Term, Names)
    ;   '$type_error'(list, Options)
    ).

read_string(Stream, Length, String) :-
    '$input'(Stream), '$read_some'(Length, 0, Count, Codes), ( var(Length) -> Length = Count ; true ), string_codes(String, Codes).

read_string(Stream, Separators, Padding, Separator, String) :-
    '$input'(Stream), string_codes(Separators, Ends), '$read_until'(Ends, Last, Codes),
    string_codes(Text, Codes), split_string(Text, "", Padding, [Bare]), Separator = Last, String = Bare.

'$read_some'(Length, Seen, Count, Codes) :-
    (   Length \== Seen, get_code(Code), Code >= 0 -> Codes = [Code|Rest], Next is Seen + 1, '$read_some'(Length, Next, Count, Rest)
    ;   Codes = [], Count = Seen
    ).

'$read_until'(Ends, Last, Codes) :-
    get_code(Code), ( ( Code < 0 ; memberchk(Code, Ends) ) -> Last = Code, Codes = [] ; Codes = [Code|Rest], '$read_until'(Ends, Last, Rest) ).

'$singletons'([], _, []).
'$singletons'([Name = Var|Names], Term, Found) :-
    ( findall(x, ( sub_term(Part, Term), Part == Var ), [_]) -> Found = [Name = Var|Rest] ; Found = Rest ),
    '$singletons'(Names, Term, Rest).
