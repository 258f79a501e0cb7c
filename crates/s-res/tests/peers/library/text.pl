% Sample calls of the built-ins and libraries on text, and of those that write.
tried(Goal, Outcome) :- catch(( Goal -> Outcome = yes ; Outcome = no ), error(Outcome, _), true).

% atoms and strings
case((member(T, [ab, "ab", 12, [a, b], `ab`, [], f(x), _]), member(P, [atom_length, string_length, atom_codes, atom_chars, string_chars, string_codes, name, upcase_atom, string_lower, text_to_string, atom_number, atom_string]), tried(call(P, T, X), O))).
case((member(T, [ab, "12", 12, ['1', '2'], `12`, ` 1`, [], [a, 98], [97, b], [-1], [a|_], [a|b]]), member(P, [atom_codes, atom_chars, string_codes, name, number_codes, number_string]), tried(call(P, X, T), O))).
case((member(G, [atom_length(a, b), atom_length(a, -1), atom_chars(ab, foo), atom_chars(ab, [a|_]), number_codes(a, _), atom_number(_, a), atom_number(_, 1), char_code(_, _), char_code(1, _), char_code(_, a), char_code(_, -1), char_code(a, b), upcase_atom(a, "A")]), tried(G, O))).
case((member(G, [atom_concat(f(x), a, _), atom_concat(_, a, _), atom_concat(a, b, "ab"), string_concat(`a`, b, _), atomic_list_concat([a, f(x)], _), atomic_list_concat([a, _], ab), atomic_list_concat(_, '', a), atomic_list_concat(_, _), atomic_list_concat(a, _)]), tried(G, O))).
case((member(G, [sub_atom(abc, -1, _, _, _), sub_atom(abc, a, _, _, _), sub_atom(f(x), _, _, _, _), sub_atom(abc, _, _, _, f(x)), sub_atom(abc, 4, _, _, _), sub_atom(abc, _, 4, 0, _), string_code(0, "a", _), string_code(2, "a", _), string_code(-1, "a", _), get_string_code(2, "a", _), split_string(12, "", "", _)]), tried(G, O))).
case((member(P, [aa, '', ab, aba]), sub_atom(aaababa, B, L, A, P))).
case((sub_string("héé", B, L, A, S))).
case((string_concat(X, "b", "abb"), atom_concat(Y, Z, X), atomic_concat(Y, 1, W), atomics_to_string([a, 1], S), atomics_to_string([a, b], -, T))).
case((sub_atom_icasechk(aBc, B, bc), atom_prefix(abc, ab), string_code(2, "aé", C), get_string_code(1, "a", D), string_upper("ßé", U))).
case((normalize_space(atom(A), "  a \n b "), normalize_space(codes(C, T), a), split_string("[x] y", " ", [], L))).
case((member(E, [utf8, utf16le, utf16be]), string_bytes("aé€", B, E), string_bytes(S, B, E))).
case((member(P, ["a*", "?[a-c]c", "{x,ab}c", "a", "*b"]), wildcard_match(P, abc))).
case((term_to_atom(T, 'f(X, Y, X). more'), term_to_atom(U, ''), atom_to_term('g(X, _Y, _)', V, B), term_string(f('A'), S, [quoted(false)]), term_string(W, "h(Z)", [variable_names(N)]))).
case((member(T, ["a:-b:-c", "p(]", "a b"]), tried(term_string(_, T), O))).

% characters
case((member(C, [a, 'A', '1', '_', '(', ' ', '\n', '.', '\'', é, '€', '中']), setof(T, char_type(C, T), Ts))).
case((member(T, [to_lower(a), to_lower('A'), to_upper(a), upper(a), lower('A'), upper(ö), digit(5), xdigit(11), white, digit, digit(_), end_of_line, paren(_)]), findall(C, char_type(C, T), Cs))).
case((code_type(0'a, lower(U)), code_type(C, upper(0'a)), code_type(-1, end_of_file), char_type(a, to_lower(a)), char_type(b, xdigit(11)))).
case((member(G, [char_type(_, _), char_type(a, foo), char_type(ab, alpha)]), tried(G, O))).

