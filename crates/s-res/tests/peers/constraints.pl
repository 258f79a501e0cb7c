:- use_module(library(clpfd)).

% The domain that a goal gives a variable; it leaves no constraint behind.
dom(X, Goal, Domain) :- findall(D, ( Goal, fd_dom(X, D) ), [Domain]).

case(( X #= 1 + 2 )).
case(( 3 #= X + 2 )).
case(( X #= 2 ^ 100 )).
case(( 2 ^ X #= 1024 )).
case(( X * X #= 144, label([X]) )).
case(( X ^ 3 #= -27 )).
case(( 12 #= X * Y, X #> 0, X #=< Y, label([X,Y]) )).
case(( X #= 7 // 0 )).
case(( X #= -7 mod 2, Y #= -7 rem 2, Z #= -7 div 2, W #= -7 // 2 )).
case(( X #= 2 ^ -1 )).
case(( X #= max(3, 4) - min(3, 4) + abs(-2) )).
case(( X #= a )).
case(( X #= 1.5 )).
case(( X #= f(_) )).
case(( X in a )).
case(( X in _ )).
case(( a in 1..2 )).
case(( _ ins 1..2 )).
case(( X in 3..1 )).
case(( label([_]) )).
case(( label([a]) )).
case(( label(_) )).
case(( X in 1..2, labeling([foo], [X]) )).
case(( X in 1..2, labeling([ff, ff], [X]) )).
case(( X in 1..2, labeling([up, down], [X]) )).
case(( X in 1..2, labeling([_], [X]) )).
case(( all_different(_) )).
case(( all_different([a]) )).
case(( sum([1], foo, 1) )).
case(( X #> 3, X = a )).
case(( X #> 3, X = 4.0 )).
case(( dom(X, X #> 3, D) )).
case(( dom(X, ( X in 1..9, X #\= 4 ), D) )).
case(( dom(X, ( Y in 1..3 \/ 7, X #= Y + 2 ), D) )).
case(( dom(X, ( Y in -3..4, X #= abs(Y) ), D) )).
case(( dom(X, ( Y in 2..4, Z in 3..5, X #= Y * Z ), D) )).
case(( dom(X, ( Y in 0..100, X #= Y mod 7 ), D) )).
case(( dom(X, ( Y in 10..100, X #= Y // 7 ), D) )).
case(( dom(X, ( [Y,Z] ins 1..2, X in 1..3, all_distinct([X,Y,Z]) ), D) )).
case(( dom(X, element(_, [3,9,5], X), D) )).
case(( dom(X, tuples_in([[X,2]], [[1,2],[2,3],[5,2]]), D) )).
case(( dom(X, ( #\ X in 2..5 ), D) )).
case(( dom(X, ( Y in 1..5, Z in 7..9, X #<==> Y #< Z ), D) )).
case(( dom(X, ( global_cardinality([A,B,C], [1-X,2-_]), A = 1 ), D) )).
case(( dom(X, ( global_cardinality([A,B,X], [1-1,2-1,3-1]), A in 1..2, B in 1..2 ), D) )).
case(( dom(X, ( global_cardinality([A,B,C,X], [1-2,2-1,3-1]), [A,B,C] ins 1..2 ), D) )).
case(( circuit([2,X,Y,Z]), label([X,Y,Z]) )).
case(( dom(X, ( lex_chain([[1,X],[1,3]]) ), D) )).
case(( X in 1..5, fd_inf(X, A), fd_sup(X, B), fd_size(X, C), fd_var(X), X = 2 )).
case(( fd_inf(_, A), fd_sup(_, B), fd_size(_, C), fd_dom(3, D) )).
case(( fd_var(_) )).
case(( length(L, 3), L ins 1..3, all_different(L), labeling([ff], L) )).
case(( X in 1..4, Y in 1..2, labeling([ff], [X,Y]) )).
case(( X in 2..4, Y in 1..3, labeling([min], [X,Y]) )).
case(( X in 2..4, Y in 1..5, labeling([max, down], [X,Y]) )).
case(( X in 1..4, Y in 1..3, labeling([ff, bisect], [X,Y]) )).
case(( X in 1..3, Y in 1..3, labeling([max(X + Y), min(X)], [X,Y]) )).
case(( X in 1..3, indomain(X) )).
case(( length(L, 4), circuit(L), label(L) )).
case(( length(L, 3), L ins 0..2, chain(L, #<), label(L) )).
case(( zcompare(O, 1, 2) )).
case(( X in 1..3, zcompare(O, X, 2), label([X]) )).
case(( X in 1..3, zcompare(>, X, 2) )).
case(( X in 1..3, zcompare(O, X, 2), O = (<) )).
case(( transpose([[1,2,3],[4,5,6]], T) )).
case(( transpose([[1,2],[3]], T) )).
case(( transpose([], T) )).
case(( X in 1..3, dif(X, 2), label([X]) )).
case(( X in 1..3, freeze(X, Y is X * 2), X #> 2 )).
case(( X in 1..3, \+ X = 4, \+ \+ X = 2, X = 1 )).
case(( X in 1..3, ( X #> 3 -> Y = yes ; Y = no ), X = 1 )).
case(( X in 1..3, Y in 3..5, X = Y )).
case(( B in 0..1, B #==> X #= 3, X in 3..4, label([B,X]) )).
case(( X in 0..2, ( 6 // X #= 3 ) #<==> B, label([X]) )).
