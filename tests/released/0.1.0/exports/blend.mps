NAME          A_parameter_in_bounds
ROWS
 N  OBJ
 G  enough
 E  rest
COLUMNS
    cheap     OBJ                  2
    cheap     enough               2
    dear      OBJ                  5
    dear      enough               1
    dear      rest                 1
    spare     rest                 1
RHS
    RHS       OBJ                 -8
    RHS       enough               1
    RHS       rest                 1
BOUNDS
 UP BOUND     cheap                4
 UP BOUND     dear                10
 FR BOUND     spare
ENDATA
