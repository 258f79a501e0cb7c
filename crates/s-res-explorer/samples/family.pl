% Four generations, in thirty facts.
grandparent(X, Z) :-
    parent(X, Y), parent(Y, Z).

ancestor(X, Y) :- parent(X, Y).
ancestor(X, Z) :-
    parent(X, Y), ancestor(Y, Z).

sibling(X, Y) :-
    parent(P, X), parent(P, Y),
    X \== Y.

parent(ada, ben).
parent(ada, cora).
parent(ada, dev).
parent(ben, eli).
parent(ben, fay).
parent(ben, gus).
parent(cora, hal).
parent(cora, ida).
parent(cora, jon).
parent(dev, kim).
parent(dev, lea).
parent(dev, max).
parent(eli, ned).
parent(eli, ola).
parent(eli, pia).
parent(eli, quin).
parent(eli, ray).
parent(fay, sue).
parent(fay, tom).
parent(fay, una).
parent(fay, vic).
parent(gus, wes).
parent(gus, xia).
parent(gus, yan).
parent(gus, zoe).
parent(gus, abe).
parent(hal, bea).
parent(hal, cal).
parent(hal, dot).
parent(hal, eve).
