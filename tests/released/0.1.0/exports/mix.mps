NAME          Product_mix
OBJSENSE
    MAX
ROWS
 N  OBJ
 L  glazing
 L  assembly
COLUMNS
    doors     OBJ                  3
    doors     assembly             3
    windows   OBJ                  5
    windows   glazing              2
    windows   assembly             2
RHS
    RHS       glazing             12
    RHS       assembly            18
BOUNDS
 UP BOUND     doors                4
ENDATA
