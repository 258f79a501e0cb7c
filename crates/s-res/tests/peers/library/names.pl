% Sample calls of the old names, and of the predicates on dates.
holds(Goal) :- \+ \+ Goal.

% backcomp
case(('C'([a, b], X, R), checklist(atom, R), sublist(integer, [a, 1], L), proper_list(L), free_variables(f(A, B), Vs))).
case((concat(a, b, A), concat_atom([a, 1], B), concat_atom(L, ',', 'a,b'), substring("hello", 2, 3, S))).
case((string_to_atom("a", A), string_to_list(S, `ab`), sformat(T, "a"), sformat(U, '~w', [a]))).
case((merge([1, 3], [1, 2], L), merge_set([1, 3], [1, 2], S), holds(( hash_term(a, H), integer(H) )))).
case((convert_time(0, S), convert_time(86401.5, Y, M, D, H, Min, Sec, Ms))).
case((out(( write_ln(a), displayq(['B'+1, "s"]), flush ), S))).
case((findall(S, out(( current_output(O), displayq(O, a+b), display(O, [a]) ), S), L))).
case((feature(bounded, B), set_feature(double_quotes, string), prolog_flag(bounded, C))).
case((setup_and_call_cleanup(true, X = 1, true), setup_and_call_cleanup(true, Y = 2, _, true))).
case((index(a), hash(a), lock_predicate(a, 0), unlock_predicate(a, 0))).

% writef
case((swritef(S, '%w %d %p %s %n|%5l|%5r|%5c|%f\\n\\l\\t\\\\\\%\\65 %t %x', [a, 'B'+1, 'C', `ab`, 65, x, y, z, q]))).
case((swritef(S, '%w %w %d', ['A b']), swritef(T, '%r|%4c|%4l|%4R', [ab, 3, a, abc, b]), swritef(U, "plain"))).
case((out(( writef('a\\n'), writef('%w-%q', [x, 'Y']) ), S))).

% edinburgh
case((out(display([a, 'B c'+1, "s", {x}]), S), nodebug, fileerrors(A, A), unknown(B, B))).
case((debug, nodebug)).

% quintus
case((abs(-1, A), acos(1, B), asin(0, C), atan(0, D), atan2(0, 1, E), ceiling(1.5, F), cos(0, G), floor(1.5, H))).
case((log(1, A), log10(100, B), pow(2, 3, C), round(1.5, D), sign(-2, E), sin(0, F), sqrt(4, G), tan(0, H))).
case((atom_char(a, C), genarg(N, f(a, b), X), simple(_), \+ simple(f(a)), otherwise, mode(a), no_style_check(single_var))).
case((on_exception(E, raise_exception(oops), true), holds(( date(D), D = date(_, _, _) )))).
case((setof(X-Y, midstring(abc, X, Y), A), setof(W, midstring(W, b, ac, 1), B), midstring(abc, C, D, 1, 1), midstring(abc, E, F, 0, L, 1))).

% dates
case((member(S, [0, 1.5, -86400, 951782400, 1.0e9, 4102444800]), member(Z, ['UTC', local, 3600]), stamp_date_time(S, D, Z), date_time_stamp(D, T))).
case((date_time_stamp(date(2000, 14, 35, 25, 0, 1.5, -3600, -, -), S), date_time_stamp(date(1900, 3, 1), T), date_time_stamp(date(2000, 1, 1, 0, 0, 0, O, Z, D), U))).
case((date_time_stamp(foo, _))).
case((member(S, [1000000000.25, 1609459200, 1230552000]), format_time(atom(A), '%a|%A|%b|%B|%c|%C|%d|%D|%e|%f|%3f|%F|%g|%G|%h|%H|%I|%j|%k|%l|%m|%M|%p|%P|%r|%R|%s|%S|%T|%u|%U|%V|%w|%W|%x|%X|%y|%Y|%z|%:z|%Z|%+|%%', S))).
case((format_time(atom(A), '%F %T %z %Z', date(2000, 1, 2, 3, 4, 5.5, -3600, 'CET', false)), format_time(string(B), '%F', date(2000, 1, 2), posix))).
case((format_time(atom(_), '%Q', 0))).
case((member(T, ['2020-03-04T05:06:07.5+01:00', 'Fri, 08 Dec 2006 15:29:44 GMT', '20061208T1729Z', '2006-W49-5', '2006-342', '2006-12-08 17:29', '2006', x]), parse_time(T, F, S), parse_time(T, S))).
case((date_time_value(K, date(1, 2, 3, 4, 5, 6, 7, -, -), V))).
case((day_of_the_week(date(2026, 12, 20), D), day_of_the_year(date(2024, 12, 31), E))).
