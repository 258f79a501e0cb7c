% Deep arithmetic recursion, in which no call repeats.
ackermann(0, N, R) :- R is N + 1.
ackermann(M, 0, R) :- M > 0, K is M - 1, ackermann(K, 1, R).
ackermann(M, N, R) :- M > 0, N > 0, K is M - 1, J is N - 1, ackermann(M, J, S), ackermann(K, S, R).

sum(Low, Low, Low) :- !.
sum(Low, High, Sum) :- Middle is (Low + High) // 2, Next is Middle + 1, sum(Low, Middle, A), sum(Next, High, B), Sum is (A + B) mod 9973.

steps(1, 0) :- !.
steps(N, Count) :- ( N mod 2 =:= 0 -> M is N // 2 ; M is 3 * N + 1 ), steps(M, Before), Count is Before + 1.

main(A - S) :- between(1, 15000, N), steps(N, _), fail ; sum(1, 1000000, S), ackermann(2, 1000, A).
