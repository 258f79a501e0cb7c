% A position is won if a move
% leads to one that is not.
win(X) :- move(X, Y), \+ win(Y).

move(a, b).
move(b, c).
move(c, d).
move(e, f).
move(f, e).
