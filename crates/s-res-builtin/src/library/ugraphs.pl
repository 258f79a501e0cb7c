% Directed graphs, as ordered lists of Vertex-Neighbours, with the neighbours ordered too.

vertices(Graph, Vertices) :- pairs_keys(Graph, Vertices).

edges([], []).
edges([V-Ns|Graph], Edges) :- '$edges_from'(Ns, V, Edges, Rest), edges(Graph, Rest).

'$edges_from'([], _, Edges, Edges).
'$edges_from'([N|Ns], V, [V-N|Edges], Tail) :- '$edges_from'(Ns, V, Edges, Tail).

vertices_edges_to_ugraph(Vertices, Edges, Graph) :-
    sort(Edges, Sorted), pairs_keys_values(Sorted, Sources, Targets),
    append([Vertices, Sources, Targets], All), add_vertices([], All, Bare),
    group_pairs_by_key(Sorted, Groups), ugraph_union(Bare, Groups, Graph).

add_vertices(Graph, Vertices, New) :- sort(Vertices, Set), '$isolated'(Set, Bare), ugraph_union(Graph, Bare, New).

'$isolated'([], []).
'$isolated'([V|Vs], [V-[]|Graph]) :- '$isolated'(Vs, Graph).

del_vertices(Graph, Vertices, New) :- sort(Vertices, Set), '$without_vertices'(Graph, Set, New).

'$without_vertices'([], _, []).
'$without_vertices'([V-Ns|Graph], Set, New) :-
    ( ord_memberchk(V, Set) -> New = Rest ; ord_subtract(Ns, Set, Kept), New = [V-Kept|Rest] ),
    '$without_vertices'(Graph, Set, Rest).

add_edges(Graph, Edges, New) :- vertices_edges_to_ugraph([], Edges, Added), ugraph_union(Graph, Added, New).

del_edges(Graph, Edges, New) :-
    edges(Graph, All), sort(Edges, Set), ord_subtract(All, Set, Kept), '$with_edges'(Graph, Kept, New).

'$with_edges'(Graph, Edges, New) :- vertices(Graph, Vertices), vertices_edges_to_ugraph(Vertices, Edges, New).

ugraph_union([], Graph, Graph).
ugraph_union([V-Ns|Graph], Other, Union) :- '$ugraph_union'(Other, V, Ns, Graph, Union).

'$ugraph_union'([], V, Ns, Graph, [V-Ns|Graph]).
'$ugraph_union'([W-Ms|Other], V, Ns, Graph, [First|Union]) :-
    (   V == W -> ord_union(Ns, Ms, Both), First = V-Both, ugraph_union(Graph, Other, Union)
    ;   V @< W -> First = V-Ns, '$ugraph_union'(Graph, W, Ms, Other, Union)
    ;   First = W-Ms, '$ugraph_union'(Other, V, Ns, Graph, Union)
    ).

transpose_ugraph(Graph, Transposed) :- edges(Graph, Edges), transpose_pairs(Edges, Back), '$with_edges'(Graph, Back, Transposed).

neighbours(Vertex, [V-Ns|Graph], Neighbours) :- ( Vertex == V -> Neighbours = Ns ; neighbours(Vertex, Graph, Neighbours) ).
neighbors(Vertex, Graph, Neighbours) :- neighbours(Vertex, Graph, Neighbours).

complement(Graph, Complement) :- vertices(Graph, All), '$complement'(Graph, All, Complement).

'$complement'([], _, []).
'$complement'([V-Ns|Graph], All, [V-Others|Rest]) :-
    ord_add_element(Ns, V, Near), ord_subtract(All, Near, Others), '$complement'(Graph, All, Rest).

compose(First, Second, Graph) :-
    vertices(Second, More), add_vertices(First, More, Whole), list_to_assoc(Second, Next), '$compose'(Whole, Next, Graph).

'$compose'([], _, []).
'$compose'([V-Ns|Graph], Next, [V-Far|Rest]) :- '$successors'(Ns, Next, Far), '$compose'(Graph, Next, Rest).

'$successors'(Vertices, Next, Set) :- '$neighbour_sets'(Vertices, Next, Sets), ord_union(Sets, Set).

'$neighbour_sets'([], _, []).
'$neighbour_sets'([V|Vs], Next, [Set|Sets]) :-
    ( get_assoc(V, Next, Ns) -> Set = Ns ; Set = [] ), '$neighbour_sets'(Vs, Next, Sets).

reachable(Vertex, Graph, Vertices) :- list_to_assoc(Graph, Next), get_assoc(Vertex, Next, _), '$reach'([Vertex], Next, t, Vertices).

'$reach'([], _, Seen, Vertices) :- assoc_to_keys(Seen, Vertices).
'$reach'([V|Vs], Next, Seen, Vertices) :-
    (   get_assoc(V, Seen, _) -> '$reach'(Vs, Next, Seen, Vertices)
    ;   put_assoc(V, Seen, seen, More), '$neighbour_sets'([V], Next, [Ns]), append(Ns, Vs, Waiting),
        '$reach'(Waiting, Next, More, Vertices)
    ).

transitive_closure(Graph, Closure) :- list_to_assoc(Graph, Next), '$closure'(Graph, Next, Closure).

'$closure'([], _, []).
'$closure'([V-Ns|Graph], Next, [V-Far|Rest]) :- '$reach'(Ns, Next, t, Far), '$closure'(Graph, Next, Rest).

% The new vertex comes before all others in the standard order.
connect_ugraph(Graph, Start, Connected) :-
    (   Graph == [] -> Start = 0, Connected = []
    ;   vertices(Graph, Vertices), Vertices = [First|_],
        ( number(First) -> Start is First - 1 ; Start = 0 ),
        Connected = [Start-Vertices|Graph]
    ).

top_sort(Graph, Sorted) :- top_sort(Graph, [], Sorted).

top_sort(Graph, Tail, Sorted) :-
    list_to_assoc(Graph, Next), edges(Graph, Edges), pairs_values(Edges, Targets),
    msort(Targets, Ordered), clumped(Ordered, Counts), list_to_assoc(Counts, Incoming),
    vertices(Graph, Vertices), pairs_keys(Counts, Entered), ord_subtract(Vertices, Entered, Sources),
    '$top_sort'(Sources, Next, Incoming, Order), same_length(Order, Graph), append(Order, Tail, Sorted).

'$top_sort'([], _, _, []).
'$top_sort'([V|Ready0], Next, Incoming0, [V|Order]) :-
    get_assoc(V, Next, Ns), '$release'(Ns, Incoming0, Incoming, Ready0, Ready), '$top_sort'(Ready, Next, Incoming, Order).

'$release'([], Incoming, Incoming, Ready, Ready).
'$release'([V|Vs], Incoming0, Incoming, Ready0, Ready) :-
    get_assoc(V, Incoming0, Count), Left is Count - 1, put_assoc(V, Incoming0, Left, Incoming1),
    ( Left =:= 0 -> Ready1 = [V|Ready0] ; Ready1 = Ready0 ),
    '$release'(Vs, Incoming1, Incoming, Ready1, Ready).
