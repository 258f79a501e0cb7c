sum(V) --> product(A), sum_rest(A, V).
sum_rest(A, V) --> `+`, product(B), { C is A + B }, sum_rest(C, V).
sum_rest(V, V) --> [].

product(V) --> factor(A), product_rest(A, V).
product_rest(A, V) --> `*`, factor(B), { C is A * B mod 1000 }, product_rest(C, V).
product_rest(V, V) --> [].

factor(V) --> `(`, sum(V), `)`.
factor(V) --> digit(D), digits(D, V).

digits(A, V) --> digit(D), !, { B is A * 10 + D }, digits(B, V).
digits(V, V) --> [].

digit(D) --> [C], { C >= 0'0, C =< 0'9, D is C - 0'0 }.

text(0) --> !, `1`.
text(N) --> `(12+345*6)*78+`, { M is N - 1 }, text(M).

main(V) :- phrase(text(1), Text), ( between(1, 60000, _), phrase(sum(_), Text), fail ; phrase(sum(V), Text) ).
