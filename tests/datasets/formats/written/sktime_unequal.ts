@problemName sktime_unequal
@timestamps false
@univariate false
@equalLength false
@classLabel true run walk
@data
0.1,-2.5,3e-07:8.0,1.0,-8.25:walk
4.0:5.0:run
7.0,0.0:1.1,-1.5:walk
