% Goals on which the built-ins and the library must answer as SWI-Prolog's do.
fact(1).
fact(2).
twice(X) :- fact(X), ( X > 1 -> true ; fail ).
greeting(X) --> [hello], [X], { atom(X) }.
quoted --> "ab", \+ [c].
sorted(Pairs, V, L) :- list_to_assoc(Pairs, A), put_assoc(a, A, 0, B), get_assoc(d, B, V), assoc_to_list(B, L).

case((X is 7 / 2)).
case((X is 8 / 2)).
case((X is -7 // 2)).
case((X is -7 mod 2)).
case((X is -7 rem 2)).
case((X is -7 div 2)).
case((X is 2 ** 10)).
case((X is 2 ** -1)).
case((X is 2 ** 0.5)).
case((X is 2.0 ** 3)).
case((X is 2 ^ 100)).
case((X is 1 ^ -1)).
case((X is 0 ^ 0)).
case((X is 1 / 0)).
case((X is 1 / 0.0)).
case((X is 0.0 / 0)).
case((X is 1 mod 0)).
case((X is foo + 1)).
case((X is foo(1))).
case((X is _ + 1)).
case((X is "a" + 0)).
case((X is [1] + 0)).
case((X is 9223372036854775807 + 1)).
case((X is -9223372036854775808 - 1)).
case((X is 1152921504606846975 * 1152921504606846975)).
case((X is abs(-9223372036854775808))).
case((X is 10 ** 20 / 10 ** 18)).
case((X is 10 ** 20 // 3)).
case((X is 10 ** 20 / 3)).
case((X is max(1, 2.0))).
case((X is min(1, 1.5))).
case((X is sign(-2.5))).
case((X is gcd(12, 18))).
case((X is msb(1000))).
case((X is 5 /\ 3 \/ 8 xor 1)).
case((X is 1 << 70)).
case((X is -1 >> 70)).
case((X is truncate(1.0e20))).
case((X is round(2.5) + round(-2.5))).
case((X is ceiling(2.1) + floor(-2.1))).
case((X is integer(2.5))).
case((X is float_integer_part(-2.5) + float_fractional_part(2.75))).
case((X is sqrt(-1))).
case((X is exp(1))).
case((X is atan2(1, 1) + atan(1) + pi + e)).
case((X is sin(0) + cos(0) + tan(0) + asin(0) + acos(1))).
case((X is sinh(0) + cosh(0) + tanh(0))).
case((X is 1.0e308 * 10)).
case((X is inf)).
case((X is 0.1 + 0.2)).
case((X is 1.0e15 * 10)).
case((X is 1.0e-5 / 10)).
case((X is 100000000000000.0)).
case((X is 1.5 mod 2)).
case((X is max_tagged_integer)).
case((X is succ(1) + plus(1, 2))).
case((X is epsilon)).
case((1 =:= 1.0)).
case((1 == 1.0)).
case((10 ** 20 > 1.0e19)).
case((compare(O, 1, 1.0))).
case((compare(O, "a", a))).
case((compare(O, f(b), g(a)))).
case((compare(O, f(a, a), g(a)))).
case((compare(O, [], a))).
case((msort([c, 1, "s", f(x), 2.0, b, [1], 'B', 0.5, g(a, b)], L))).
case((sort([b, a, c, a], L))).
case((sort(0, @>=, [1, 3, 2, 3], L))).
case((sort(1, @<, [f(2, a), f(1, b), f(2, c)], L))).
case((sort(a, L))).
case((sort([a|_], L))).
case((keysort([b-1, a-2, b-0, a-1], L))).
case((keysort([a], L))).
case((predsort([O, A, B]>>compare(O, A, B), [c, a, b, a], L))).
case((functor(f(a, b), N, A))).
case((functor(T, f, 2))).
case((functor(T, a, 0))).
case((functor(T, _, 2))).
case((functor(T, f(a), 1))).
case((functor([a], N, A))).
case((functor(1.5, N, A))).
case((arg(N, f(a, b), X))).
case((arg(3, f(a, b), X))).
case((arg(x, f(a), X))).
case((arg(1, a, X))).
case((f(a, B) =.. L)).
case((T =.. [g, 1, 2])).
case((T =.. [1])).
case((T =.. _)).
case((copy_term(f(X, Y, X), C))).
case((term_variables(f(X, g(Y, X), _), Vs))).
case((f(X, Y) =@= f(Y, X))).
case((f(X, X) =@= f(X, _))).
case((subsumes_term(f(_), f(a)))).
case((subsumes_term(f(X, X), f(_, _)))).
case((unify_with_occurs_check(X, f(X)))).
case((dif(X, a), member(X, [a, b]))).
case((dif(f(X, Y), f(1, 2)), X = 1, member(Y, [2, 3]))).
case((dif(X, Y), X = Y)).
case((atom([]))).
case((atomic("s"))).
case((callable(3))).
case((is_list([a|_]))).
case((ground(f(_)))).
case((atom_codes(abc, L))).
case((atom_codes(X, "12"))).
case((atom_chars(X, ['1', '2']))).
case((atom_chars(12.5, L))).
case((atom_chars(_, _))).
case((atom_length(héllo, N))).
case((atom_length(123, N))).
case((atom_length(_, N))).
case((char_code(C, 955))).
case((atom_number('0x1A', N))).
case((atom_number('1e3', N))).
case((atom_number(abc, N))).
case((atom_number('-3', N))).
case((atom_number(A, 3))).
case((number_codes(N, " 12"))).
case((number_codes(N, "1x"))).
case((number_chars(N, ['-', '1', '.', '5']))).
case((name(X, "12"))).
case((name(X, "ab"))).
case((atom_string(X, "12"))).
case((term_to_atom(f(x, 'Y', "s", [1]), A))).
case((term_to_atom(T, 'p(X, Y, X)'))).
case((term_string(T, "a + b"))).
case((upcase_atom('hé', U))).
case((atom_concat(a, 1, X))).
case((atom_concat(X, Y, ab))).
case((atom_concat(X, b, ab))).
case((atom_concat(_, _, _))).
case((string_concat("a", b, X))).
case((string_concat(X, Y, "ab"))).
case((sub_atom(hello, 1, 3, A, S))).
case((sub_atom(abab, B, _, _, ab))).
case((sub_atom(ab, B, L, A, S))).
case((sub_string("hello", _, 2, 0, S))).
case((string_code(1, "abc", C))).
case((string_chars(S, [a, b]))).
case((string_codes(12, L))).
case((string_to_atom("ab", A))).
case((string_length("abc", N))).
case((string_lower("AB", S))).
case((atomic_list_concat([a, 1, "s", 2.5], X))).
case((atomic_list_concat([a, b], ', ', X))).
case((atomic_list_concat(L, ',', 'a,b,,c'))).
case((atomic_list_concat([a, _], X))).
case((split_string("a b  c", " ", "", L))).
case((split_string("/a/b/", "/", "", L))).
case((split_string("  a  ", "", " ", L))).
case((split_string("a, b ,c", ",", " ", L))).
case((split_string("//a//b//", "/", "/", L))).
case((char_type(a, alpha))).
case((char_type('_', alpha))).
case((char_type('1', alpha))).
case((char_type('1', digit))).
case((char_type('7', digit(W)))).
case((char_type(a, lower(U)))).
case((char_type('A', upper(L)))).
case((char_type(' ', space))).
case((char_type(!, punct))).
case((code_type(0'a, alnum))).
case((code_type(0'a, csym))).
case((between(1, 3, X))).
case((between(3, 1, X))).
case((between(1, a, X))).
case((succ(X, 0))).
case((succ(X, 4))).
case((succ(_, _))).
case((succ(a, X))).
case((plus(1, X, 3))).
case((length(L, 2))).
case((length([a|T], 3))).
case((length([a, b], 1))).
case((length(a, N))).
case((length(L, -1))).
case((length([a], a))).
case((append(X, Y, [1, 2]))).
case((append([[1], [2, 3]], L))).
case((member(X, [1, 2, 1]))).
case((memberchk(f(X), [g(1), f(2), f(3)]))).
case((select(X, [1, 2], R))).
case((select(b, [a, b], x, R))).
case((selectchk(a, [a, b, a], R))).
case((permutation([1, 2, 3], P))).
case((reverse([1, 2, 3], R))).
case((nth0(I, [a, b], X))).
case((nth1(2, [a, b], X))).
case((nth1(0, [a, b], X))).
case((nth0(1, L, x, [a, b]))).
case((last([1, 2], X))).
case((flatten([a, [b, [c, []]], _], L))).
case((delete([a, f(_), b], f(1), L))).
case((subtract([1, 2, 3], [2], L))).
case((intersection([1, 2, 3], [3, 1], L))).
case((union([1, 2], [2, 3], L))).
case((subset([1], [2, 1]))).
case((list_to_set([a, b, a, 1, 1.0], L))).
case((sum_list([1, 2.5], S))).
case((max_list([1, 3], M))).
case((min_list([], M))).
case((max_member(M, [a, f(x), 1]))).
case((numlist(1, 3, L))).
case((numlist(3, 1, L))).
case((numlist(3, 2, L))).
case((sumlist([], S))).
case((pairs_keys_values(P, [a], [1]))).
case((transpose_pairs([a-2, b-1], P))).
case((exclude([X]>>(X > 1), [1, 2], L))).
case((partition([X]>>(X > 1), [1, 2], I, O))).
case((maplist(succ, [1, 2], L))).
case((maplist([X, Y, Z]>>(Z is X + Y), [1, 2], [3, 4], L))).
case((foldl([X, A, B]>>(B is A + X), [1, 2], 0, S))).
case((convlist([X, Y]>>(X > 1, Y is X * X), [1, 2], L))).
case((sumlist([a], S))).
case((subsumes_term(a, _))).
case((clumped([a, a, b], L))).
case((proper_length([a], N))).
case((delete([], a, L))).
case((ord_union([a, c], [b], L))).
case((ord_subtract([a, b], [b], L))).
case((ord_del_element([a, b], a, L))).
case((findall(X-Y, (member(X, [1, 2]), member(Y, [a])), L))).
case((findall(X, member(X, [1]), L, T))).
case((findall(X, _, L))).
case((findall(X, 1, L))).
case((bagof(X, member(X-Y, [1-a, 2-b, 3-a]), L))).
case((bagof(X, Y^member(X-Y, [1-a, 2-b]), L))).
case((bagof(X, fail, L))).
case((setof(X-Y, member(X-Y, [2-a, 1-b, 2-a]), L))).
case((setof(K-Vs, setof(V, member(K-V, [a-2, b-1, a-1]), Vs), L))).
case((aggregate_all(count, member(_, [a, b]), N))).
case((aggregate_all(sum(X * 2), member(X, [1, 2]), N))).
case((aggregate_all(max(X), member(X, [1, 3, 2]), N))).
case((aggregate_all(max(X), fail, N))).
case((aggregate_all(max(X, Y), member(X-Y, [1-a, 3-b, 3-c]), N))).
case((aggregate_all(min(X, Y), member(X-Y, [1-a, 1-b]), N))).
case((aggregate_all(set(X), member(X, [b, a, b]), N))).
case((aggregate(count, X^member(X-K, [1-a, 2-b, 3-a]), N))).
case((forall(member(X, [1, 2]), X > 0))).
case((call((member(X, [1, 2]), !)))).
case((call(1))).
case((call(_))).
case(((G = member(X), call(G, [1])))).
case((catch(throw(a), a, X = 1))).
case((catch(throw(a), b, true))).
case((throw(_))).
case((must_be(integer, a))).
case((must_be(positive_integer, 0))).
case((must_be(list, [a]))).
case((type_error(integer, a))).
case((domain_error(small, 9))).
case((assertion(true))).
case(((member(X, [1, 2]) *-> true ; X = 0))).
case((ignore(fail))).
case((once(member(X, [1, 2])))).
case((clause(fact(X), B))).
case((clause(twice(X), B))).
case((phrase(greeting(X), [hello, world]))).
case((phrase(([a] ; [b]), L))).
case((phrase(greeting(X), [hello, world, !], R))).
case((phrase(quoted, L))).
case((numbervars(f(X, Y, X), 0, E))).
case((tab(2))).
case((format("~w and ~q and ~a~n", ['A b', 'A b', abc]))).
case((format("~d ~D ~2d ~8r ~16r|", [12, 1234567, 314, 64, 255]))).
case((format("~s ~c~c ~~ ~i~w|", [`ab`, 104, 105, skipped, x]))).
case((format("~w~t~10|~w~t~5+~w|", [a, b, c]))).
case((format("~t~w~6|~`-t~10|", [r]))).
case((format("~*c~p|", [3, 0'x, 'A']))).
case((format("~w", hello))).
case((format(atom(A), "~w-~w", [1, 2]))).
case((format(string(S), "~a", [x]))).
case((format(codes(C), "ab", []))).
case((write(f('A b', "s", [1, 2|x], 'x')))).
case((print('A b'))).
case((write_canonical([a, 'B', 1 + 2]))).
case((write_term(['A', 1 + 2], [quoted(true)]))).
case((write_term(1 + 2, [ignore_ops(true)]))).
case((X = (a :- b, c ; d -> e))).
case((X = [1 = 2, a : b : c, \+ a, \+ (a, b), - (-), f(+), [-], {a, b}, 'a b'(c), f(;), (a ; b)])).
case((X = [a = b, a == b, a is b, a mod b, 1 < 2, a -> b, f(:-), 1.0e10, 0'a, 0b11, 0o7, 'a\nb', "a\tb", ''])).
case((format("~2f ~e|", [3.14159, 1.5]))).
case((X = [(a, b), (:- a), - a, 1 - -1, 2 - (3 - 4), (2 - 3) - 4, 1 * (2 + 3), 2 ^ 3 ^ 4, a : b + c, f(a :- b)])).
case((sorted([b-2, a-1, d-4, e-5, c-3], V, L))).
case((format("~0f ~1f ~2f", [2.5, 0.25, 0.125]))).
case((divmod(-7, 2, _Q, _R))).
case((_X is lcm(4, -6))).
case((foreach(member(X, [1, 2]), member(X, _L)) -> true)).
case((aggregate_all(count, X, member(X, [a, b, a]), _N))).
case((partition([X, O]>>compare(O, X, 2), [1, 2, 3], _L, _E, _G))).
case((foldl([A, B, C, V, W]>>(W is V + A * B * C), [1, 2], [3, 4], [5, 6], 0, _S))).
case((scanl([A, V, W]>>(W is V + A), [1, 2, 3], 0, _L))).
case((map_list_to_pairs(atom_length, [ab, c], _P))).
case((max_member(@=<, _M, [b, c, a]))).
case((min_member(@=<, _M, [b, c, a]))).
case((ord_union([[a, c], [b]], _S))).
case((\+ \+ (list_to_assoc([a-1, b-2], A), del_assoc(a, A, 1, B), assoc_to_keys(B, [b]), min_assoc(A, a, 1), max_assoc(A, b, 2)))).
case((sub_term(_T, f(g(a), b)))).
case((is_of_type(between(1, 3), 2))).
case((must_be(oneof([a]), b))).
case((normalize_space(atom(_A), "  a   b "))).
case((predicate_property(atom(_), built_in))).
case((current_predicate(case/_N))).
case((phrase([a], "a"))).
case(length([a|T], T)).
