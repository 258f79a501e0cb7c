% Sample calls of the built-ins and libraries on terms and numbers.
holds(Goal) :- \+ \+ Goal.
total(X, S0, S) :- integer(X), S is S0 + X.
total(X, Y, S0, S) :- integer(X), Y is X * 2, S is S0 + X.

% occurs
case((sub_term(X, f(a, g(b))), sub_var(X, f(a, b)))).
case((contains_term(f(X), g(f(a))), contains_var(Y, f(Y)), free_of_term(z, f(a)), free_of_var(Y, f(_)))).
case((occurrences_of_term(f(_), g(f(a), f(b), _), N), occurrences_of_var(X, f(X, _, X), M), sub_term_shared_variables(f(X, Y), g(f(X, Y), Y), L))).

% terms
case((variant(f(_), f(_)), subsumes_chk(f(_), f(a)), subsumes(f(X), f(a)), \+ cyclic_term(f(Y, Y)), term_variables(f(Y), L, T))).
case((same_functor(f(a), A), same_functor(B, g(a, b), N), same_functor(C, D, h, 1), mapargs(succ, f(1, 2), E))).
case((mapsubterms([a, b]>>true, f(a, g(a), X), T), mapsubterms_var([a, b]>>true, f(a, Y), U))).
case((foldsubterms(total, f(1, g(2), _), 0, S), foldsubterms(total, f(1, g(2), a), T, 0, U))).
case((term_subsumer(f(a, b, a, g(x)), f(c, b, c, g(y)), S), term_factorized(f(g(a), g(a), h(g(a)), h(g(a)), k(X)), T, E))).
case((term_size(f(a, [1, 2], "abc", 1.0), S), holds(( term_hash(f(a), H), term_hash(f(a), H), term_hash(f(_), V), var(V), term_hash(f(_), 1, 10, I), I < 10 )))).

% built-ins
case((member(T, [f(a), a, 1]), functor(T, N, A, K))).
case((member(G, [functor(_, foo, -1), functor(_, f(a), 1), functor(_, 1.5, 1), _ =.. [f(a), b], _ =.. [f(a)], _ =.. [1, b], f(a) =.. foo, arg(-1, f(a), _), arg(a, f(a), _), arg(1, a, _), compound_name_arity(a, _, _), compound_name_arguments(_, 1, [a])]), findall(E, catch(G, error(E, _), true), Es))).
case((arg(100000000000000000000000, f(a), _))).
case((copy_term([X], f(X, Y), V, T), copy_term_nat(f(X), U), duplicate_term(f(X, X), W), term_singletons(f(X, Y, X), S), nonground(f(a, X), Z))).
case((unifiable(f(X, Y), f(a, g(X)), L), \+ unifiable(a, b, _), ?=(a, b), \+ ?=(X, a), same_term(X, X), \+ same_term(f(X), f(Y)))).
case((numbervars(f(X, Y, X), 0, E, [singletons(true)]), numbervars(f(Z), 3, F, [functor_name(v)]), var_number(X, N))).
case((is_most_general_term(f(_, _)), \+ is_most_general_term(f(X, X)), blob(a, T), blob([], U), acyclic_term(f(X)))).
case((member(N, [0, 1, 2]), size_abstract_term(N, f(g(h(a)), k(b)), T))).
case((apply(plus(1), [2, X]), call_dcg([a], [a, b], R), catch_with_backtrace(throw(a), E, true))).
case((member(G, [compare(a, 1, 2), compare(f(x), 1, 2), sort(-1, @<, [a], _), sort(1, @<, [a], _), sort(2, @<, [f(a)], _), sort(a(1), @<, [], _), sort(0, 1, [], _), sort(0, foo, [], _), sort([0], @<, [f(a)], _), keysort([a], _), msort(a, _)]), findall(E, catch(G, error(E, _), true), Es))).
case((sort([1, 2], @>=, [f(g(a, 1)), f(g(b, 2))], L), sort(0, <, [b, a, b], M), predsort(compare, [b, a, b], N), msort([a, [], 'A', "s", 1], O))).

% numbers
case((member(G, [succ(-1, _), succ(_, -1), succ(1, a), succ(_, _), plus(1.0, 2, _), plus(_, _, 1), between(1, a, _), length(_, -1), length([a|b], _)]), findall(E, catch(G, error(E, _), true), Es))).
case((member(N-X, [2-0, 2-99, 3-(-30), 5-100000000000000000000000]), nth_integer_root_and_remainder(N, X, R, M))).
case((member(X, [0.0, 1.0e-320, 10.0, -0.3]), float_class(X, C), bounded_number(L, H, X))).
case((float_parts(10.0, M, B, E), float_parts(0.3, N, _, F), bounded_number(L, H, 3), rational(3), rational(3, P, Q), divmod(-7, 2, D, R))).
