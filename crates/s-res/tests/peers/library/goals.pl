% Sample calls of the libraries that call goals, check types or keep state.
age(ann, 30). age(bob, 25). age(cy, 30).
any(_). any(_, _). any(_, _, _). any(_, _, _, _). any(_, _, _, _, _). any(_, _, _, _, _, _). any(_, _, _, _, _, _, _).
fault(Type, X, Error) :- catch(( must_be(Type, X), Error = none ), error(Error, _), true).
holds(Goal) :- \+ \+ Goal.
:- dynamic shown/1.
shown(1).

% aggregate
case((aggregate_all(r(count, sum(A), max(A), min(A, P), bag(P), set(A)), age(P, A), R))).
case((aggregate_all(max(A * 2), age(_, A), M), aggregate_all(max(A, P), age(P, A), W), aggregate_all(count, A, age(_, A), N))).
case((aggregate_all(max(X), member(X, [a, b]), _))).
case((aggregate_all(max(X), fail, _))).
case((aggregate_all(foo, true, _))).
case((aggregate(count, P^age(P, A), N))).
case((aggregate(max(A / 2, P), age(P, A), M), aggregate(sum(A), A, Q^age(Q, A), S))).
case((foreach(member(X, [1, 2]), dif(X, 3)), free_variables(X^p(X, Y, Z, \+ q(W), setof(A, r(A, B), C)), Z, [], L))).

% yall
case((>>([], true), >>([A], any(A), 1), >>([A], any, 1, 2), >>([], any, 1, 2, 3), >>([], any, 1, 2, 3, 4))).
case((>>([], any, 1, 2, 3, 4, 5), >>([], any, 1, 2, 3, 4, 5, 6), >>([], any, 1, 2, 3, 4, 5, 6, 7))).
case((/({X}, X = 1), /({Y}, =(Y), 2), /({}, any, 1, 2), /({}, any, 1, 2, 3), /({}, any, 1, 2, 3, 4))).
case((/({}, any, 1, 2, 3, 4, 5), /({}, any, 1, 2, 3, 4, 5, 6), /({}, any, 1, 2, 3, 4, 5, 6, 7))).
case((call({X}/[Y]>>(X = Y), 1), call([Z]>>(W = Z), 2))).
case((call(f(X)/[_]>>true, 1))).
case((call(foo>>true, 1))).
case((is_lambda([X]>>true), \+ is_lambda(foo), lambda_calls([X]>>f(X), [1, 2], G), lambda_calls(>>([Y], g(Y), 1), H))).

% error
case((member(T, [any, atom, atomic, boolean, callable, char, chars, code, codes, compound, constant, float, ground, integer, list, list(integer), list_or_partial_list, negative_integer, nonneg, nonvar, number, oneof([a]), pair, positive_integer, between(1, 3), between(0.5, 2), rational, string, symbol, text, var, acyclic, cyclic, foo]), findall(E, ( member(X, [_, a, true, 0, 1, -1, 1.5, "s", [], [1], [a], [a|_], [a|b], [_], f(_), a-b]), fault(T, X, E) ), Es))).
case((must_be(_, a))).
case((is_of_type(list(atom), [a]), \+ is_of_type(foo, a), holds(current_type(nonneg, _, _)))).
case((type_error(a, b))).
case((domain_error(a, b))).
case((existence_error(a, b))).
case((existence_error(a, b, c))).
case((permission_error(a, b, c))).
case((instantiation_error(a))).
case((uninstantiation_error(a))).
case((representation_error(a))).
case((resource_error(a))).
case((syntax_error(a))).

% option
case((option(a(X), [a = 1, a(2)]), option(b(Y), [b = 1]), option(c(Z), [], 3), \+ option(a(3), [a(1), a(3)]))).
case((select_option(a(X), [b(1), a = 2], R), select_option(c(Y), R, S, 0), merge_options([b(1), a = 2], [c(3), a(4)], M))).
case((meta_options(==(a), m:[a(b), c(d)], L))).

% dcg/basics
case((member(T, [`12x`, `-1.5e3x`, `+1.x`, `1e2`, `1ex`, `x`]), number(N, T, R))).
case((member(T, [`12x`, `-7`, `1.5`, `x`]), ( integer(N, T, R) ; float(N, T, R) ; digits(N, T, R) ; digit(N, T, R) ))).
case((member(T, [`1fg`, `-Ff`, `x`]), ( xinteger(N, T, R) ; xdigits(N, T, R) ; xdigit(N, T, R) ))).
case((integer(-12, A, []), float(1.5, B, []), number(3, C, []), xinteger(255, D, []), atom(ab, E, []))).
case((member(T, [` \t\na`, `a b`, `\r\nb`, []]), ( white(T, R) ; whites(T, R) ; blank(T, R) ; blanks(T, R) ; blanks_to_nl(T, R) ; eol(T, R) ; eos(T, R) ))).
case((member(T, [`Ab c`, `_x1+`]), ( nonblank(X, T, R) ; nonblanks(X, T, R) ; alpha_to_lower(X, T, R) ; prolog_var_name(X, T, R) ; remainder(X, T, R) ))).
case((string(X, `ab`, R), string_without("b", Y, `abc`, S), string_without(`c`, Z, `abc`, T))).

% dcg/high_order
case((sequence(digit, L, `12a`, R))).
case((member(T, [`1,2a`, `1,a`, `a`]), sequence(digit, `,`, L, T, R))).
case((sequence(`[`, digit, `,`, `]`, L, `[1,2]`, R), sequence(integer, `,`, [1, 2], Out, []))).
case((member(T, [`1`, `a`]), optional(digit(X), {X = none}, T, R))).
case((foreach(member(X, [1, 2]), integer(X), A, []), foreach(member(X, [1, 2]), integer(X), `,`, B, []))).

% solution_sequences, gensym, random and listing
case((limit(2, offset(1, age(P, _))))).
case((distinct(A, age(_, A)))).
case((distinct(member(X, [a, b, a])))).
case((reduced(member(X, [a, b, a])), reduced(Y, member(Y, [c, c]), []))).
case((order_by([desc(A), asc(P)], age(P, A)))).
case((call_nth(age(P, _), 2), group_by(A, Q, age(Q, A), Qs))).
case((reset_gensym, gensym(a, A), reset_gensym(a), gensym(a, B))).
case((holds(( random(X), X < 1, random(3, 4, 3), random_between(1, 1, 1), random_member(a, [a]), random_select(a, [a], []) )))).
case((holds(( random_permutation([a], [a]), random_perm2(a, a, a, a), randset(2, 2, [1, 2]), randseq(1, 1, [1]), getrand(S), setrand(S) )))).
case((holds(( ignore(maybe), maybe(1.0), maybe(1, 1), random_numlist(1.0, 1, 2, _), random_subseq([], [], []) )))).
case((out(listing(shown/1), A), out(listing(shown/1, []), B), holds(out(listing, _)))).
