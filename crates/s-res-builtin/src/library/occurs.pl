% Finding and counting subterms. Those named "term" unify, and those named "var" compare.

sub_var(Part, Term) :- sub_term(Found, Term), Found == Part.

contains_term(Part, Term) :- sub_term(Part, Term), !.
contains_var(Part, Term) :- sub_var(Part, Term), !.

free_of_term(Part, Term) :- \+ sub_term(Part, Term).
free_of_var(Part, Term) :- \+ sub_var(Part, Term).

occurrences_of_term(Part, Term, Count) :- findall(x, sub_term(Part, Term), Found), length(Found, Count).
occurrences_of_var(Part, Term, Count) :- findall(x, sub_var(Part, Term), Found), length(Found, Count).

sub_term_shared_variables(Part, Term, Shared) :-
    term_variables(Part, Own), sort(Own, Vars), '$also_outside'(Vars, Part, Term, Shared).

'$also_outside'([], _, _, []).
'$also_outside'([Var|Vars], Part, Term, Shared) :-
    occurrences_of_var(Var, Part, Inside), occurrences_of_var(Var, Term, All),
    ( All > Inside -> Shared = [Var|Rest] ; Shared = Rest ),
    '$also_outside'(Vars, Part, Term, Rest).
