% Comparing, mapping and measuring terms.

variant(A, B) :- A =@= B.
subsumes_chk(General, Specific) :- subsumes_term(General, Specific).
subsumes(General, Specific) :- subsumes_term(General, Specific), General = Specific.

same_functor(A, B) :- same_functor(A, B, _, _).
same_functor(A, B, Arity) :- same_functor(A, B, _, Arity).

same_functor(A, B, Name, Arity) :-
    ( nonvar(B) -> functor(B, Name, Arity), functor(A, Name, Arity) ; functor(A, Name, Arity), functor(B, Name, Arity) ).

mapargs(G, A, B) :- same_functor(A, B), A =.. [_|As], B =.. [_|Bs], maplist(G, As, Bs).

mapsubterms(G, A, B) :- '$map_parts'([A], skip, G, [B]).
mapsubterms_var(G, A, B) :- '$map_parts'([A], try, G, [B]).

'$map_parts'([], _, _, []).
'$map_parts'([A|As], Variables, G, [B|Bs]) :-
    (   var(A), Variables == skip -> B = A
    ;   call(G, A, B) -> true
    ;   compound(A) -> same_functor(A, B), A =.. [_|Parts], B =.. [_|Images], '$map_parts'(Parts, Variables, G, Images)
    ;   B = A
    ),
    '$map_parts'(As, Variables, G, Bs).

foldsubterms(G, Term, State0, State) :- '$fold_parts'([Term], G, State0, State).

'$fold_parts'([], _, State, State).
'$fold_parts'([A|As], G, State0, State) :-
    (   var(A) -> State1 = State0
    ;   call(G, A, State0, State1) -> true
    ;   A =.. [_|Parts], '$fold_parts'(Parts, G, State0, State1)
    ),
    '$fold_parts'(As, G, State1, State).

foldsubterms(G, A, B, State0, State) :- '$fold_parts'([A], G, [B], State0, State).

'$fold_parts'([], _, [], State, State).
'$fold_parts'([A|As], G, [B|Bs], State0, State) :-
    (   var(A) -> B = A, State1 = State0
    ;   call(G, A, B, State0, State1) -> true
    ;   same_functor(A, B), A =.. [_|Parts], B =.. [_|Images], '$fold_parts'(Parts, G, Images, State0, State1)
    ),
    '$fold_parts'(As, G, Bs, State1, State).

% Each pair of subterms that differ gets one variable.
term_subsumer(A, B, General) :- '$generalize'([A], [B], [Found], t, _), General = Found.

'$generalize'([], [], [], Known, Known).
'$generalize'([A|As], [B|Bs], [G|Gs], Known0, Known) :-
    (   A == B -> G = A, Known1 = Known0
    ;   get_assoc(A-B, Known0, G) -> Known1 = Known0
    ;   put_assoc(A-B, Known0, G, Noted),
        (   compound(A), compound(B), same_functor(A, B)
        ->  same_functor(A, G), A =.. [_|Xs], B =.. [_|Ys], G =.. [_|Zs], '$generalize'(Xs, Ys, Zs, Noted, Known1)
        ;   Known1 = Noted
        )
    ),
    '$generalize'(As, Bs, Gs, Known1, Known).

term_factorized(Term, Skeleton, Equations) :-
    '$count_compounds'([Term], t, Counts), assoc_to_list(Counts, Pairs),
    '$factored'([Term], Counts, [Skeleton]), '$factors'(Pairs, Counts, Equations).

% A compound term is once(_), or again(Variable) if it is met again.
'$count_compounds'([], Counts, Counts).
'$count_compounds'([Term|Terms], Counts0, Counts) :-
    (   \+ compound(Term) -> Counts1 = Counts0
    ;   get_assoc(Term, Counts0, _) -> put_assoc(Term, Counts0, again(_), Counts1)
    ;   put_assoc(Term, Counts0, once(_), Noted), Term =.. [_|Args], '$count_compounds'(Args, Noted, Counts1)
    ),
    '$count_compounds'(Terms, Counts1, Counts).

'$factored'([], _, []).
'$factored'([Term|Terms], Counts, [New|Rest]) :-
    ( var(Term) -> New = Term ; get_assoc(Term, Counts, again(New)) -> true ; '$factored_inside'(Term, Counts, New) ),
    '$factored'(Terms, Counts, Rest).

'$factored_inside'(Term, Counts, New) :- Term =.. [Name|Args], '$factored'(Args, Counts, Parts), New =.. [Name|Parts].

'$factors'([], _, []).
'$factors'([Term-Count|Pairs], Counts, Equations) :-
    ( Count = again(Var) -> '$factored_inside'(Term, Counts, Value), Equations = [Var = Value|Rest] ; Equations = Rest ),
    '$factors'(Pairs, Counts, Rest).

% The cells that SWI-Prolog takes for a term that shares nothing.
term_size(Term, Size) :- '$cells'([Term], 0, Size).

'$cells'([], Size, Size).
'$cells'([Term|Terms], Size0, Size) :-
    (   compound(Term) -> Term =.. [_|Args], length(Args, Arity), Own is Size0 + 1 + Arity, '$cells'(Args, Own, Size1)
    ;   string(Term) -> string_length(Term, Length), Size1 is Size0 + 3 + (Length + 1) // 8
    ;   float(Term) -> Size1 is Size0 + 3
    ;   integer(Term), abs(Term) >= 1 << 63 -> Size1 is Size0 + 4 + msb(abs(Term)) // 64
    ;   integer(Term), abs(Term) >= 1 << 56 -> Size1 is Size0 + 3
    ;   Size1 = Size0
    ),
    '$cells'(Terms, Size1, Size).
