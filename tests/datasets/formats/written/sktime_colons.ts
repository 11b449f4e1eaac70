@problemName sktime_colons
@timestamps false
@univariate false
@equalLength false
@classLabel true 12:30, am 1:2 2
@data
0.1,-2.5,3e-07:8.0,1.0,-8.25:1:2
4.0,0.3333333333333333,6e+20:5.0,1.3333333333333333,6e+20:2
7.0,0.0,-9.25:1.1,-1.5,1.0000003:12:30, am
