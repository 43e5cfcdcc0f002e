* Compiled by owac.
NAME depots FREE
ROWS
 N obj_cost
 L c_shut_east
 L c_shut_west
 G c_serve_Ash
 G c_serve_007
 G def_uneven_abs_piece_1
 G def_uneven_abs_piece_2
 G def_uneven_max_piece_1
COLUMNS
 MARKER 'MARKER' 'INTORG'
 v_open_east obj_cost 1
 v_open_east c_shut_east -18
 v_open_west obj_cost 1
 v_open_west c_shut_west -18
 MARKER 'MARKER' 'INTEND'
 v_ship_east_Ash obj_cost 1
 v_ship_east_Ash c_shut_east 1
 v_ship_east_Ash c_serve_Ash 1
 v_ship_east_Ash def_uneven_abs_piece_1 -1
 v_ship_east_Ash def_uneven_abs_piece_2 1
 v_ship_east_007 obj_cost 4
 v_ship_east_007 c_shut_east 1
 v_ship_east_007 c_serve_007 1
 v_ship_west_Ash obj_cost 3
 v_ship_west_Ash c_shut_west 1
 v_ship_west_Ash c_serve_Ash 1
 v_ship_west_007 obj_cost 2
 v_ship_west_007 c_shut_west 1
 v_ship_west_007 c_serve_007 1
 v_ship_west_007 def_uneven_max_piece_1 -1
 aux_uneven_abs_1 obj_cost 1
 aux_uneven_abs_1 def_uneven_abs_piece_1 1
 aux_uneven_abs_1 def_uneven_abs_piece_2 1
 aux_uneven_max_1 obj_cost 0.5
 aux_uneven_max_1 def_uneven_max_piece_1 1
RHS
 RHS c_serve_Ash 4
 RHS c_serve_007 4
 RHS def_uneven_abs_piece_1 -3
 RHS def_uneven_abs_piece_2 3
BOUNDS
 LO BND v_open_east 0
 UP BND v_open_east 1
 LO BND v_open_west 0
 UP BND v_open_west 1
 UP BND v_ship_east_Ash 9
 UP BND v_ship_east_007 9
 UP BND v_ship_west_Ash 9
 UP BND v_ship_west_007 9
 UP BND aux_uneven_abs_1 6
 LO BND aux_uneven_max_1 1
 UP BND aux_uneven_max_1 9
ENDATA
