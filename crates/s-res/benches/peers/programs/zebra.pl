% h(Colour, Nation, Pet, Drink, Smoke)
among(X, [X|_]).
among(X, [_|Xs]) :- among(X, Xs).

left_of(A, B, [A, B|_]).
left_of(A, B, [_|Xs]) :- left_of(A, B, Xs).

beside(A, B, Xs) :- left_of(A, B, Xs).
beside(A, B, Xs) :- left_of(B, A, Xs).

owner(Owner) :-
    Street = [h(_, norway, _, _, _), _, h(_, _, _, milk, _), _, _],
    among(h(red, england, _, _, _), Street),
    among(h(_, spain, dog, _, _), Street),
    among(h(green, _, _, coffee, _), Street),
    among(h(_, ukraine, _, tea, _), Street),
    left_of(h(ivory, _, _, _, _), h(green, _, _, _, _), Street),
    among(h(_, _, snails, _, gold), Street),
    among(h(yellow, _, _, _, kools), Street),
    beside(h(_, _, _, _, chester), h(_, _, fox, _, _), Street),
    beside(h(_, _, _, _, kools), h(_, _, horse, _, _), Street),
    among(h(_, _, _, juice, lucky), Street),
    among(h(_, japan, _, _, parliament), Street),
    beside(h(_, norway, _, _, _), h(blue, _, _, _, _), Street),
    among(h(_, Owner, zebra, _, _), Street).

main(Owner) :- ( between(1, 200, _), owner(_), fail ; owner(Owner) ).
