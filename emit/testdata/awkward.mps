* two
* lines
* The model maximises. Its objective is negated here: minimise it, and negate the result.
* aux_1 is held at 1 and carries the objective's constant.
* def_0 restricts nothing, since aux_0 is free. Some solvers need such a row.
* v_x_a_b_24233f31 is x[a_b]
* v_x_a_b_86763b43 is x[a-b]
* v_x____3275f0b5 is x[東京]
NAME test FREE
ROWS
 N obj_goal
 L c_c_1
 G c_c_2
 E c_c_3
 G c_c_4
 G lo_c_c_5
 L hi_c_c_5
 G c_c_7
 L hi_v_x____3275f0b5
 E def_1
 G def_0
COLUMNS
 MARKER 'MARKER' 'INTORG'
 v_x_bolt obj_goal -2
 v_x_bolt c_c_1 3
 v_x_bolt lo_c_c_5 1
 v_x_bolt hi_c_c_5 1
 v_x_bolt c_c_7 0.3333333333333333
 v_x_New_York obj_goal -6
 v_x_New_York c_c_1 3
 v_x_New_York c_c_2 1
 v_x_New_York c_c_7 0.14285714285714285
 MARKER 'MARKER' 'INTEND'
 v_x_Zurich obj_goal 1
 v_x_Zurich c_c_2 -1
 v_x_Zurich c_c_3 1
 v_x_Zurich c_c_7 0.1111111111111111
 aux_level c_c_3 -0.3333333333333333
 aux_level c_c_7 0.09090909090909091
 v_x_a_b_24233f31 c_c_3 1e-07
 v_x_a_b_24233f31 c_c_7 0.07692307692307693
 v_x_a_b_86763b43 obj_goal -1
 v_x_a_b_86763b43 def_0 1
 v_x__1 obj_goal 0
 MARKER 'MARKER' 'INTORG'
 v_x____3275f0b5 hi_v_x____3275f0b5 1
 MARKER 'MARKER' 'INTEND'
 aux_1 obj_goal -7
 aux_1 def_1 1
 aux_1 def_0 1
 aux_0 def_0 1
RHS
 RHS c_c_1 11.5
 RHS c_c_2 2
 RHS c_c_4 1
 RHS lo_c_c_5 -1e+20
 RHS hi_c_c_5 0.1
 RHS c_c_7 -4
 RHS hi_v_x____3275f0b5 2
 RHS def_1 1
RANGES
 RNG c_c_2 3
BOUNDS
 LO BND v_x_bolt 0
 UP BND v_x_bolt 1
 LO BND v_x_New_York 2
 PL BND v_x_New_York
 MI BND v_x_Zurich
 UP BND v_x_Zurich -2
 FR BND aux_level
 FX BND v_x_a_b_24233f31 3
 UP BND v_x_a_b_86763b43 5
 FX BND v_x____3275f0b5 3
 FR BND aux_0
ENDATA
