/** Minimise x + 2 y + 3 z with x + y + z >= 3 and x <= 1. The optimum is 5, at (1, 2, 0). */
export const linearFile = (x = 'x', need = 'need'): string => `NAME small
ROWS
 N cost
 G ${need}
COLUMNS
 ${x} cost 1 ${need} 1
 y cost 2 ${need} 1
 z cost 3 ${need} 1
RHS
 rhs ${need} 3
BOUNDS
 UP bnd ${x} 1
ENDATA
`;

/** The same with y^2 added, which stops y at 1/2: the optimum is 6.75. */
export const quadraticFile = linearFile().replace('ENDATA', 'QUADOBJ\n y y 2\nENDATA');

/** Minimise x + y in the disc x^2 + y^2 <= 2. The optimum is -2, at (-1, -1). */
export const nonlinearFile = `g3 1 1 0
 2 1 1 0 0
 1 0
 0 0
 2 0 0
 0 0 0 1
 0 0 0 0 0
 2 2
 0 0
 0 0 0 0 0
${'C0,o0,o5,v0,n2,o5,v1,n2,O0 0,n0,r,1 2,b,3,3,k1,1,J0 2,0 0,1 0,G0 2,0 1,1 1'.replaceAll(',', '\n')}
`;