% strings
case((string_lines("a\nb\n\nc\n", L), string_lines(S, L), string_lines("", E))).
case((indent_lines("> ", "a\n\nb\n \n", S), indent_lines(==("a"), "> ", "a\nb", T))).
case((dedent_lines("  a\n   b\n\n  c", S, []), dedent_lines("\ta\n    b\n  \n", T, [tab(8)]), dedent_lines("..a\n.b", U, [chars(".")]))).
case((interpolate_string("a {X} {x}", S, ['X' = f('A')], []))).
case((interpolate_string("{Y}", _, [], []))).

% writing
case((out(format("~2d ~D ~2D ~I ~2I ~:d ~d ~8r ~16R", [5, 1234567, 1234567, 1234567, 1234567, 1234567, 2 + 3, 9, 255]), S))).
case((out(format("~g ~g ~2g ~g ~e ~0e ~0f ~2f ~20f ~f ~2f", [1.5, 1.0e10, 123.0, 0.00001, 100, 2.5, 1.5, 0.125, 0.1, inf, 1 / 3]), S))).
case((out(format("~k ~W ~a ~s ~3c ~i~p~n", [[a, 'B'+1], 'A', [quoted(true)], "s", `ab`, 0'x, skipped, '$VAR'(1)]), S))).
case((out(format("ab~12|c~t~tx~t~20|~`-t~d~6+", [7]), S))).
case((member(F-A, ["~a"-[f(x)], "~d"-[1.0], "~d"-[a], "~c"-[a], "~*c"-[-1, 98], "~z"-[a], "~"-[], "~w"-[], "~1r"-[5], "~s"-[12], 12-[]]), tried(format(atom(_), F, A), O))).
case((member(G, [write(foo, a), write(_, a), write(user_input, a), write(f(x), a), format(f(x), a, []), put_char(ab), tab(1.0)]), tried(G, O))).
case((format(codes(C, T), "a", []), format(chars(D, []), "b", []))).
case((member(O, [[], [quoted(true)], [ignore_ops(true)], [numbervars(true), quoted], [spacing(next_argument)], [max_depth(3)], [dotlists(true)], [no_lists(true), ignore_ops(true)], [fullstop(true)], [fullstop(true), nl(true)], [priority(499)], [quoted = true, quoted(false)]]), out(write_term(f('A b', [1, 2, 3, 4], '$VAR'(1), '$VAR'('N')) + "s", O), S))).
case((out(write_term(f(X, Y), [variable_names(['X' = X, '_Y' = Y])]), S), write_length(f('A'), L, [quoted(true)]))).
case((member(O, [[foo(_)|_], [quoted(x)], [quoted(_)], foo, [1], [variable_names([a = _])]]), tried(write_term(a, O), E))).
case((out(write_canonical(f(X, _, X, '$VAR'(1), [a], {a}, 1 + 2, "s")), S), out(( put_char(a), put(0'b), put_code(0'c), tab(1 + 1), print('D') ), T))).
case((out(portray_clause((a(X, Y, _) :- b(X), ( c -> d ; e, f ), \+ g(Y), \+ ( h, i ), ( j ; k ), findall(X, ( p, q ), _), X is 1 + 2 * 3, Y = "s")), S))).
case((member(C, [f([1, 2|_], {a, b}, - 1, 'A'), (a --> b, c), (a :- true), (:- a, b), (a :- ( b -> ( c ; d ) ; e *-> f ; g ), !)]), out(portray_clause(C), S))).
case((out(portray_clause((a :- foo(aaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaa, bbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbb, g(ccccccccccccccc, d)))), S))).
case((findall(S, out(( current_output(O), portray_clause(O, a), portray_clause(O, f(X), [variable_names(['X' = X])]), print_message_lines(O, '> ', ['a ~w'-[1], nl, b]) ), S), L))).
case((member(M, [format("a ~w", [b]), error(type_error(integer, a), _), error(instantiation_error, _), error(domain_error(d, 1), _)]), message_to_string(M, S))).
