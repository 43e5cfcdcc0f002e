Maximize
 gain: 3 x + 2 y
Subject To
 labour: x + y <= 4
 steel: 2 x + y <= 6
End
