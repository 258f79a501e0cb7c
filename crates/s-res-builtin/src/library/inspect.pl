% The built-ins on terms that are written in Prolog.

arg(N, Term, Arg) :-
    ( var(N), compound(Term) -> functor(Term, _, Arity), between(1, Arity, N) ; true ),
    '$arg'(N, Term, Arg).

sub_term(Term, Term).
sub_term(Part, Term) :- compound(Term), arg(_, Term, Arg), sub_term(Part, Arg).

functor(Term, Name, Arity, Type) :-
    (   nonvar(Term) -> functor(Term, Name, Arity)
    ;   Arity == 0, atom(Name), var(Type) -> '$type_error'(atom, Type)
    ;   Type == compound -> compound_name_arity(Term, Name, Arity)
    ;   functor(Term, Name, Arity)
    ),
    (   nonvar(Type), \+ memberchk(Type, [atom, atomic, callable, compound]) -> '$domain_error'(functor_type, Type)
    ;   compound(Term) -> memberchk(Type, [compound, callable])
    ;   atom(Term) -> memberchk(Type, [atom, callable, atomic])
    ;   Type = atomic
    ).

compound_name_arguments(Term, Name, Args) :- '$has_arguments'(Term, Args), Term =.. [Name|Args].
compound_name_arity(Term, Name, Arity) :- '$has_arguments'(Term, Arity), functor(Term, Name, Arity).

% There are no compound terms without arguments.
'$has_arguments'(Term, Args) :-
    (   compound(Term) -> true
    ;   nonvar(Term) -> '$type_error'(compound, Term)
    ;   ( Args == [] ; Args == 0 ) -> '$refuse'('name()')
    ;   true
    ).

term_variables(Term, Vars, Tail) :- term_variables(Term, Found), append(Found, Tail, Vars).
nonground(Term, Var) :- term_variables(Term, [Var|_]).

term_singletons(Term, Singletons) :-
    '$variable_uses'([Term], Uses, []), msort(Uses, Sorted), clumped(Sorted, Counts), list_to_assoc(Counts, Table),
    term_variables(Term, Vars), '$used_once'(Vars, Table, Found), Singletons = Found.

'$variable_uses'([], Uses, Uses).
'$variable_uses'([Term|Terms], Uses, Tail) :-
    ( var(Term) -> Uses = [Term|Rest] ; Term =.. [_|Args], '$variable_uses'(Args, Uses, Rest) ),
    '$variable_uses'(Terms, Rest, Tail).

'$used_once'([], _, []).
'$used_once'([Var|Vars], Table, Once) :- ( get_assoc(Var, Table, 1) -> Once = [Var|Rest] ; Once = Rest ), '$used_once'(Vars, Table, Rest).

is_most_general_term(Term) :-
    (   is_list(Term) -> Args = Term ; callable(Term), Term =.. [_|Args] ),
    term_variables(Args, Vars), Vars == Args.

cyclic_term(Term) :- \+ acyclic_term(Term).
duplicate_term(Term, Copy) :- copy_term(Term, Copy).

% Whether two equal compound terms lie in one place differs from engine to engine.
same_term(A, B) :- A == B, ( compound(A) -> '$refuse'(same_term(A, B)) ; true ).

'?='(A, B) :- ( A == B -> true ; A \= B ).

copy_term(Vars, Term, NewVars, Copy) :- '$kept'(Vars, Term, Kept), copy_term(Kept-Vars-Term, Kept-NewVars-Copy).
copy_term_nat(Vars, Term, NewVars, Copy) :- '$kept'(Vars, Term, Kept), copy_term_nat(Kept-Vars-Term, Kept-NewVars-Copy).

% The variables of Term that are not among Vars.
'$kept'(Vars, Term, Kept) :- term_variables(Vars, Own), term_variables(Own-Term, All), append(Own, Kept, All).

numbervars(Term, Start, End) :- '$integer'(Start), term_variables(Term, Vars), '$number'(Vars, '$VAR', Start, End).

numbervars(Term, Start, End, Options) :-
    '$integer'(Start),
    '$options'(Options, [functor_name(Name)-'$VAR', singletons(Singly)-false, attvar(OnConstraint)-error]),
    ( OnConstraint == error -> true ; '$refuse'(attvar(OnConstraint)) ),
    ( Singly == true -> term_singletons(Term, Once), Blank =.. [Name, '_'], '$all_are'(Once, Blank) ; true ),
    term_variables(Term, Vars), '$number'(Vars, Name, Start, End).

'$number'([], _, N, N).
'$number'([Var|Vars], Name, N, End) :- Var =.. [Name, N], Next is N + 1, '$number'(Vars, Name, Next, End).

'$all_are'([], _).
'$all_are'([X|Xs], X) :- '$all_are'(Xs, X).

var_number(Term, N) :- nonvar(Term), Term = '$VAR'(N).

blob(X, Type) :- ( X == [] -> Type = reserved_symbol ; atom(X), Type = text ).

size_abstract_term(Size, Term, Abstract) :-
    '$natural'(Size),
    ( compound(Term) -> Term =.. [Name|Args], '$each_abstract'(Args, Size, Parts), Abstract =.. [Name|Parts] ; Abstract = Term ).

'$each_abstract'([], _, []).
'$each_abstract'([Arg|Args], Size, [Part|Parts]) :- '$abstract'([Arg], [Part], Size, _), '$each_abstract'(Args, Size, Parts).

'$abstract'([], [], Size, Size).
'$abstract'([Term|Terms], [Part|Parts], Size0, Size) :-
    (   \+ compound(Term) -> Part = Term, Size1 = Size0
    ;   Size0 =:= 0 -> Size1 = 0
    ;   Less is Size0 - 1, Term =.. [Name|Args], '$abstract'(Args, Inner, Less, Size1), Part =.. [Name|Inner]
    ),
    '$abstract'(Terms, Parts, Size1, Size).

% The hash stays unbound if a variable is met within the depth.
term_hash(Term, Hash) :- term_hash(Term, -1, 0x1000000, Hash).

term_hash(Term, Depth, Range, Hash) :-
    '$integer'(Depth), '$integer'(Range),
    ( Range < 1 -> '$domain_error'(not_less_than_one, Range) ; '$hash'([Term], Depth, 17, Full) -> Hash is Full mod Range ; true ).

'$hash'([], _, Hash, Hash).
'$hash'([Term|Terms], Depth, Hash0, Hash) :-
    (   Depth =:= 0 -> Hash = Hash0
    ;   nonvar(Term), Term =.. [Name|Args], format(codes(Codes), '~q(', [Name]), '$mix'(Codes, Hash0, Hash1),
        Less is Depth - 1, '$hash'(Args, Less, Hash1, Hash2), '$hash'(Terms, Depth, Hash2, Hash)
    ).

'$mix'([], Hash, Hash).
'$mix'([C|Cs], Hash0, Hash) :- Hash1 is (Hash0 * 16777619 + C) mod 2147483647, '$mix'(Cs, Hash1, Hash).

'$extended'(Closure, Extra, Goal) :-
    (   \+ callable(Closure) -> '$type_error'(callable, Closure)
    ;   Closure = Module:Inner -> '$extended'(Inner, Extra, Plain), Goal = Module:Plain
    ;   Closure =.. Parts, append(Parts, Extra, All), Goal =.. All
    ).

apply(Closure, Extra) :-
    '$proper_list'(Extra),
    ( Extra = [_, _, _, _, _, _, _, _|_] -> '$extended'(Closure, Extra, Goal), call(Goal) ; '$apply'(Extra, Closure) ).

call_dcg(Body, S0, S) :- phrase(Body, S0, S).
