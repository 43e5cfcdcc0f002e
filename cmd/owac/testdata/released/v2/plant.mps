NAME plant
ROWS
 N cost
 G demand
 L emissions
COLUMNS
 coal cost 30 demand 1
 coal emissions 0.9
 gas cost 40 demand 1
 gas emissions 0.4
 solar cost 55 demand 1
RHS
 rhs demand 100 emissions 60
BOUNDS
 UP bnd solar 50
ENDATA
