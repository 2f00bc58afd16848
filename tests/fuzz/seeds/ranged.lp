\ A comment
Maximize
 gain: 2 x + 3.5e0y - z + 4
Subject To
 a: x + 2 y <= 40
 b: -5 <= x - z <= 9
 y + z = 12
Bounds
 -inf <= z <= 30
 x free
Generals
End
