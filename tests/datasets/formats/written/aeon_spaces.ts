@problemName aeon_spaces
@timestamps false
@missing False
@univariate false
@dimension 2
@equalLength true
@seriesLength 3
@classLabel true sit sit down stand up
@data
0.1,-2.5,3e-07:8.0,1.0,-8.25:sit down
4.0,0.3333333333333333,6e+20:5.0,1.3333333333333333,6e+20:stand up
7.0,0.0,-9.25:1.1,-1.5,1.0000003:sit
