% The libraries that need state: random, gensym, solution_sequences, listing and readutil.

random(X) :- '$random'(float, X).

random(Low, High, X) :-
    (   integer(Low), integer(High) -> Top is High - 1, random_between(Low, Top, X)
    ;   must_be(number, Low), must_be(number, High), '$random'(float, Part), X is Low + (High - Low) * Part
    ).

random_between(Low, High, X) :-
    '$integer'(Low), '$integer'(High), Size is High - Low + 1, Size > 0, '$random'(Size, Offset), X is Low + Offset.

random_member(X, List) :- random_select(X, List, _).

random_select(X, List, Rest) :-
    (   is_list(List) -> length(List, N) ; must_be(list, Rest), length([_|Rest], N) ),
    random_between(1, N, Position), nth1(Position, List, X, Rest).

random_permutation(List, Shuffled) :-
    (   is_list(List) -> '$shuffle'(List, Shuffled) ; must_be(list, Shuffled), '$shuffle'(Shuffled, List) ).

'$shuffle'(List, Shuffled) :- '$lots'(List, Pairs), keysort(Pairs, Sorted), pairs_values(Sorted, Found), Shuffled = Found.

'$lots'([], []).
'$lots'([X|Xs], [Lot-X|Pairs]) :- '$random'(float, Lot), '$lots'(Xs, Pairs).

random_perm2(A, B, X, Y) :- ( maybe -> X = A, Y = B ; X = B, Y = A ).

random_subseq(List, Taken, Left) :-
    (   is_list(List) -> '$divide'(List, Taken, Left)
    ;   must_be(list, Taken), must_be(list, Left), '$interleave'(Taken, Left, List)
    ).

'$divide'([], [], []).
'$divide'([X|Xs], Taken, Left) :- ( maybe -> Taken = [X|Ts], Left = Ls ; Taken = Ts, Left = [X|Ls] ), '$divide'(Xs, Ts, Ls).

'$interleave'(As, Bs, List) :-
    length(As, A), length(Bs, B), All is A + B,
    (   All =:= 0 -> List = []
    ;   maybe(A, All) -> As = [X|Xs], List = [X|Rest], '$interleave'(Xs, Bs, Rest)
    ;   Bs = [X|Xs], List = [X|Rest], '$interleave'(As, Xs, Rest)
    ).

random_numlist(Chance, Low, High, List) :- findall(X, ( between(Low, High, X), maybe(Chance) ), List).

maybe :- '$random'(2, 0).
maybe(Chance) :- must_be(between(0.0, 1.0), Chance), '$random'(float, X), X < Chance.
maybe(K, N) :-
    must_be(nonneg, K), must_be(positive_integer, N),
    ( K =< N -> '$random'(N, X), X < K ; domain_error(not_less_than_zero, K/N) ).

randset(K, N, Set) :- must_be(nonneg, K), '$integer'(N), K =< N, From is N - K + 1, '$sample'(From, N, [], Found), Set = Found.
randseq(K, N, List) :- randset(K, N, Set), '$shuffle'(Set, List).

% Floyd's way to draw a subset.
'$sample'(From, N, Set0, Set) :-
    (   From > N -> Set = Set0
    ;   random_between(1, From, X), ( memberchk(X, Set0) -> New = From ; New = X ),
        ord_add_element(Set0, New, Set1), Next is From + 1, '$sample'(Next, N, Set1, Set)
    ).

getrand(State) :- '$dice'(State).
setrand(State) :- '$seed'(State).

gensym(Base, Atom) :- must_be(atomic, Base), '$count'(gensym(Base), N), atom_concat(Base, N, Atom).
reset_gensym(Base) :- '$unset'(gensym(Base)).
reset_gensym :- '$keys'(Keys), \+ ( member(gensym(Base), Keys), \+ reset_gensym(Base) ).

call_nth(Goal, Nth) :-
    ( var(Nth) -> true ; must_be(nonneg, Nth), Nth > 0 ),
    '$new_number'(Id), call(Goal), '$count'(nth(Id), N),
    ( var(Nth) -> Nth = N ; Nth =:= N, ! ).

limit(Count, Goal) :-
    ( Count == infinite -> call(Goal) ; Count > 0, call_nth(Goal, N), ( N >= Count -> ! ; true ) ).

