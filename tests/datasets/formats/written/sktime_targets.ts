@problemName sktime_targets
@timestamps false
@univariate true
@equalLength false
@classLabel true -3e-05 0.5 1.25
@data
0.1,-2.5,3e-07:0.5
4.0,0.3333333333333333,6e+20:1.25
7.0,0.0,-9.25:-3e-05
