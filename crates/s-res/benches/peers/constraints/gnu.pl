% What the programs use of library(clpfd), in GNU Prolog's words.
:- op(700, xfx, ins).
:- op(450, xfx, ..).

Vars ins Low..High :- fd_domain(Vars, Low, High).
all_different(Vars) :- fd_all_different(Vars).
label(Vars) :- fd_labeling(Vars).
labeling([ff], Vars) :- fd_labeling(Vars, [variable_method(ff), reorder(false)]).
labeling([min(Cost)], Vars) :- fd_minimize(fd_labeling(Vars), Cost).
