% How many solutions each of some sums of words has.
main(Counts) :- findall(N, ( puzzle(Words, Sum, Letters), findall(x, solve(Words, Sum, Letters), All), length(All, N) ), Counts).

puzzle([[S,E,N,D], [M,O,R,E]], [M,O,N,E,Y], [S,E,N,D,M,O,R,Y]).
puzzle([[D,O,N,A,L,D], [G,E,R,A,L,D]], [R,O,B,E,R,T], [D,O,N,A,L,G,E,R,B,T]).
puzzle([[C,R,O,S,S], [R,O,A,D,S]], [D,A,N,G,E,R], [C,R,O,S,A,D,N,G,E]).
puzzle([[F,O,R,T,Y], [T,E,N], [T,E,N]], [S,I,X,T,Y], [F,O,R,T,Y,E,N,S,I,X]).
puzzle([[O,N,E], [T,W,O], [F,O,U,R]], [S,E,V,E,N], [O,N,E,T,W,F,U,R,S,V]).

solve(Words, Sum, Letters) :-
    Letters ins 0..9, all_different(Letters), total(Words, Left), total([Sum], Right), Left #= Right, label(Letters).

total([], 0).
total([[First|Rest]|Words], Value + Others) :- First #\= 0, value([First|Rest], Value, _), total(Words, Others).

value([], 0, 1).
value([Digit|Digits], Weight * Digit + Rest, Next) :- value(Digits, Rest, Weight), Next is 10 * Weight.