offset(Count, Goal) :- must_be(nonneg, Count), call_nth(Goal, N), N > Count.

distinct(Goal) :- distinct(Goal, Goal).
distinct(Witness, Goal) :- '$new_number'(Id), call(Goal), \+ '$get'(seen(Id, Witness), _), '$set'(seen(Id, Witness), true).

reduced(Goal) :- distinct(Goal).
reduced(Witness, Goal, Options) :-
    must_be(list, Options),
    ( member(Option, Options), Option \= size_limit(_) -> domain_error(reduced_option, Option) ; distinct(Witness, Goal) ).

order_by(Orders, Goal) :-
    must_be(list, Orders), ( Orders == [] -> domain_error(non_empty_list, Orders) ; true ),
    '$orders'(Orders, Directions, Keys), term_variables(Goal, Vars), Row =.. [row, Vars|Keys],
    findall(Row, Goal, Rows), '$sort_rows'(Directions, 2, Rows, Sorted), member(Row, Sorted).

'$orders'([], [], []).
'$orders'([Order|Orders], [Direction|Directions], [Key|Keys]) :- '$order'(Order, Direction, Key), '$orders'(Orders, Directions, Keys).

'$order'(Order, Direction, Key) :-
    (   var(Order) -> instantiation_error(Order)
    ;   Order = asc(Key) -> Direction = (@=<)
    ;   Order = desc(Key) -> Direction = (@>=)
    ;   domain_error(order_specifier, Order)
    ).

'$sort_rows'([], _, Rows, Rows).
'$sort_rows'([Direction|Directions], N, Rows, Sorted) :-
    Next is N + 1, '$sort_rows'(Directions, Next, Rows, Later), sort(N, Direction, Later, Sorted).

group_by(By, Template, Goal, Bag) :-
    term_variables(By, Keys), term_variables(Keys-Goal, All), append(Keys, Others, All), bagof(Template, Others^Goal, Bag).

listing :- '$predicates'(All), \+ ( ( member(Name/Arity, All), \+ sub_atom(Name, 0, _, _, '$') ), \+ '$list'(user, Name/Arity) ).

listing(Spec0) :-
    strip_module(Spec0, Module, Spec),
    (   var(Spec) -> instantiation_error(Spec)
    ;   is_list(Spec) -> \+ ( member(Each, Spec), \+ listing(Module:Each) )
    ;   ( Spec = Name/Arity -> true ; Spec = Name//Shown -> Arity is Shown + 2 ; atom(Spec) -> Name = Spec ; functor(Spec, Name, Arity) ),
        findall(Name/Arity, current_predicate(Module:Name/Arity), All),
        ( All == [] -> existence_error(procedure, Spec) ; \+ ( member(Each, All), \+ '$list'(Module, Each) ) )
    ).

listing(Spec, Options) :- ( must_be(list, Options), Options = [Option|_] -> domain_error(listing_option, Option) ; listing(Spec) ).

'$list'(Module, Name/Arity) :-
    functor(Head, Name, Arity),
    ( '$kind_in'(Module:Head, _, dynamic) -> format(":- dynamic ~q.~n~n", [Name/Arity]) ; true ),
    \+ ( clause(Module:Head, Body), \+ ( Body == true -> portray_clause(Head) ; portray_clause((Head :- Body)) ) ),
    nl.

read_line_to_string(Stream, Line) :-
    '$input'(Stream), '$read'(line, Text), ( Text == "" -> Line = end_of_file ; '$chomped'(Text, Bare), Line = Bare ).

read_line_to_codes(Stream, Codes) :-
    read_line_to_string(Stream, Line), ( Line == end_of_file -> Codes = -1 ; string_codes(Line, Found), Codes = Found ).

read_line_to_codes(Stream, Codes, Tail) :-
    '$input'(Stream), '$read'(line, Text), string_codes(Text, Found),
    ( string_concat(_, "\n", Text) -> true ; Tail = [] ), append(Found, Tail, Codes).

read_stream_to_codes(Stream, Codes) :- read_string(Stream, _, Text), string_codes(Text, Codes).

'$chomped'(Text, Bare) :- ( ( string_concat(Bare, "\r\n", Text) ; string_concat(Bare, "\n", Text) ) -> true ; Bare = Text ).

skip_line :- '$read'(line, _).
skip_line(Stream) :- '$input'(Stream), skip_line.
