:- table path/2.

path(X, Y) :- edge(X, Y).
path(X, Y) :- path(X, Z), edge(Z, Y).

edge(X, Y) :- ( var(X) -> between(0, 699, X) ; true ), ( Y is (X + 1) mod 700 ; Y is X * 7 mod 700 ).

main(Count) :- aggregate_all(count, path(_, _), Count).
