% Joins over small tables, with arithmetic: the orchards whose yields are nearly alike.
alike(A, B) :- yield(A, X), yield(B, Y), X > Y, 20 * X < 21 * Y.

yield(Orchard, Yield) :- harvest(Orchard, Tons), acres(Orchard, Acres), Yield is Tons * 100 // Acres.

rivals(A, B) :- valley(A, Valley), valley(B, Valley), A \== B, acres(A, X), acres(B, Y), abs(X - Y) < 300.

main(Count) :-
    (   between(1, 3000, _), ( alike(_, _) ; rivals(_, _) ), fail
    ;   findall(A - B, ( alike(A, B) ; rivals(A, B) ), Pairs), length(Pairs, Count)
    ).

harvest(alder, 4067).
harvest(aspen, 5169).
harvest(beech, 1890).
harvest(birch, 6689).
harvest(cedar, 8045).
harvest(cherry, 2739).
harvest(elder, 1676).
harvest(elm, 1289).
harvest(fir, 524).
harvest(hazel, 6779).
harvest(holly, 4941).
harvest(juniper, 1164).
harvest(larch, 3836).
harvest(lime, 8725).
harvest(maple, 8992).
harvest(oak, 6102).
harvest(olive, 4733).
harvest(pine, 3028).
harvest(plane, 1939).
harvest(poplar, 4488).
harvest(rowan, 3712).
harvest(spruce, 620).
harvest(walnut, 4464).
harvest(willow, 4652).
harvest(yew, 3369).

acres(alder, 725).
acres(aspen, 1319).
acres(beech, 1236).
acres(birch, 2618).
acres(cedar, 1575).
acres(cherry, 405).
acres(elder, 2531).
acres(elm, 1432).
acres(fir, 2801).
acres(hazel, 1638).
acres(holly, 2122).
acres(juniper, 1069).
acres(larch, 778).
acres(lime, 1063).
acres(maple, 1989).
acres(oak, 1196).
acres(olive, 415).
acres(pine, 2293).
acres(plane, 1279).
acres(poplar, 79).
acres(rowan, 1245).
acres(spruce, 2394).
acres(walnut, 2937).
acres(willow, 1326).
acres(yew, 2132).

valley(alder, south).
valley(aspen, west).
valley(beech, west).
valley(birch, upper).
valley(cedar, east).
valley(cherry, west).
valley(elder, west).
valley(elm, south).
valley(fir, south).
valley(hazel, east).
valley(holly, east).
valley(juniper, north).
valley(larch, north).
valley(lime, north).
valley(maple, west).
valley(oak, east).
valley(olive, upper).
valley(pine, upper).
valley(plane, west).
valley(poplar, east).
valley(rowan, south).
valley(spruce, south).
valley(walnut, north).
valley(willow, west).
valley(yew, south).
