% Prolog never gets past the
% first clause.
path(X, Z) :-
    path(X, Y), edge(Y, Z).
path(X, Y) :- edge(X, Y).

edge(a, b).
edge(b, c).
