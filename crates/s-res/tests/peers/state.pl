% Goals with effects on which s-res must answer as SWI-Prolog does.
:- dynamic n/1, log/1.
:- table cheapest(_, _, min), longest(_, max), route(_, _, lattice(shorter/3)).
:- assertz(n(1)), asserta(n(0)).

fixed(1).
note(X) :- assertz(log(X)).
notes(Goal, All) :- retractall(log(_)), catch(( Goal -> true ; note(failed) ), Ball, note(Ball)), findall(X, log(X), All).
printed(Goal, Text) :- with_output_to(string(Text), Goal).

leg(a, b, 1). leg(b, a, 1). leg(b, c, 2). leg(a, c, 9). leg(c, d, 1). leg(d, b, 1).
cheapest(X, Y, C) :- leg(X, Y, C).
cheapest(X, Y, C) :- leg(X, Z, A), cheapest(Z, Y, B), C is A + B.
longest(0, 0).
longest(N, L) :- N > 0, member(Step, [1, 2]), M is N - Step, M >= 0, longest(M, K), L is K + Step * Step.
route(X, Y, [X, Y]) :- leg(X, Y, _).
route(X, Y, Path) :- route(X, Z, Before), leg(Z, Y, _), append(Before, [Y], Path).
shorter(A, B, C) :- length(A, N), length(B, M), ( N =< M -> C = A ; C = B ).

size([], N) => N = 0.
size([_|Xs], N), true => size(Xs, M), N is M + 1.

count(Goal, N) :- Counter = count(0), ( call(Goal), arg(1, Counter, M), K is M + 1, nb_setarg(1, Counter, K), fail ; arg(1, Counter, N) ).

case(n(_)).
case((n(X), Y is X + 10, assertz(n(Y)))).
case((retract(n(X)), X > 5)).
case((assertz(r(1)), assertz(r(2)), retract(r(X)), retractall(r(_)), X > 0)).
case((assertz((s(X) :- X)), clause(s(_), _))).
case((assertz((t(X) :- member(X, [1, 2]), !)), assertz(t(3)), t(_))).
case((assertz(u(1), R), erase(R), u(_))).
case((assertz(v(1)), abolish(v/1), \+ catch(v(_), _, fail))).
case(assertz(_)).
case(assertz((a :- 1))).
case(assertz((1 :- a))).
case(assertz(atom(_))).
case(assertz(fixed(2))).
case(retract(fixed(_))).
case(retract(nothing(_))).
case(clause(4, _)).
case(clause(atom(_), _)).
case(abolish(foo/a)).
case(current_predicate(fixed/_)).
case(current_predicate(4)).
case(predicate_property(n(_), dynamic)).
case(predicate_property(fixed(_), number_of_clauses(_))).
case(findall(V, ( recordz(k, 1), recorda(k, 0), recorded(k, V) ), _)).
case((T = f(1, 2), ( setarg(1, T, g(_)), fail ; setarg(2, T, h(_)) ))).
case((T = f(1), ( nb_setarg(1, T, [a, b]), fail ; true ))).
case(count(between(1, 5, _), _)).
case((count(member(_, [a]), _), count(fail, _))).
case((nb_setval(g, f(1)), ( b_setval(g, 2), fail ; nb_getval(g, _) ))).
case((b_setval(h, X), X = 1, b_getval(h, _))).
case(nb_getval(missing, _)).
case((flag(f, _, 1 + 1), flag(f, _, a), flag(f, _, 0))).
case((gensym(a, _), gensym(a, _), reset_gensym(a), gensym(a, _), reset_gensym)).
case(printed(( write(a), printed(write(b), _), nl ), _)).
case(printed(listing(n/1), _)).
case(notes(setup_call_cleanup(note(s), note(g), note(c)), _)).
case(notes(setup_call_cleanup(true, fail, note(c)), _)).
case(notes(setup_call_cleanup(true, throw(t), note(c)), _)).
case(notes(( setup_call_cleanup(true, member(_, [1, 2]), note(c)), note(before), !, note(after) ), _)).
case(notes(forall(setup_call_cleanup(true, member(X, [1, 2]), note(c)), note(X)), _)).
case(notes(\+ \+ ( setup_call_catcher_cleanup(true, member(_, [1, 2]), How, note(How)), ! ), _)).
case(notes(( freeze(X, note(X)), note(first), X = 1, note(last) ), _)).
case(notes(( freeze(X, note(x)), freeze(Y, note(y)), X = Y, note(aliased), Y = 1 ), _)).
case(\+ \+ notes(( freeze(X, fail), ( X = 1 -> note(yes) ; note(no) ) ), [no])).
case((freeze(X, member(Y, [X, b])), member(X, [1, 2]), nonvar(Y))).
case(notes(( when(ground(X + Y), note(X + Y)), X = 1, note(half), Y = 2 ), _)).
case(notes(( when(( nonvar(X) ; nonvar(Y) ), note(one)), Y = 1, X = 2 ), _)).
case(notes(( when(?=(X, Y), note(known)), X = f(A), note(open), Y = g(A) ), _)).
case(notes(( freeze(X, note(copy)), findall(X, true, [Y]), Y = 1, note(done), X = 2 ), _)).
case(when(foo, true)).
case(limit(2, member(_, [a, b, c]))).
case(offset(1, member(_, [a, b, c]))).
case(call_nth(member(_, [a, b]), _)).
case(call_nth(repeat, 3)).
case(distinct(X, member(X-_, [a-1, b-2, a-3]))).
case(reduced(member(_, [a, a]))).
case(order_by([desc(X), asc(Y)], member(X-Y, [1-b, 2-a, 1-a]))).
case(group_by(K, V, member(K-V, [a-1, b-2, a-3]), _)).
case(findnsols(2, X, member(X, [a, b, c]), _)).
case(findnsols(2, _, fail, _)).
case(setof(Y-C, cheapest(a, Y, C), _)).
case(longest(30, _)).
case(route(a, d, _)).
case(size([a, b], _)).
case(\+ \+ catch(size(_, _), error(existence_error(_, _), _), true)).
case(current_op(_, xfy, ^)).
case(op(1201, xfx, a)).
case(op(200, xxx, a)).
case((op(700, xfx, is_in), term_to_atom(_, 'a is_in b'), op(0, xfx, is_in))).
case(current_prolog_flag(bounded, _)).
case(read_term_from_atom('f(X, Y, X)', _, [])).
case(read(_)).
case(get_char(_)).
case(random_between(3, 3, _)).
case(random_between(3, 2, _)).
case(\+ \+ ( X is random(5), X < 5, Y is random_float, Y < 1, random(Z), Z > 0 )).
case(\+ \+ ( random_permutation([1, 2, 3], L), msort(L, [1, 2, 3]), randset(3, 3, [1, 2, 3]), random_member(a, [a]) )).
case(\+ \+ ( getrand(S), random(X), setrand(S), random(X) )).

qualified_cut(X) :- lists:( member(X, [1, 2]), ! ).
qualified_cut(3).
matched(X, R), X = [_|_] => R = pair.
matched(_, R) => R = other.
case(qualified_cut(_)).
case(( member(X, [_, [a], b]), matched(X, _) )).
case(( dif(X, 7), subsumes_term(X, 7) )).
case(elsewhere:strip_module(a, _, _)).
