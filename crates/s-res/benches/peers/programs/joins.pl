% The facts of works/2 and likes/2 are generated.
colleague_liked(X, Y) :- works(X, Team), works(Y, Team), likes(Y, X).

main(Count) :- aggregate_all(count, colleague_liked(_, _), Count).
