% Arto Inkala's puzzle of 2012, searched to the end.
main(Top) :- findall(Row, ( puzzle(Rows), sudoku(Rows), Rows = [Row|_] ), [Top]).

puzzle([[8,_,_,_,_,_,_,_,_], [_,_,3,6,_,_,_,_,_], [_,7,_,_,9,_,2,_,_],
        [_,5,_,_,_,7,_,_,_], [_,_,_,_,4,5,7,_,_], [_,_,_,1,_,_,_,3,_],
        [_,_,1,_,_,_,_,6,8], [_,_,8,5,_,_,_,1,_], [_,9,_,_,_,_,4,_,_]]).

sudoku(Rows) :-
    cells(Rows, Cells), Cells ins 1..9,
    maplist(all_different, Rows), columns(Rows), bands(Rows), labeling([ff], Cells).

cells([], []).
cells([Row|Rows], Cells) :- append(Row, Rest, Cells), cells(Rows, Rest).

columns([[]|_]).
columns(Rows) :- maplist(first, Rows, Column, Rest), all_different(Column), columns(Rest).

first([X|Xs], X, Xs).

bands([]).
bands([A,B,C|Rows]) :- boxes(A, B, C), bands(Rows).

boxes([], [], []).
boxes([A,B,C|P], [D,E,F|Q], [G,H,I|R]) :- all_different([A,B,C,D,E,F,G,H,I]), boxes(P, Q, R).
