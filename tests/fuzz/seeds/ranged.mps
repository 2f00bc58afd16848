NAME          RANGED
OBJSENSE
    MAX
ROWS
 N  gain
 L  wood
 G  hours
 E  mix
COLUMNS
    tables    gain      5.0            wood      3.0
    tables    hours     2.0            mix       1.0
    chairs    gain      2.5            wood      1.0
    chairs    hours     1.0            mix       -0.25
    spare     mix       1.0
RHS
    rhs       wood      40.0           hours     4.0
    rhs       gain      -7.0
RANGES
    range     hours     20.0
BOUNDS
 UP bound     tables    9.0
 FR bound     spare
ENDATA
