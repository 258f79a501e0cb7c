% How the machine runs a control construct that is only known as a term. '$part' runs a goal with
% the barrier of its cuts and the place of the call.

'$and'(A, B, Cut, Site) :- '$part'(A, Cut, Site), '$part'(B, Cut, Site).
'$or'(A, B, Cut, Site) :- ( '$part'(A, Cut, Site) ; '$part'(B, Cut, Site) ).
'$if'(C, T, Cut, Site) :- ( call(C) -> '$part'(T, Cut, Site) ).
'$if'(C, T, E, Cut, Site) :- ( call(C) -> '$part'(T, Cut, Site) ; '$part'(E, Cut, Site) ).
'$soft'(C, T, Cut, Site) :- ( call(C) *-> '$part'(T, Cut, Site) ).
'$soft'(C, T, E, Cut, Site) :- ( call(C) *-> '$part'(T, Cut, Site) ; '$part'(E, Cut, Site) ).
'$literal'(Goal) :- Goal.
'$sicp_goal'(Goal) :- Goal, '$flush'.
