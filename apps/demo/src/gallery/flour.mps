* Three mills ship flour to four towns at the least cost. The figures are made up.
NAME flour
ROWS
 N cost
 L Leeds
 L Cork
 L Ghent
 G York
 G Bath
 G Lille
 G Derry
COLUMNS
 Leeds-York cost 1
 Leeds-York Leeds 1 York 1
 Leeds-Bath cost 4
 Leeds-Bath Leeds 1 Bath 1
 Leeds-Lille cost 7
 Leeds-Lille Leeds 1 Lille 1
 Leeds-Derry cost 6
 Leeds-Derry Leeds 1 Derry 1
 Cork-York cost 6
 Cork-York Cork 1 York 1
 Cork-Bath cost 4
 Cork-Bath Cork 1 Bath 1
 Cork-Lille cost 8
 Cork-Lille Cork 1 Lille 1
 Cork-Derry cost 3
 Cork-Derry Cork 1 Derry 1
 Ghent-York cost 6
 Ghent-York Ghent 1 York 1
 Ghent-Bath cost 5
 Ghent-Bath Ghent 1 Bath 1
 Ghent-Lille cost 1
 Ghent-Lille Ghent 1 Lille 1
 Ghent-Derry cost 9
 Ghent-Derry Ghent 1 Derry 1
RHS
 rhs Leeds 350
 rhs Cork 300
 rhs Ghent 250
 rhs York 220
 rhs Bath 180
 rhs Lille 240
 rhs Derry 160
ENDATA
