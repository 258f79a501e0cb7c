% Which goals each built-in may run. These clauses are never proved: they only say what stands
% below such a literal in a rewriting tree. call/N needs none.

(A, B) :- A, B.
(A ; B) :- A, B.
(A -> B) :- A, B.
(A *-> B) :- A, B.
\+ G :- G.
not(G) :- G.
tnot(G) :- G.
once(G) :- G.
ignore(G) :- G.
time(G) :- G.
_ ^ G :- G.
_ : G :- G.
forall(A, B) :- A, B.
catch(G, _, Recovery) :- G, Recovery.
findall(_, G, _) :- G.
findall(_, G, _, _) :- G.
bagof(_, G, _) :- G.
setof(_, G, _) :- G.
aggregate_all(_, G, _) :- G.
aggregate_all(_, _, G, _) :- G.
aggregate(_, G, _) :- G.
foreach(A, B) :- A, B.
assertion(G) :- G.
'$unless'(G) :- G.
'$unique'(G) :- G.
'$accumulate'(_, _, _, G) :- G.

phrase(G, L) :- phrase(G, L, []).
phrase(G, L, R) :- call(G, L, R).
phrase((A, B), L, R) :- phrase(A, L, M), phrase(B, M, R).
phrase((A -> B), L, R) :- phrase(A, L, M), phrase(B, M, R).
phrase((A ; B), L, R) :- phrase(A, L, R), phrase(B, L, R).
phrase(\+ A, L, _) :- phrase(A, L, _).
phrase({G}, _, _) :- G.

maplist(G, [A|As]) :- call(G, A), maplist(G, As).
maplist(G, [A|As], _) :- call(G, A, _), maplist(G, As, _).
maplist(G, [A|As], _, _) :- call(G, A, _, _), maplist(G, As, _, _).
maplist(G, [A|As], _, _, _) :- call(G, A, _, _, _), maplist(G, As, _, _, _).
foldl(G, [A|As], V, _) :- call(G, A, V, W), foldl(G, As, W, _).
foldl(G, [A|As], _, V, _) :- call(G, A, _, V, W), foldl(G, As, _, W, _).
convlist(G, [A|As], _) :- call(G, A, _), convlist(G, As, _).
foldl(G, [A|As], _, _, V, _) :- call(G, A, _, _, V, W), foldl(G, As, _, _, W, _).
scanl(G, [A|As], V, _) :- call(G, A, V, W), scanl(G, As, W, _).
partition(G, [A|As], _, _, _) :- call(G, A, _), partition(G, As, _, _, _).
map_list_to_pairs(G, As, _) :- maplist(G, As, _).
max_member(G, _, [A|As]) :- call(G, A, _), max_member(G, _, As).
min_member(G, _, [A|As]) :- call(G, A, _), min_member(G, _, As).
include(G, [A|As], _) :- call(G, A), include(G, As, _).
exclude(G, [A|As], _) :- call(G, A), exclude(G, As, _).
partition(G, [A|As], _, _) :- call(G, A), partition(G, As, _, _).
predsort(G, [A|As], _) :- call(G, _, A, _), predsort(G, As, _).

_ >> G :- G.
>>(_, G, _) :- G.
>>(_, G, _, _) :- G.
>>(_, G, _, _, _) :- G.
>>(_, G, _, _, _, _) :- G.
>>(_, G, _, _, _, _, _) :- G.
