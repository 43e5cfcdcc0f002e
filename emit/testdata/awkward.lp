\ two
\ lines
\ aux_1 is held at 1 and carries the objective's constant.
\ v_x_a_b_24233f31 is x[a_b]
\ v_x_a_b_86763b43 is x[a-b]
\ v_x____3275f0b5 is x[東京]
Maximize
 obj_goal: + 2 v_x_bolt + 6 v_x_New_York - v_x_Zurich + v_x_a_b_86763b43 + 0 v_x__1
   + 7 aux_1
Subject To
 c_c_1: + 3 v_x_bolt + 3 v_x_New_York <= 11.5
 lo_c_c_2: + v_x_New_York - v_x_Zurich >= 2
 hi_c_c_2: + v_x_New_York - v_x_Zurich <= 5
 c_c_3: + v_x_Zurich - 0.3333333333333333 aux_level + 1e-07 v_x_a_b_24233f31 = 0
 c_c_4: 0 v_x_bolt >= 1
 lo_c_c_5: + v_x_bolt >= -1e+20
 hi_c_c_5: + v_x_bolt <= 0.1
 c_c_7: + 0.3333333333333333 v_x_bolt + 0.14285714285714285 v_x_New_York + 0.1111111111111111 v_x_Zurich
   + 0.09090909090909091 aux_level + 0.07692307692307693 v_x_a_b_24233f31 >= -4
 hi_v_x____3275f0b5: + v_x____3275f0b5 <= 2
 def_1: + aux_1 = 1
Bounds
 0 <= v_x_bolt <= 1
 2 <= v_x_New_York <= +inf
 -inf <= v_x_Zurich <= -2
 aux_level free
 3 <= v_x_a_b_24233f31 <= 3
 0 <= v_x_a_b_86763b43 <= 5
 3 <= v_x____3275f0b5 <= 3
General
 v_x_bolt
 v_x_New_York
 v_x____3275f0b5
End
