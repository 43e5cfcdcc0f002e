Minimize
 o: - 3 x - 2 y + z - 4 b
Subject To
 c1: x + y + b <= 7.5
 c2: x - z <= 2
 c3: y + w >= 1
Bounds
 x <= 4
 z >= -3
 -inf <= w <= -1
General
 y
Binary
 b
End
