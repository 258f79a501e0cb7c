% P4 of Johann, Komendantskaya
% and Komendantskiy.
conn(X, X).
conn(X, Y) :- edge(X, Z), conn(Z, Y).
edge(a, b).
conn(b, c).
