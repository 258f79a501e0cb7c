% The shortest ruler with eight marks whose distances all differ.
main(Length) :-
    Marks = [0,_,_,_,_,_,_,Length], Marks ins 0..64, distances(Marks, Distances), all_different(Distances),
    labeling([min(Length)], Marks).

distances([], []).
distances([Mark|Marks], All) :- from(Marks, Mark, All, Rest), distances(Marks, Rest).

from([], _, Rest, Rest).
from([Next|Marks], Mark, [D|Ds], Rest) :- [D] ins 1..64, Next #= Mark + D, from(Marks, Mark, Ds, Rest).
