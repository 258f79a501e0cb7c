% Predicates that test how far their arguments are bound only to pick a way of computing one
% relation, so that their source looks less logical than they are. A call is logical if each + is
% ground, and each - is then ground in its answers.

'$logical'(between(+, +, -)).
'$logical'(succ(+, -)).
'$logical'(succ(-, +)).
'$logical'(plus(+, +, -)).
'$logical'(plus(+, -, +)).
'$logical'(plus(-, +, +)).
'$logical'(length(?, -)).
'$logical'(arg(-, +, -)).
'$logical'(nth0(-, +, -)).
'$logical'(nth0(-, ?, ?)).
'$logical'(nth1(-, +, -)).
'$logical'(nth1(-, ?, ?)).
'$logical'(nth0(-, +, -, -)).
'$logical'(nth0(-, ?, ?, ?)).
'$logical'(nth1(-, +, -, -)).
'$logical'(nth1(-, ?, ?, ?)).
'$logical'(atom_concat(+, +, -)).
'$logical'(atom_concat(-, -, +)).
'$logical'(string_concat(+, +, -)).
'$logical'(string_concat(-, -, +)).
'$logical'(sub_atom(+, -, -, -, -)).
'$logical'(sub_string(+, -, -, -, -)).
'$logical'(compound_name_arguments(+, -, -)).
'$logical'(compound_name_arguments(-, +, +)).
'$logical'(compound_name_arity(+, -, -)).
'$logical'(compound_name_arity(?, +, +)).
'$logical'(gen_assoc(-, +, -)).
'$logical'(char_type(-, -)).
'$logical'(code_type(-, -)).
'$logical'(current_predicate(-)).
'$logical'(normalize_space(?, +)).
