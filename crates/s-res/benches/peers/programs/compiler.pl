% Reads a small imperative program, compiles it for a stack machine, improves the code and runs it.
source('n := 0; count := 0; while n < 60 do n := n + 1; d := 2; prime := 1; while d * d < n + 1 do if n - n / d * d = 0 then prime := 0 else skip end; d := d + 1 end; if 1 < n then count := count + prime * 1 + 0 else skip end end').

% Tokens

tokens([], []).
tokens([C|Cs], Tokens) :- C =:= 32, !, tokens(Cs, Tokens).
tokens([C|Cs], [number(N)|Tokens]) :- digit_code(C), !, D is C - 48, digits(Cs, D, N, Rest), tokens(Rest, Tokens).
tokens([C|Cs], [Token|Tokens]) :- letter(C), !, letters(Cs, More, Rest), atom_codes(Word, [C|More]), word(Word, Token), tokens(Rest, Tokens).
tokens([58, 61|Cs], [becomes|Tokens]) :- !, tokens(Cs, Tokens).
tokens([C|Cs], [Token|Tokens]) :- symbol(C, Token), tokens(Cs, Tokens).

digit_code(C) :- C >= 48, C =< 57.

letter(C) :- C >= 97, C =< 122.

digits([C|Cs], Before, N, Rest) :- digit_code(C), !, After is Before * 10 + C - 48, digits(Cs, After, N, Rest).
digits(Rest, N, N, Rest).

letters([C|Cs], [C|More], Rest) :- letter(C), !, letters(Cs, More, Rest).
letters(Rest, [], Rest).

word(Word, Word) :- keyword(Word), !.
word(Word, name(Word)).

keyword(if).
keyword(then).
keyword(else).
keyword(while).
keyword(do).
keyword(end).
keyword(skip).

symbol(40, open).
symbol(41, close).
symbol(42, factor(times)).
symbol(43, term(plus)).
symbol(45, term(minus)).
symbol(47, factor(over)).
symbol(59, next).
symbol(60, relation(less)).
symbol(61, relation(equal)).

% Syntax

block([Statement|Rest]) --> statement(Statement), ( [next] -> block(Rest) ; { Rest = [] } ).

statement(set(Name, Value)) --> [name(Name), becomes], expression(Value).
statement(if(Test, Then, Else)) --> [if], condition(Test), [then], block(Then), [else], block(Else), [end].
statement(while(Test, Body)) --> [while], condition(Test), [do], block(Body), [end].
statement(skip) --> [skip].

condition(apply(Relation, A, B)) --> expression(A), [relation(Relation)], expression(B).

expression(E) --> product(A), terms(A, E).

terms(A, E) --> [term(Op)], !, product(B), terms(apply(Op, A, B), E).
terms(E, E) --> [].

product(E) --> primary(A), factors(A, E).

factors(A, E) --> [factor(Op)], !, primary(B), factors(apply(Op, A, B), E).
factors(E, E) --> [].

primary(number(N)) --> [number(N)].
primary(name(Name)) --> [name(Name)].
primary(E) --> [open], expression(E), [close].

% Code. A variable's place and a label's address stay unbound until they are known.

code([], _) --> [].
code([Statement|Rest], Places) --> statement_code(Statement, Places), code(Rest, Places).

statement_code(skip, _) --> [].
statement_code(set(Name, Value), Places) --> value_code(Value, Places), { place(Name, Places, Place) }, [store(Place)].
statement_code(if(Test, Then, Else), Places) -->
    value_code(Test, Places), [unless(Other)], code(Then, Places), [jump(End), label(Other)], code(Else, Places), [label(End)].
statement_code(while(Test, Body), Places) -->
    [label(Start)], value_code(Test, Places), [unless(End)], code(Body, Places), [jump(Start), label(End)].

value_code(number(N), _) --> [push(N)].
value_code(name(Name), Places) --> { place(Name, Places, Place) }, [load(Place)].
value_code(apply(Op, A, B), Places) --> value_code(A, Places), value_code(B, Places), [apply(Op)].

