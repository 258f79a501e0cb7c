% The built-ins that write, in terms of format/2 and format/3.

% It stands for wherever output goes at the time, which with_output_to/2 changes.
current_output(Stream) :- ( Stream == user_output -> true ; Stream = current_output ).
ttyflush.

write(Stream, Term) :- '$to'(Stream, '~w', [Term]).
writeln(Stream, Term) :- '$to'(Stream, '~w~n', [Term]).
writeq(Stream, Term) :- '$to'(Stream, '~q', [Term]).
print(Stream, Term) :- '$to'(Stream, '~p', [Term]).
write_canonical(Stream, Term) :- '$to'(Stream, '~k', [Term]).
write_term(Stream, Term, Options) :- '$to'(Stream, '~W', [Term, Options]).
nl(Stream) :- '$to'(Stream, '~n', []).
tab(Stream, N) :- Count is max(N, 0), '$integer'(Count), '$to'(Stream, '~*c', [Count, 32]).
put_char(Stream, Char) :- '$code_of'(Char, Code), '$to'(Stream, '~c', [Code]).
put_code(Code) :- put_char(Code).
put_code(Stream, Code) :- put_char(Stream, Code).
put(Code) :- put_char(Code).
put(Stream, Code) :- put_char(Stream, Code).
flush_output(Stream) :- '$to'(Stream, '', []).

'$to'(Stream, Format, Args) :- ( compound(Stream) -> '$domain_error'(stream_or_alias, Stream) ; format(Stream, Format, Args) ).

'$code_of'(Char, Code) :- ( integer(Char) -> Code = Char ; char_code(Char, Code) ).

write_term(Term, Options) :- format('~W', [Term, Options]).

write_length(Term, Length, Options) :-
    ( selectchk(max_length(Max), Options, Rest) -> true ; Max = inf, Rest = Options ),
    format(string(Text), '~W', [Term, Rest]), string_length(Text, Found), Found =< Max, Length = Found.

% Messages

print_message(Kind, Message) :-
    (   var(Kind) -> '$type_error'(atom, Kind)
    ;   '$message_prefix'(Kind, Prefix) -> message_to_string(Message, Text), format(user_error, '~N~w~w~n', [Prefix, Text])
    ;   true
    ).

'$message_prefix'(error, 'ERROR: ').
'$message_prefix'(warning, 'Warning: ').
'$message_prefix'(informational, '% ').
'$message_prefix'(information, '% ').
'$message_prefix'(banner, '').
'$message_prefix'(help, '').

message_to_string(Message, Text) :-
    (   nonvar(Message), Message = format(Format, Args) -> format(string(Text), Format, Args)
    ;   nonvar(Message), Message = error(Formal, Context), nonvar(Formal), '$error_text'(Formal, Format, Args)
    ->  ( nonvar(Context), Context = context(Culprit, _), nonvar(Culprit) -> format(string(Place), '~q: ', [Culprit]) ; Place = "" ),
        format(string(What), Format, Args), string_concat(Place, What, Text)
    ;   format(string(Text), 'Unknown message: ~p', [Message])
    ).

'$error_text'(instantiation_error, 'Arguments are not sufficiently instantiated', []).
'$error_text'(uninstantiation_error(X), 'Uninstantiated argument expected, found ~p', [X]).
'$error_text'(type_error(evaluable, X), 'Arithmetic: `~p\' is not a function', [X]).
'$error_text'(type_error(Type, X), 'Type error: `~w\' expected, found `~p\' (~w)', [Type, X, Kind]) :- '$kind_of'(X, Kind).
'$error_text'(domain_error(Domain, X), 'Domain error: `~w\' expected, found `~p\'', [Domain, X]).
'$error_text'(existence_error(procedure, X), 'Unknown procedure: ~q', [X]).
'$error_text'(existence_error(Kind, X), '~w `~p\' does not exist', [Kind, X]).
'$error_text'(permission_error(Action, Kind, X), 'No permission to ~w ~w `~p\'', [Action, Kind, X]).
'$error_text'(evaluation_error(What), 'Arithmetic: evaluation error: ~w', [What]).
'$error_text'(representation_error(What), 'Cannot represent due to `~w\'', [What]).
'$error_text'(resource_error(What), 'Not enough resources: ~w', [What]).
'$error_text'(syntax_error(What), 'Syntax error: ~w', [What]).

'$kind_of'(X, Kind) :-
    (   var(X) -> Kind = 'a var'
    ;   X == [] -> Kind = 'an empty_list'
    ;   atom(X) -> Kind = 'an atom'
    ;   integer(X) -> Kind = 'an integer'
    ;   float(X) -> Kind = 'a float'
    ;   string(X) -> Kind = 'a string'
    ;   is_list(X) -> Kind = 'a list'
    ;   Kind = 'a compound'
    ).

print_message_lines(Stream, Prefix, Lines) :-
    '$proper_list'(Lines),
    ( Prefix = kind(Kind) -> ( '$message_prefix'(Kind, Start) -> true ; Start = '' ) ; Start = Prefix ),
    '$to'(Stream, '~N', []), '$message_lines'([start|Lines], Stream, Start).

'$message_lines'([], Stream, _) :- nl(Stream).
'$message_lines'([Line|Lines], Stream, Prefix) :-
    (   Line == flush, Lines == [] -> true
    ;   (   Line == start -> format(Stream, Prefix, [])
        ;   Line == nl -> nl(Stream), format(Stream, Prefix, [])
        ;   ( Line = Format-Args ; Line = ansi(_, Format, Args) ) -> format(Stream, Format, Args)
        ;   ( Line == flush ; Line == at_same_line ) -> true
        ;   format(Stream, Line, [])
        ),
        '$message_lines'(Lines, Stream, Prefix)
    ).
