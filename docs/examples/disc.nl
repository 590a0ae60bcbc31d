g3 1 1 0	# disc
 2 1 1 0 0	# variables, rows, objectives, ranges, equalities
 1 0	# nonlinear rows, objectives
 0 0
 2 0 0	# nonlinear variables in rows, objectives, both
 0 0 0 1
 0 0 0 0 0
 2 2	# entries in the Jacobian, the gradient
 0 0
 0 0 0 0 0
C0	# x^2 + y^2
o0
o5
v0
n2
o5
v1
n2
O0 1	# maximise x + y
n0
r
1 2	# the row is at most 2
b
3
3
k1
1
J0 2
0 0
1 0
G0 2
0 1
1 1
