\ Compiled by owac.
Minimize
 obj_cost: + v_open_east + v_open_west + v_ship_east_Ash + 4 v_ship_east_007
   + 3 v_ship_west_Ash + 2 v_ship_west_007 + aux_uneven_abs_1 + 0.5 aux_uneven_max_1
Subject To
 c_shut_east: - 18 v_open_east + v_ship_east_Ash + v_ship_east_007 <= 0
 c_shut_west: - 18 v_open_west + v_ship_west_Ash + v_ship_west_007 <= 0
 c_serve_Ash: + v_ship_east_Ash + v_ship_west_Ash >= 4
 c_serve_007: + v_ship_east_007 + v_ship_west_007 >= 4
 def_uneven_abs_piece_1: - v_ship_east_Ash + aux_uneven_abs_1 >= -3
 def_uneven_abs_piece_2: + v_ship_east_Ash + aux_uneven_abs_1 >= 3
 def_uneven_max_piece_1: - v_ship_west_007 + aux_uneven_max_1 >= 0
Bounds
 0 <= v_open_east <= 1
 0 <= v_open_west <= 1
 0 <= v_ship_east_Ash <= 9
 0 <= v_ship_east_007 <= 9
 0 <= v_ship_west_Ash <= 9
 0 <= v_ship_west_007 <= 9
 0 <= aux_uneven_abs_1 <= 6
 1 <= aux_uneven_max_1 <= 9
General
 v_open_east
 v_open_west
End
