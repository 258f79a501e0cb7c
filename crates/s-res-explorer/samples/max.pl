% The second clause relies on
% the cut in the first.
max(X, Y, X) :- X >= Y, !.
max(_, Y, Y).