place(Name, node(Name, Place, _, _), Place) :- !.
place(Name, node(Other, _, Left, _), Place) :- Name @< Other, !, place(Name, Left, Place).
place(Name, node(_, _, _, Right), Place) :- place(Name, Right, Place).

allocate(Tree, N, N) :- var(Tree), !.
allocate(node(_, Place, Left, Right), Before, After) :- allocate(Left, Before, Place), Next is Place + 1, allocate(Right, Next, After).

improve([], []).
improve(Code, Best) :- shortcut(Code, Better), !, improve(Better, Best).
improve([Instruction|Code], [Instruction|Best]) :- improve(Code, Best).

shortcut([push(0), apply(plus)|Code], Code).
shortcut([push(1), apply(times)|Code], Code).
shortcut([push(A), push(B), apply(Op)|Code], [push(C)|Code]) :- operate(Op, A, B, C).
shortcut([push(N), apply(Op)|Code], [with(Op, N)|Code]).
shortcut([load(A), load(B)|Code], [load(A), copy|Code]) :- A == B.
shortcut([jump(A), label(B)|Code], [label(B)|Code]) :- A == B.

assemble([], _, []).
assemble([label(Address)|Code], Address, Rest) :- !, assemble(Code, Address, Rest).
assemble([Instruction|Code], Address, [Instruction|Rest]) :- Next is Address + 1, assemble(Code, Next, Rest).

% The machine

run(Address, Program, Stack, Memory, Final) :-
    (   arg(Address, Program, Instruction)
    ->  Following is Address + 1,
        step(Instruction, Following, Next, Stack, NewStack, Memory, NewMemory), run(Next, Program, NewStack, NewMemory, Final)
    ;   Final = Memory
    ).

step(push(N), A, A, Stack, [N|Stack], M, M).
step(copy, A, A, [N|Stack], [N, N|Stack], M, M).
step(load(Place), A, A, Stack, [N|Stack], M, M) :- fetch(Place, M, N).
step(store(Place), A, A, [N|Stack], Stack, M, New) :- update(Place, M, N, New).
step(apply(Op), A, A, [Y, X|Stack], [Z|Stack], M, M) :- operate(Op, X, Y, Z).
step(with(Op, Y), A, A, [X|Stack], [Z|Stack], M, M) :- operate(Op, X, Y, Z).
step(jump(Target), _, Target, Stack, Stack, M, M).
step(unless(Target), A, Next, [N|Stack], Stack, M, M) :- ( N =:= 0 -> Next = Target ; Next = A ).

operate(plus, X, Y, Z) :- Z is X + Y.
operate(minus, X, Y, Z) :- Z is X - Y.
operate(times, X, Y, Z) :- Z is X * Y.
operate(over, X, Y, Z) :- Z is X // Y.
operate(less, X, Y, Z) :- ( X < Y -> Z = 1 ; Z = 0 ).
operate(equal, X, Y, Z) :- ( X =:= Y -> Z = 1 ; Z = 0 ).

fetch(0, [N|_], N) :- !.
fetch(Place, [_|Memory], N) :- Before is Place - 1, fetch(Before, Memory, N).

update(0, [_|Memory], N, [N|Memory]) :- !.
update(Place, [Other|Memory], N, [Other|New]) :- Before is Place - 1, update(Before, Memory, N, New).

zeros(0, []) :- !.
zeros(N, [0|Rest]) :- M is N - 1, zeros(M, Rest).

compiled(Program, Places, Size) :-
    source(Text), atom_codes(Text, Codes), tokens(Codes, Tokens), block(Block, Tokens, []),
    code(Block, Places, Code, []), allocate(Places, 0, Size), improve(Code, Better), assemble(Better, 1, Final),
    Program =.. [program|Final].

result(Count) :-
    compiled(Program, Places, Size), zeros(Size, Memory), run(1, Program, [], Memory, Final),
    place(count, Places, Place), fetch(Place, Final, Count).

main(Count) :- between(1, 2000, _), once(compiled(_, _, _)), fail ; between(1, 150, _), once(result(_)), fail ; result(Count).
